import { type StyleRule, styleRule } from "../sheets/style-rule.js";
import type { Tag } from "../tags/tag.js";
import { classSelector } from "./tag-selectors.js";

export const TEXT_STYLES = ["bold", "italic", "underline", "strike"] as const;
type TextStyle = (typeof TEXT_STYLES)[number];

const DECLARATIONS: Record<TextStyle, Record<string, string>> = {
  bold: { "font-weight": "bold" },
  italic: { "font-style": "italic" },
  underline: { "text-decoration": "underline" },
  strike: { "text-decoration": "line-through" },
};

export function styleTag(style: TextStyle): Tag {
  return `#-${style}`;
}

export function isStyleTag(tag: Tag): boolean {
  return TEXT_STYLES.some((style) => tag === styleTag(style));
}

/**
 * The rules for `bold` and its like. They are important, since gt and flextable set the font of every cell and span.
 *
 *     .hh--bold, .hh--bold p, .hh--bold span { font-weight: bold !important }
 */
export function textStyleRules(tags: readonly Tag[]): StyleRule[] {
  const used = TEXT_STYLES.filter((style) => tags.includes(styleTag(style)));
  const on = (style: TextStyle): string => classSelector(styleTag(style));
  const rules = used.map((style) => {
    // A line reaches inner elements by itself.
    const inner = style === "bold" || style === "italic" ? [" p", " span"] : [];
    return styleRule(
      ["", ...inner].map((tail) => on(style) + tail),
      DECLARATIONS[style],
    );
  });
  const both = used.includes("underline") && used.includes("strike");
  return [
    ...rules,
    ...(both
      ? [styleRule([on("underline") + on("strike")], { "text-decoration": "underline line-through" })]
      : []),
  ].map((rule) => ({
    ...rule,
    declarations: rule.declarations.map((entry) => ({ ...entry, important: true })),
  }));
}
