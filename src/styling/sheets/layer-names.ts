import type { AtRule } from "postcss";
import { postcssList } from "./css-libraries.js";

const WORD = String.raw`(?!-?\d)(?:[\w-]|\\[\da-f]{1,6}(?![\da-f])\s?|\\[\da-f]{6}(?=[\da-f])|\\[^\da-f])+`;
const LAYER_NAME = new RegExp(String.raw`^${WORD}(?:\.${WORD})*$`, "i");

/** The full names of the layers that an `@layer` rule declares, such as `outer.inner`. */
export function layerNamesOf(rule: AtRule): string[] {
  let prefix = "";
  for (let outer = rule.parent; outer && outer.type !== "root"; outer = outer.parent as typeof outer) {
    if (outer.type === "atrule" && outer.name.toLowerCase() === "layer") prefix = `${outer.params}.${prefix}`;
  }
  const names = postcssList()
    .comma(rule.params)
    .map((name) => prefix + name);
  // A browser drops the whole rule for one bad name, and nothing can name what is in an anonymous layer.
  return names.every((name) => LAYER_NAME.test(name)) ? names : [];
}
