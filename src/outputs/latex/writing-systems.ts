// What the macros need to know of a text's script: where its lines break, and which way they run.

import { hasWord, type Meta, type Node } from "../../bridge/pandoc-tree/pandoc-nodes.js";

const anyOf = (scripts: string): RegExp =>
  new RegExp(`[${scripts.replaceAll(/(\w+) ?/g, String.raw`\p{Script=$1}`)}]`, "u");

const BREAKS_WITHOUT_SPACES = anyOf(
  "Han Hiragana Katakana Hangul Bopomofo Yi Thai Lao Khmer Myanmar Tibetan",
);
const RIGHT_TO_LEFT = anyOf("Hebrew Arabic Syriac Thaana Nko Samaritan Mandaic Adlam");
const RIGHT_TO_LEFT_LANGUAGE = /^(?:ar|ckb|dv|fa|he|ps|sd|syr|ug|ur|yi)(?:-|$)/i;
/** The nodes that hold whole lines. Pandoc's `MetaInlines` is walked like a node. */
const LINE_HOLDERS = new Set(["Para", "Plain", "Header", "LineBlock", "DefinitionList", "MetaInlines"]);
/** Some 300 characters, up to a place between two letters. TeX cannot measure a box of over 16,383 points. */
const STRETCH = /.{300,}?\p{L}(?=\p{L})|.+/gsu;

/** Whether a line may break inside a text that has no spaces. */
export function breaksWithin(text: string): boolean {
  return /[-–—\u200b]./.test(text) || BREAKS_WITHOUT_SPACES.test(text);
}

export function inStretches(text: string): string[] {
  return text.match(STRETCH) ?? [];
}

function turnsAround(key: string, value: string): boolean {
  return key === "dir" ? value === "rtl" : key === "lang" && RIGHT_TO_LEFT_LANGUAGE.test(value);
}

export function isRightToLeft(meta: Meta): boolean {
  return ["dir", "lang"].some((key) => {
    const value = meta[key];
    return value?.t === "MetaString"
      ? turnsAround(key, value.c)
      : hasWord(value, (text) => turnsAround(key, text));
  });
}

/** Whether some of a node's lines may be set from right to left. */
export function mayMirror(node: Node): boolean {
  if (node.t === "Div" || node.t === "Span") {
    return node.c[0][2].some(([key, value]) => turnsAround(key, value));
  }
  return LINE_HOLDERS.has(node.t) && hasWord(node, (text) => RIGHT_TO_LEFT.test(text));
}
