import starlight from "@astrojs/starlight";
import highlightHtml from "highlight-html/astro";

export default {
  devToolbar: { enabled: false },
  integrations: [
    starlight({ title: "Trials" }),
    highlightHtml({ tags: "tags.scss", rules: "p < 0.05 => #bggold" }),
  ],
};
