import type { MarkdownIt } from "markdown-it";
import { escapeHtml } from "../page/text.js";
import { BLOCK_ATTRIBUTE } from "../styling/block/stored-format.js";
import type { MarkdownItOptions } from "./content.js";
import { type Delivery, install, styleElement } from "./markdown-it/install.js";

export type { MarkdownItOptions };

interface SiteConfig {
  markdown?: { config?: (markdown: MarkdownIt) => unknown };
}

/** One renderer serves pages, the search index and content loaders. Only what is in `env` tells them apart. */
const DELIVERY: Delivery = {
  carry(css, { includes, relativePath }) {
    // Vue drops a `<style>` from a template, and would escape the CSS as a child or read `{{` in it.
    if (includes) return `<component is="style" ${BLOCK_ATTRIBUTE} innerHTML="${escapeHtml(css)}" />`;
    const isForSearch = relativePath !== undefined;
    return isForSearch ? "" : styleElement(css);
  },
  reports: ({ includes }) => includes !== undefined,
  // The dev server renders a page again when one of its includes changes.
  watch: (files, { includes }) => includes?.push(...files),
};

/** Returns the site's config with highlights: https://vitepress.dev/reference/site-config#markdown */
export default function withHighlights<Config extends object>(
  config: Config,
  options: MarkdownItOptions = {},
): Config {
  const { markdown: own } = config as SiteConfig;
  const markdown = {
    ...own,
    // The dev server's cache is keyed by a page's text alone, so it would bring back earlier styles.
    cache: false,
    config(instance: MarkdownIt): unknown {
      const result = own?.config?.(instance);
      install(instance, options, DELIVERY);
      return result;
    },
  };
  return { ...config, markdown };
}
