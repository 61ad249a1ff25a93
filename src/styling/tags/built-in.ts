import { parseColor } from "../color/parse.js";
import type { Rgba } from "../color/rgba.js";
import { CHANGE_LOOK_TAG, DELETED_TAG, type Tag } from "./tag.js";

export type BuiltInEffect = "color" | "bg" | "box";

interface BuiltIn {
  effect: BuiltInEffect;
  /** The text that names the colour. */
  value: string;
  /** `undefined` where the value is not a colour. */
  color: Rgba | undefined;
  /** What stands before the value, such as `#bg` or `#bg:`. */
  prefix: string;
}

const WITH_VALUE = /^(#(color|bg|box):)(.+)$/s;
/** Without a colon, the colour must be a name: `#box2` in a cell is more likely text than palette colour 2. */
const JOINED = /^(#(col|text|bg|box))([a-zA-Z][a-zA-Z\d-]*)$/;

const OWN_LOOKS = new Map([
  [CHANGE_LOOK_TAG, "#bg:#FFE97F"],
  [DELETED_TAG, "#color:#B3261E"],
]);

/** Reads a tag that has the form of a built-in one. */
export function parseBuiltIn(tag: Tag): BuiltIn | undefined {
  const [, prefix = "", word, suffix] = WITH_VALUE.exec(OWN_LOOKS.get(tag) ?? tag) ?? JOINED.exec(tag) ?? [];
  if (suffix === undefined) return undefined;
  const value = suffix.replaceAll("_", " ");
  const effect = word === "bg" || word === "box" ? word : "color";
  return { effect, value, color: parseColor(value), prefix };
}

/** The effect of `{#bg yellow}` and its like, where the text is the colour. */
export function effectOfBareTag(tag: Tag): BuiltInEffect | undefined {
  return tag === "#color" || tag === "#bg" || tag === "#box" ? (tag.slice(1) as BuiltInEffect) : undefined;
}

/** The tag for a colour. An id or class cannot hold spaces, so `_` stands for them. */
export function builtInTag(effect: BuiltInEffect, value: string): Tag {
  return `#${effect}:${value.trim().replace(/\s+/g, "_")}`;
}

/** The source of a pattern for how the name of an attribute ends that gives a built-in tag, as `data-bg` does. */
export const COLOR_ATTRIBUTE_END = "colou?r|bg|background|colou?r[-_]?box";
