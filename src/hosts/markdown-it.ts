import type { MarkdownIt } from "markdown-it";
import type { MarkdownItOptions } from "./content.js";
import { install, styleElement } from "./markdown-it/install.js";

export type { MarkdownItOptions };

/**
 * For `md.use(highlightHtml, options)`. What is rendered ends with its own `<style>`.
 * The instance is `unknown` so that these types need none of markdown-it's, which differ between versions.
 */
export default function highlightHtml(markdown: unknown, options: MarkdownItOptions = {}): void {
  install(markdown as MarkdownIt, options, { carry: styleElement, reports: () => true });
}
