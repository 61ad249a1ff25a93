import { isPageName } from "../base/files/paths.js";
import type { Options } from "../base/options/options.js";
import { createHighlighter, type Highlighter } from "../library.js";
import { createWarningFormatter } from "./warnings.js";
import { watchTargetsOf } from "./watch-targets.js";

type Transform = (this: { page: { outputPath?: string | false } }, content: string) => Promise<string>;

/** The part of Eleventy's configuration interface that is used. */
export interface EleventyConfig {
  on(event: string, listener: () => void): void;
  addWatchTarget(path: string): void;
  addTransform(name: string, transform: Transform): void;
  logger?: { warn(message: string): void };
}

/** Highlights every page that Eleventy writes. */
export default function highlightHtml(config: EleventyConfig, options: Options = {}): void {
  const formatWarnings = createWarningFormatter();
  let highlighter: Promise<Highlighter> | undefined;
  for (const target of watchTargetsOf(options)) config.addWatchTarget(target);
  config.on("eleventy.before", () => (highlighter = undefined));
  config.addTransform("highlight-html", async function (content) {
    const path = this.page.outputPath;
    if (!path || !isPageName(path)) return content;
    const { html, warnings } = (await (highlighter ??= createHighlighter(options))).process(content, {
      path,
    });
    for (const line of formatWarnings(warnings, path)) config.logger?.warn(line);
    return html;
  });
}
