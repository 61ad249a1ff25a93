import starlight from "@astrojs/starlight";
import highlightHtml from "highlight-html/astro";

const remark = process.env.SITE_PROCESSOR === "unified" && (await import("@astrojs/markdown-remark"));

export default {
  markdown: remark ? { processor: remark.unified() } : {},
  devToolbar: { enabled: false },
  integrations: [
    starlight({ title: "Trials" }),
    highlightHtml({ tags: "tags.scss", rules: "p < 0.05 => #bggold" }),
  ],
};
