import { decodeHTML } from "entities/decode";
import { escapeText } from "entities/escape";
import type { ContentHighlighter } from "../content.js";

/** The texts of one paragraph as they read once the core has converted their markers. */
export function withoutMarkers(texts: readonly string[], highlighter: ContentHighlighter): string[] {
  if (!texts.some((text) => /[{<][#.]/.test(text))) return [...texts];
  const { html } = highlighter.withoutMatches.process(`<p>${texts.map(escapeText).join("<wbr>")}</p>`);
  return html.split("<wbr>").map((part) => decodeHTML(part.replace(/<[^>]*>/g, "")));
}
