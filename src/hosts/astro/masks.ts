import { TAG_PATTERN } from "../../styling/tags/tag.js";
import { MARKER_OPENER } from "../unified/marker-syntax.js";

/*
 * Sätteri's parser takes no extensions. It reads `{#hot text}` as JavaScript in MDX, and the `:red` of `#bg:red` as
 * a directive. So those signs are masked in the source, and put back in the tree before any other plugin runs.
 */

/** Rare signs of Unicode's class P. A mask must be punctuation like its sign, or emphasis next to it would change. */
const MASKS = Array.from({ length: 0x2f }, (_, index) => String.fromCharCode(0x2e00 + index));
const SIGNS = ["{", "<", ":"];

const ESCAPE = /\\[^]/.source;
/** The braces of `:name[label]{#id}` belong to the directive. */
const DIRECTIVE = String.raw`:[a-zA-Z][\w-]*(?:\[[^\]\n]{0,500}\])?\{`;
/** `[text](<#a section>)` and `[label]: <#a section>` */
const DESTINATION = String.raw`\](?:\(|:)[ \t]*<`;
const ATTRIBUTE_LIST = String.raw`\{(?:(?:[#.][\w-]+|[\w-]+=(?:"[^"\n]*"|[^\s"{}]+))(?:[ \t]+|(?=\})))+\}`;
const TAG_COLON = String.raw`(?<![^\s{<|])(?=${TAG_PATTERN})#[^\s:{}<>|]+:`;

export interface MaskedSource {
  text: string;
  unmask: (text: string) => string;
}

/** `hasAttributes` says that the parser reads `{#id .class}` as attributes. No offset changes. */
export function maskMarkers(source: string, hasAttributes: boolean): MaskedSource {
  const masks = MASKS.filter((mask) => !source.includes(mask)).slice(0, SIGNS.length);
  const maskOf = (sign: string): string => masks[SIGNS.indexOf(sign)] ?? sign;
  const kept = [ESCAPE, DIRECTIVE, DESTINATION, ...(hasAttributes ? [ATTRIBUTE_LIST] : [])];
  const pattern = new RegExp(`(${kept.join("|")})|(?=${MARKER_OPENER})[{<]|${TAG_COLON}`, "g");
  return {
    text: source.replace(pattern, (match, isKept?: string) =>
      isKept ? match : match.slice(0, -1) + maskOf(match.slice(-1)),
    ),
    unmask: (text) =>
      masks.reduce((result, mask, index) => result.replaceAll(mask, SIGNS[index] ?? ""), text),
  };
}
