import { type PropertyValues, type StyleRule, styleRule } from "../sheets/style-rule.js";
import type { Tag } from "../tags/tag.js";
import { madeImportant } from "./layers.js";
import { classSelector } from "./tag-selectors.js";

export const TEXT_STYLES = ["bold", "italic", "underline", "strike"] as const;
type TextStyle = (typeof TEXT_STYLES)[number];

const DECLARATIONS: [styles: TextStyle[], values: PropertyValues][] = [
  [["bold"], { "font-weight": "bold" }],
  [["italic"], { "font-style": "italic" }],
  [["underline"], { "text-decoration": "underline" }],
  [["strike"], { "text-decoration": "line-through" }],
  [["underline", "strike"], { "text-decoration": "underline line-through" }],
];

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
  const used = DECLARATIONS.filter(([styles]) => styles.every((style) => tags.includes(styleTag(style))));
  const rules = used.map(([styles, values]) => {
    const element = styles.map(styleTag).map(classSelector).join("");
    // A line reaches inner elements by itself.
    return styleRule(
      "text-decoration" in values ? element : [element, `${element} p`, `${element} span`],
      values,
    );
  });
  return madeImportant(rules);
}
