import { lazy } from "../../base/lazy.js";
import type { Range } from "../../base/positions.js";
import { applyEdits, type Edit, replacement } from "../../page/edits.js";

/** Around remark's slides while the stages see them as markup. */
export const SLIDES_START = '<div data-hh-slides="start">';
/** An element of its own marks the end, since the slides' raw HTML may close the `div` early. */
export const SLIDES_END = '<hr data-hh-slides="end"></div>';

/** Takes the place of a marker's signs. It is a Unicode noncharacter, which no text holds. */
const GAP = "\uFDD0";
const OBJECT = "\uFFFC";
const TAG = String.raw`</?[a-zA-Z](?:"[^"]*"|'[^']*'|[^"'<>])*>`;
const BETWEEN_TEXTS = new RegExp(`(${TAG}|${GAP}+)`);
const LABEL = String.raw`\[[^[\]<]*\]`;
const DEFINITION = String.raw`(?<=^|>) *\[([^[\]\n]+)\]:`;

/** The inline syntax of remark, and of the Markdown that it reads: https://github.com/gnab/remark/wiki/Markdown */
const syntax = lazy(
  () =>
    new RegExp(
      [
        TAG,
        // A formula and an address.
        String.raw`(?<object>\\{1,2}\([^\n]{0,1000}?\\\)|\\{1,2}\[[^]{0,2000}?\\\](?!\()|\$[^\s$](?:[^$\n]{0,500}[^\s$])?\$(?!\d)|https?://[^\s<*\]${GAP}]*[^\s<*\]_~${GAP}])`,
        String.raw`\\(?<escaped>[\\\x60*{}[\]()#+.!_>~|-])`,
        // A tag beside an underscore would make emphasis of it, and a tag between two spaces would undo their line break.
        String.raw`(?<whole>(?<![\p{L}\p{N}])[\p{L}\p{N}]+(?:_+[\p{L}\p{N}]+)+|(?<! ) {2,}\r?\n)`,
        // These must keep their lines to themselves: a link's definition, and a rule.
        String.raw`(?:\r?\n)?(?:${DEFINITION}(?:(?!<hr ).)*|(?<=^|>)[*_](?: *[*_])+ *(?=$|<hr ))(?:\r?\n)?`,
        // A template's variable, a class, a link's brackets and target, emphasis, and the end of a heading.
        String.raw`\{\{[\w -]+\}\}`,
        String.raw`(?<label>${LABEL})(?:\[\]|(?![[(]))`,
        String.raw`(?:\.[a-zA-Z_-][\w-]*)+\[|\]${LABEL}|\]\((?:[^()\n]|\([^()\n]*\))*\)|[[\]]`,
        String.raw`(?<!\s)\*+|\*+(?![\s*])|_+|~~|(?<=\s)#+ *(?=<hr )`,
      ].join("|"),
      "gmu",
    ),
);

/** The end is negative if the page has no unfolded slides. */
export function rangeOfSlides(text: string): Range {
  return { start: text.indexOf(SLIDES_START) + SLIDES_START.length, end: text.indexOf(SLIDES_END) };
}

export function isOfSlides(text: string): boolean {
  return text.includes(SLIDES_END);
}

/**
 * How the inline Markdown of unfolded slides reads, as edits that are never applied: a sign reads as nothing, and any
 * other part as one piece that no span may divide. `removals` are the signs of markers, in order.
 */
export function signsOfSlides(source: string, removals: readonly Range[]): Edit[] {
  if (!isOfSlides(source)) return [];
  const range = rangeOfSlides(source);
  const gaps = removals.map((removal) => replacement(removal, GAP.repeat(removal.end - removal.start)));
  const text = applyEdits(source, gaps).slice(range.start, range.end);
  const definitions = text.matchAll(new RegExp(DEFINITION, "gm"));
  const defined = new Set(Array.from(definitions, ([, name = ""]) => `[${name.toLowerCase()}]`));

  const signsIn = (part: string, offset: number): Edit[] =>
    [...part.matchAll(syntax())].flatMap(({ 0: found, index, groups = {} }) => {
      const { object, escaped, whole, label } = groups;
      let end = offset + index;
      // Brackets that name no link are text.
      if (label !== undefined && !defined.has(label.toLowerCase())) {
        return signsIn(label.slice(1, -1), end + 1);
      }
      const pieces = found.split(BETWEEN_TEXTS);
      const reading = pieces.length > 1 ? "" : object === undefined ? (escaped ?? whole ?? "") : OBJECT;
      return pieces.flatMap((piece, at) => {
        end += piece.length;
        return at % 2 === 0 && piece !== "" ? replacement({ start: end - piece.length, end }, reading) : [];
      });
    });
  return signsIn(text, range.start);
}
