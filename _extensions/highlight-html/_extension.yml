title: highlight-html
version: 0.1.0
quarto-required: ">=1.7.0"
contributes:
  filters:
    - highlight-html.lua
  metadata:
    project:
      post-render:
        - post-render.lua
