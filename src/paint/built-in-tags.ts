import type { Length } from "../color/padding.js";
import { hexOf } from "../color/rgba.js";
import { parseBuiltIn } from "../markers/built-in.js";
import { classOf, type Tag } from "../markers/tag.js";
import { escapeIdentifier } from "../sheets/escape.js";
import { selector, type StyleRule } from "../sheets/rule.js";
import { valueRules } from "./value-tags.js";

/**
 * The rules for the built-in tags among `tags`. They are sorted, so that a second run writes the same.
 *
 *     .hh-bgred { background-color: #FF0000 }
 */
export function builtInRules(tags: readonly Tag[], padding: Length): StyleRule[] {
  const sorted = tags.toSorted();
  return [...sorted.flatMap((tag) => rulesOf(tag, padding)), ...valueRules(sorted)];
}

function rulesOf(tag: Tag, { amount, unit }: Length): StyleRule[] {
  const builtIn = parseBuiltIn(tag);
  if (!builtIn?.color) return [];
  const rule = (element: string, property: string, value: string): StyleRule => ({
    selectors: [selector(element, "tag")],
    conditions: [],
    declarations: [{ property, value }],
  });
  const tagged = `.${escapeIdentifier(classOf(tag))}`;
  // Only our own hex reaches the CSS, so nothing else can ride in on a colour.
  const paint = rule(tagged, builtIn.effect === "color" ? "color" : "background-color", hexOf(builtIn.color));
  // A cell has its table's padding already.
  return builtIn.effect === "box"
    ? [paint, rule(`${tagged}:where(:not(td, th))`, "padding", `${amount}${unit}`)]
    : [paint];
}
