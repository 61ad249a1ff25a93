import { type PageElement, wordsOf } from "../../page/element.js";
import { hexOf } from "../color/rgba.js";
import type { PaintSettings } from "../paint/paint-settings.js";
import { textStyleRules } from "../paint/text-styles.js";
import { type Declaration, declare } from "../sheets/style-rule.js";
import { parseBuiltIn } from "../tags/built-in.js";
import { type Tag, tagOfClass } from "../tags/tag.js";
import { colorOfScaleTag } from "../tags/value-tags.js";

/** What an element's built-in tags declare. Among several of one kind, the last by name wins, as in the block. */
export function builtInDeclarations(
  element: PageElement,
  defined: ReadonlySet<Tag>,
  { padding }: PaintSettings,
): Declaration[] {
  const tags = tagsOn(element)
    .filter((tag) => !defined.has(tag))
    .sort();
  const colors = tags.flatMap((tag) => {
    const { effect = "bg", color = colorOfScaleTag(tag) } = parseBuiltIn(tag) ?? {};
    if (!color) return [];
    return declare({
      [effect === "color" ? "color" : "background-color"]: hexOf(color),
      padding: effect === "box" && !element.kind.isCell && `${padding.amount}${padding.unit}`,
    });
  });
  return [...colors, ...textStyleRules(tags).flatMap(({ declarations }) => declarations)];
}

export function tagsOn(element: PageElement): Tag[] {
  return wordsOf(element, "class").flatMap((name) => tagOfClass(name) ?? []);
}
