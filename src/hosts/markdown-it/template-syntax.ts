import { lazy } from "../../base/lazy.js";
import type { Locate } from "../../base/positions.js";
import { applyEdits, offsetsBefore } from "../../page/edits.js";
import type { ContentHighlighter, HighlightedContent } from "../content.js";
import { hideSyntax } from "../stand-ins.js";

/** Vue's `{{ code }}`, whose signs neither open nor end a marker: https://vuejs.org/guide/essentials/template-syntax */
const INTERPOLATION = String.raw`\{\{(?:[^<>{}]|(?<=\s)[<>]=?(?=\s)|\{[^<>{}]{0,200}\}){0,1000}\}\}`;
const COMPONENT_NAME = String.raw`[A-Z]+[a-z][\w.-]*|[a-z]\w*-[\w-]*|component|slot`;
/** HTML would read `<Badge />` as a start tag, with all that follows inside. */
const EMPTY_COMPONENT = String.raw`<(?:${COMPONENT_NAME})(?:\s(?:"[^"]*"|'[^']*'|[^"'<>]){0,1000})?/>`;
/** Vue reads nothing in such a block, so its braces are text that a match may find. */
const PLAIN_BLOCK = String.raw`(?<kept><pre\s[^<>]*\bv-pre\b[^]*?</pre>)`;
const TEMPLATE_SYNTAX = new RegExp(`${PLAIN_BLOCK}|${INTERPOLATION}|${EMPTY_COMPONENT}`, "g");

/** Highlights HTML that may be a template. The template's own syntax is replaced by stand-ins meanwhile. */
export function processTemplate(
  highlighter: ContentHighlighter,
  html: string,
  { path, locate }: { path?: string | undefined; locate?: Locate } = {},
): HighlightedContent {
  const { edits, restore } = hideSyntax(html, TEMPLATE_SYNTAX);
  const offsetBefore = lazy(() => offsetsBefore(edits));
  const content = highlighter.process(applyEdits(html, edits), {
    path,
    ...(locate && { locate: (offset) => locate(offsetBefore()(offset)) }),
  });
  return {
    html: restore(content.html),
    css: content.css,
    warnings: content.warnings.map((warning) => ({ ...warning, message: restore(warning.message) })),
  };
}
