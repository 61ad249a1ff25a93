import { countLeading, fitted } from "../../base/collections.js";
import type { Range } from "../../base/positions.js";
import type { PageElement } from "../../page/element.js";
import { isBlank } from "../../page/text.js";
import type { TextBlock, TextPiece } from "./text-blocks.js";

/* From a range of a block's text to the spans that can wrap it. */

/** A part of one piece, as a range of the page. */
export interface PieceRange extends Range {
  piece: TextPiece;
}

/** The elements that a span may go around. Others, such as `rt`, must stay the child of their parent. */
const WRAPPABLE = new Set(
  "a abbr b bdi cite data dfn em font i ins mark q s small span strong sub sup time tt u var hh-inline".split(
    " ",
  ),
);

/** The parts of the pieces that hold a range of the block's text. */
export function pieceRangesOf(source: string, { pieces }: TextBlock, { start, end }: Range): PieceRange[] {
  const pieceRanges: PieceRange[] = [];
  let index = countLeading(pieces, ({ at }) => at <= start) - 1;
  for (let piece = pieces[index]; piece && piece.at < end; piece = pieces[++index]) {
    const [from, to] = [Math.max(0, start - piece.at), Math.min(piece.text.length, end - piece.at)];
    const range = piece.rangeOf(source, from, to);
    pieceRanges.push({ start: range.start, end: range.end, piece });
  }
  return fitted(pieceRanges);
}

export function isWrappable({ kind, hasEndTag }: PageElement): boolean {
  return WRAPPABLE.has(kind.name) && hasEndTag;
}

export function isInCode({ piece }: PieceRange): boolean {
  return piece.kind !== "element" && piece.element?.isProtected === true;
}

/**
 * The fewest runs that hold these ranges, each fit for one span. The ranges must be neighbours in their block.
 */
export function runsOf(source: string, pieceRanges: readonly PieceRange[]): Range[] {
  const [only] = pieceRanges;
  if (only && pieceRanges.length === 1 && !isInCode(only)) {
    return isBlank(source, only.start, only.end) ? [] : [{ start: only.start, end: only.end }];
  }
  const groups: PieceRange[][] = [];
  for (const [index, pieceRange] of pieceRanges.entries()) {
    const before = pieceRanges[index - 1];
    const joins = before && !pieceRange.piece.barrier && !isInCode(pieceRange) && !isInCode(before);
    if (joins) groups.at(-1)?.push(pieceRange);
    else groups.push([pieceRange]);
  }
  return groups.flatMap((group) =>
    group.some(isInCode)
      ? group.flatMap((pieceRange) => linesOf(source, pieceRange))
      : proseRuns(source, group),
  );
}

/**
 * In code, a span stays inside its token, whose colour it can then see. It leaves out the line breaks: themes
 * number every span that stands between the lines.
 */
function linesOf(source: string, { start, end }: Range): Range[] {
  const lines = source.slice(start, end).matchAll(/[^\r\n]+/g);
  return Array.from(lines, ({ 0: line, index }) => ({
    start: start + index,
    end: start + index + line.length,
  }));
}

function proseRuns(source: string, group: readonly PieceRange[]): Range[] {
  const [first, last] = [group[0], group.at(-1)];
  if (!first || !last) return [];
  if (first === last) return [{ start: first.start, end: first.end }];
  // The tags that touch the group's ends belong to it, unless their element holds the whole group.
  let [start, end] = [first.start, last.end];
  for (
    let above = first.piece.parent;
    above?.contentStart === start && above.end <= last.start;
    above = above.parent
  ) {
    // A start tag that ends other elements, as a link within a link does, would end a span before it too.
    if (first.piece.barrier === "implied" && above.kind.name === "a") break;
    start = above.start;
  }
  for (
    let above = last.piece.parent;
    above?.contentEnd === end && above.start >= first.end;
    above = above.parent
  ) {
    end = above.end;
  }

  const runs: Range[] = [];
  for (const pieceRange of group) {
    let whole: Range = pieceRange;
    for (
      let above = pieceRange.piece.parent;
      above && above.start >= start && above.end <= end;
      above = above.parent
    ) {
      if (!isWrappable(above)) break;
      whole = above;
    }
    // An element that is wrapped whole takes the place of the runs inside it.
    while ((runs.at(-1)?.start ?? -1) >= whole.start) runs.pop();
    const before = runs.at(-1);
    if (before && isBlank(source, before.end, whole.start)) before.end = Math.max(before.end, whole.end);
    else runs.push({ start: whole.start, end: whole.end });
  }
  return runs;
}
