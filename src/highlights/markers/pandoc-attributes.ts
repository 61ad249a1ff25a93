import { memoize } from "../../base/lazy.js";
import { nearMiss } from "../../base/nearest.js";
import type { PageElement } from "../../page/element.js";
import { decodeAttribute } from "../../page/text.js";
import { colorNames, describeUnknownColor, parseColor } from "../../styling/color/parse.js";
import { type BuiltInEffect, builtInTag } from "../../styling/tags/built-in.js";
import { type Tag, tagElement } from "../../styling/tags/tag.js";
import type { GrowingMarkers } from "./markers.js";

const EFFECTS = new Map<string, BuiltInEffect>([
  ["color", "color"],
  ["bg", "bg"],
  ["colorbox", "box"],
]);
export const COLOR_ATTRIBUTES = [...EFFECTS.keys()];

/** Themes use these attributes too (`data-color="primary"`), so only an evident slip is reported. */
const isMeantAsColor = memoize(
  (value) => /^(?:#|(?:rgb|hsl)a?\()/.test(value) || nearMiss(value, colorNames()) !== undefined,
);

/** Reads spans such as `[x]{bg=red}`: https://pandoc.org/MANUAL.html#extension-bracketed_spans */
export function readPandocAttributes(element: PageElement, markers: GrowingMarkers): void {
  if (element.kind.name !== "span" && element.kind.name !== "div") return;
  const tags: Tag[] = [];
  for (const { name, raw, start } of element.attributes) {
    // Pandoc adds `data-` to attributes that HTML5 does not know, and leaves them bare in HTML4.
    const effect = EFFECTS.get(name.startsWith("data-") ? name.slice("data-".length) : name);
    if (!effect || !markers.vocabulary.hasBuiltIns) continue;
    const value = decodeAttribute(raw).trim();
    if (parseColor(value)) tags.push(builtInTag(effect, value));
    else if (isMeantAsColor(value)) markers.warn("unknown-color", start, () => describeUnknownColor(value));
  }
  if (tags.length > 0) markers.taggings.push(tagElement(element, "attribute", tags));
}
