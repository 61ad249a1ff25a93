import withHighlights from "highlight-html/vitepress";
import { defineConfig } from "vitepress";

export default withHighlights(
  defineConfig({
    title: "Trials",
    srcExclude: ["parts/**"],
    rewrites: { "second.md": "results.md" },
    themeConfig: { search: { provider: "local" } },
    markdown: {
      config(md) {
        md.renderer.rules.hr = () => '<hr class="own-rule">';
      },
    },
  }),
  { tags: ["styles.scss"], rules: ["p < 0.05 => #bggold"] },
);
