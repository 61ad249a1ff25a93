import { type Edit, replacement } from "../../../page/edits.js";
import { setAttributes } from "../../../page/start-tag.js";
import type { TreeElement } from "../../../page/tree.js";
import { ROUNDED_ATTRIBUTE } from "../../../styling/tags/tag.js";
import { textRanges } from "../reading/cell-content.js";
import { DECIMAL_ATTRIBUTE } from "../reading/clues.js";

/** Puts back the number that an earlier run rounded in a cell, unless the user has changed the cell since. */
export function unround(cell: TreeElement, source: string): Edit[] {
  const [exact = "", rounded] = cell.attribs[ROUNDED_ATTRIBUTE]?.split("|") ?? [];
  if (rounded === undefined || !cell.scanned.kind.isCell) return [];
  const edits = setAttributes(source, cell.scanned, {
    [ROUNDED_ATTRIBUTE]: undefined,
    [DECIMAL_ATTRIBUTE]: undefined,
  });
  // The record goes back as markup, so it must be a number and nothing more.
  if (/[<>]/.test(exact) || rounded === "") return edits;
  const isWhole = (before: string, after: string): boolean =>
    !/(?:\p{Nd}[.,·]?|&#?\w*)$/u.test(before) && !/^[.,·]?\p{Nd}/u.test(after);
  for (const range of textRanges(cell, { source, removals: [] })) {
    const text = source.slice(range.start, range.end);
    for (let at = text.indexOf(rounded); at >= 0; at = text.indexOf(rounded, at + 1)) {
      const end = at + rounded.length;
      if (!isWhole(text.slice(Math.max(0, at - 10), at), text.slice(end, end + 3))) continue;
      return [...edits, replacement({ start: range.start + at, end: range.start + end }, exact)];
    }
  }
  return edits;
}
