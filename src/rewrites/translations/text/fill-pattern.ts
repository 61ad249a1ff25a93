import { escapeHtmlText } from "../../../page/text.js";
import { type Pattern, type PatternMarkup, PLACEHOLDER } from "./pattern.js";

/** What a later run might read as a marker, and in a cell as a hashtag. */
const MARKER_LIKE = /[{<]\s*[#.][^\s\d]|(?:^|\s)[#.][^\s\d.]/;

/** A translation's text and markup, in order. */
export type Piece = string | { markup: PatternMarkup; isEnd: boolean };

/** Puts a pattern's markup where a translation has its placeholders. Each is used once, so no id can repeat. */
export function fill(
  { markup, literals }: Pattern,
  translation: string,
): { pieces: Piece[] } | { fault: string } {
  const pieces: Piece[] = [];
  const open: number[] = [];
  const unused = new Set(markup.keys());
  const text = translation.replace(/<(\d+)><\/\1>/g, (pair, digits: string) =>
    markup.has(Number(digits)) ? `<${digits}/>` : pair,
  );
  let copied = 0;
  for (const { 0: typed, 1: endSlash, 2: digits, 3: aloneSlash, index } of text.matchAll(PLACEHOLDER)) {
    const number = Number(digits);
    if (literals.has(number)) continue;
    const own = markup.get(number);
    if (!own) return { fault: `${typed} is not in the source; take it out` };
    const isAlone = own.close === undefined;
    if (isAlone !== Boolean(aloneSlash)) {
      return { fault: `${typed} must be written ${spelling(number, own)}` };
    }
    if (endSlash) {
      if (open.pop() !== number) {
        return { fault: `${typed} is out of order; close the inner pair first, and each pair once` };
      }
    } else {
      if (!unused.delete(number)) return { fault: `${typed} is repeated; use it once` };
      if (own.isLink && open.some((outer) => markup.get(outer)?.isLink)) {
        return { fault: `${typed} is a link inside another; move it out` };
      }
      if (!isAlone) open.push(number);
    }
    pieces.push(text.slice(copied, index), { markup: own, isEnd: Boolean(endSlash) });
    copied = index + typed.length;
  }
  const [unclosed, missing] = [open.at(-1), [...markup].find(([number]) => unused.has(number))];
  if (unclosed !== undefined) return { fault: `</${unclosed}> is missing; add it` };
  if (missing) return { fault: `${spelling(...missing)} is missing; add it` };
  return { pieces: [...pieces, text.slice(copied)] };
}

function spelling(number: number, { close }: PatternMarkup): string {
  return close === undefined ? `<${number}/>` : `<${number}>...</${number}>`;
}

/** With `mayHoldElements`, text that looks like a marker is shielded from later runs. */
export function asHtml(pieces: readonly Piece[], mayHoldElements: boolean): string {
  return pieces
    .map((piece) => {
      if (typeof piece !== "string") return piece.isEnd ? (piece.markup.close ?? "") : piece.markup.open;
      const html = escapeHtmlText(piece);
      const needsShield = mayHoldElements && MARKER_LIKE.test(piece);
      return needsShield ? `<span class="highlight-skip">${html}</span>` : html;
    })
    .join("");
}

export function asPlainText(pieces: readonly Piece[]): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : (piece.markup.shown ?? ""))).join("");
}
