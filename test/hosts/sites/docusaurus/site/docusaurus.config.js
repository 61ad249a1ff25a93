import withHighlights from "highlight-html/docusaurus";

const config = {
  title: "Trials",
  url: "https://example.com",
  baseUrl: "/",
  // As in a new site of Docusaurus 3.10, where it also turns Rspack on.
  future: { v4: process.env.SITE_FUTURE === "v4" },
  presets: [["classic", { blog: { onUntruncatedBlogPosts: "ignore" } }]],
  themeConfig: {
    colorMode: { respectPrefersColorScheme: true },
    navbar: {
      items: [
        { to: "/docs/results", label: "Docs" },
        { to: "/blog", label: "Blog" },
      ],
    },
  },
};

export default withHighlights(config, { tags: "tags.scss", rules: "p < 0.05 => #bggold" });
