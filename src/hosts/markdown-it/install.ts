import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { inFile } from "../../base/files/errors.js";
import { lazy } from "../../base/lazy.js";
import { BLOCK_ATTRIBUTE } from "../../styling/block/stored-format.js";
import { ContentHighlighter, type MarkdownItOptions } from "../content.js";
import { createWarningFormatter } from "../warnings.js";
import { guardMarkers } from "./attribute-guard.js";
import { keepTitlesPlain } from "./plain-titles.js";
import { processTemplate } from "./template-syntax.js";
import { createSourceLocator, type Env, fileOf, recordInlineMarkup } from "./token-places.js";

/** What differs between the hosts of markdown-it. */
export interface Delivery {
  /** The markup that brings the CSS along. */
  carry: (css: string, env: Env) => string;
  /** Whether to report this render's warnings. */
  reports: (env: Env) => boolean;
  watch?: (styleFiles: string[], env: Env) => void;
}

export function styleElement(css: string): string {
  return `<style ${BLOCK_ATTRIBUTE}>\n${css}\n</style>`;
}

/**
 * Wraps the renderer rather than `md.render`, because some hosts parse and render in two steps:
 * https://github.com/markdown-it/markdown-it/blob/master/docs/architecture.md
 */
export function install(markdown: MarkdownIt, options: MarkdownItOptions, delivery: Delivery): void {
  const { onWarning = createPrinter(), ...contentOptions } = options;
  if (typeof onWarning !== "function") {
    throw new HighlightError("invalid-option", '"onWarning" must be a function');
  }
  const highlighter = new ContentHighlighter(contentOptions);
  guardMarkers(markdown, highlighter, contentOptions.anyTag ?? false);
  keepTitlesPlain(markdown, highlighter);
  recordInlineMarkup(markdown);

  // Other plugins render parts of a document from within. Only the outermost render is converted.
  let depth = 0;
  const nested = <T>(step: () => T): T => {
    depth++;
    try {
      return step();
    } finally {
      depth--;
    }
  };

  const { core, renderer } = markdown;
  const parses = new WeakMap<readonly Token[], Pick<StateCore, "src" | "inlineMode">>();
  const parse = core.process.bind(core);
  core.process = (state) => {
    nested(() => {
      parse(state);
    });
    parses.set(state.tokens, { src: state.src, inlineMode: state.inlineMode });
  };

  const render = renderer.render.bind(renderer);
  renderer.render = (tokens, renderOptions, hostEnv) => {
    const rendered = nested(() => render(tokens, renderOptions, hostEnv));
    if (depth > 0) return rendered;
    const env = (hostEnv ?? {}) as Env;
    const path = fileOf(env);
    const { src = "", inlineMode = false } = parses.get(tokens) ?? {};
    const locator = lazy(() => createSourceLocator(rendered, tokens, src, env));
    let content;
    try {
      content = processTemplate(highlighter, rendered, { path, locate: (offset) => locator()(offset) });
    } catch (error) {
      throw path === undefined ? error : inFile(error, path);
    }
    const { html, css, warnings } = content;
    delivery.watch?.(highlighter.styleFiles, env);
    if (delivery.reports(env)) for (const warning of warnings) onWarning(warning, hostEnv);
    // A page may hold hundreds of inline renders, most of which need no styles.
    if (css === "" || (inlineMode && html === rendered)) return html;
    // The CSS goes last, since themes select a document's first child.
    return html + delivery.carry(css, env) + (inlineMode ? "" : "\n");
  };
}

/** markdown-it has no log, and a mistyped marker must not pass in silence. */
function createPrinter(): (warning: Warning) => void {
  const formatWarnings = createWarningFormatter();
  return (warning) => {
    for (const line of formatWarnings([warning], "<markdown>")) process.stderr.write(`${line}\n`);
  };
}
