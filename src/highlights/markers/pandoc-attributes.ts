import { memoize } from "../../base/lazy.js";
import { nearMiss } from "../../base/nearest.js";
import type { PageElement } from "../../page/element.js";
import { decodeAttribute } from "../../page/text.js";
import { colorNames, describeUnknownColor, parseColor } from "../../styling/color/parse.js";
import { type BuiltInEffect, builtInTag } from "../../styling/tags/built-in.js";
import { CLASS_PREFIX, type Tag, tagElement } from "../../styling/tags/tag.js";
import type { GrowingMarkers } from "./markers.js";

const SPELLINGS: Record<BuiltInEffect, string> = {
  color: "(?:(?:text|font)[-_]?)?colou?r",
  bg: "(?:bg|background)(?:[-_]?colou?r)?",
  box: "colou?r[-_]?box",
};

/** Pandoc adds `data-` to attributes that HTML5 does not know, and leaves them bare in HTML4. */
const EFFECTS = Object.entries(SPELLINGS).map(([effect, spelling]) => ({
  effect: effect as BuiltInEffect,
  pattern: new RegExp(`^(?:data-)?${spelling}$`),
}));
const MAIN_SPELLING = /^(?:data-)?(?:colou?r(?:box)?|bg)$/;

/** Themes use these attributes too (`data-color="primary"`), so only an evident slip is reported. */
const isMeantAsColor = memoize(
  (value) => /^(?:#|(?:rgb|hsl)a?\()/.test(value) || nearMiss(value, colorNames()) !== undefined,
);

const effectOf = memoize((name) => EFFECTS.find(({ pattern }) => pattern.test(name))?.effect);

/** Themes hand colours to their scripts as in `<div class="sidebar" data-background-color="white">`. */
function mayBeThemed({ kind, attributes }: PageElement): boolean {
  const classes = attributes.find(({ name }) => name === "class")?.raw.match(/\S+/g) ?? [];
  return kind.name === "div" && classes.some((name) => !name.startsWith(CLASS_PREFIX));
}

/** Reads spans such as `[x]{bg=red}`: https://pandoc.org/MANUAL.html#extension-bracketed_spans */
export function readPandocAttributes(element: PageElement, markers: GrowingMarkers): void {
  if (element.kind.name !== "span" && element.kind.name !== "div") return;
  const tags: Tag[] = [];
  for (const { name, raw, start } of element.attributes) {
    const effect = effectOf(name);
    if (!effect || !markers.vocabulary.hasBuiltIns) continue;
    if (!MAIN_SPELLING.test(name) && mayBeThemed(element)) continue;
    const value = decodeAttribute(raw).trim();
    if (parseColor(value)) tags.push(builtInTag(effect, value));
    else if (isMeantAsColor(value)) markers.warn("unknown-color", start, () => describeUnknownColor(value));
  }
  if (tags.length > 0) markers.taggings.push(tagElement(element, "attribute", tags));
}
