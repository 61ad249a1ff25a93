import { lazy } from "../../base/lazy.js";
import type { Locate } from "../../base/positions.js";
import { applyEdits, type Edit, offsetsBefore, replacement } from "../../page/edits.js";
import type { ContentHighlighter, HighlightedContent } from "../content.js";

/** Vue's `{{ code }}`, whose signs neither open nor end a marker: https://vuejs.org/guide/essentials/template-syntax */
const INTERPOLATION = String.raw`\{\{(?:[^<>{}]|(?<=\s)[<>]=?(?=\s)|\{[^<>{}]{0,200}\}){0,1000}\}\}`;
const COMPONENT_NAME = String.raw`[A-Z]+[a-z][\w.-]*|[a-z]\w*-[\w-]*|component|slot`;
/** HTML would read `<Badge />` as a start tag, with all that follows inside. */
const EMPTY_COMPONENT = String.raw`<(?:${COMPONENT_NAME})(?:\s(?:"[^"]*"|'[^']*'|[^"'<>]){0,1000})?/>`;
const TEMPLATE_SYNTAX = new RegExp(`${INTERPOLATION}|${EMPTY_COMPONENT}`, "g");

// Unicode noncharacters, which no text holds.
const [OPEN, CLOSE] = ["\uFDE0", "\uFDE1"];
const STAND_IN = new RegExp(`<wbr ${OPEN}[a-j]+${CLOSE}>|${OPEN}[a-j]+${CLOSE}`, "g");

/** Highlights HTML that may be a template. The template's own syntax is replaced by stand-ins meanwhile. */
export function processTemplate(
  highlighter: ContentHighlighter,
  html: string,
  { path, locate }: { path?: string | undefined; locate?: Locate } = {},
): HighlightedContent {
  const originals = new Map<string, string>();
  const edits = Array.from(html.matchAll(TEMPLATE_SYNTAX), ({ 0: original, index }): Edit => {
    const name = OPEN + inLetters(originals.size) + CLOSE;
    const standIn = original.startsWith("<") ? `<wbr ${name}>` : name;
    originals.set(standIn, original);
    return replacement({ start: index, end: index + original.length }, standIn);
  });
  const offsetBefore = lazy(() => offsetsBefore(edits));
  const content = highlighter.process(applyEdits(html, edits), {
    path,
    ...(locate && { locate: (offset) => locate(offsetBefore()(offset)) }),
  });
  const restored = (text: string): string =>
    text.replace(STAND_IN, (standIn) => originals.get(standIn) ?? standIn);
  return {
    html: restored(content.html),
    css: content.css,
    warnings: content.warnings.map((warning) => ({ ...warning, message: restored(warning.message) })),
  };
}

/** Stand-ins are numbered in letters, since table rules would read digits as a cell's value. */
function inLetters(count: number): string {
  return String(count).replace(/\d/g, (digit) => "abcdefghij".charAt(Number(digit)));
}
