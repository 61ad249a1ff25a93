import type { Block, Inline } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { hexOf, type Rgba } from "../../styling/color/rgba.js";

/*
 * Pandoc copies raw XML without reading it, so one raw node can open a comment and a later one close it. That
 * is a filter's only way to take back Pandoc's own markup. The hidden markup must not contain "--".
 */
export const HIDE = "<!--";
export const SHOW = "-->";

/** https://www.w3.org/TR/xml/#charsets */
const FORBIDDEN_IN_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function openXmlInline(xml: string): Inline {
  return { t: "RawInline", c: ["openxml", xml] };
}

export function openXmlBlock(xml: string): Block {
  return { t: "RawBlock", c: ["openxml", xml] };
}

export function escapeXml(text: string): string {
  return text
    .replace(FORBIDDEN_IN_XML, "")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

/** `<w:name w:val="value"/>`, or nothing without a value. */
export function property(name: string, value: string | number | undefined): string {
  return value === undefined ? "" : `<w:${name} w:val="${escapeXml(String(value))}"/>`;
}

export function wordColor(color: Rgba): string {
  return hexOf(color).slice(1);
}

export function shading(fill: Rgba | undefined): string {
  return fill ? `<w:shd w:val="clear" w:color="auto" w:fill="${wordColor(fill)}"/>` : "";
}
