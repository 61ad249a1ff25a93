import { type Edit, replacement } from "../page/edits.js";

/** The planes for private use: https://www.unicode.org/faq/private_use.html */
const FIRST_CODE = 0xf0000;
const PRIVATE = /[\u{F0000}-\u{10FFFF}]/gu;
const STAND_IN = new RegExp(`<wbr ${PRIVATE.source}>|${PRIVATE.source}`, "gu");

/**
 * The edits that hide a host's own syntax from the core, and the way back. A stand-in is one character, which no
 * match can divide and no rule reads as a number. What the pattern's group `kept` finds stays as it is.
 */
export function hideSyntax(
  html: string,
  syntax: RegExp,
): { edits: Edit[]; restore: (text: string) => string } {
  const taken = new Set(html.match(PRIVATE));
  const originals = new Map<string, string>();
  let code = FIRST_CODE;
  const edits = [...html.matchAll(syntax)].flatMap(({ 0: original, index, groups }) => {
    if (groups?.kept !== undefined) return [];
    while (taken.has(String.fromCodePoint(code))) code++;
    const name = String.fromCodePoint(code++);
    const standIn = original.startsWith("<") ? `<wbr ${name}>` : name;
    originals.set(standIn, original);
    return replacement({ start: index, end: index + original.length }, standIn);
  });
  return { edits, restore: (text) => text.replace(STAND_IN, (standIn) => originals.get(standIn) ?? standIn) };
}
