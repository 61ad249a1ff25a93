import type { Range } from "../../base/positions.js";
import type { Warn } from "../../page/draft.js";
import type { Tagging } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";
import type { ExistingTags } from "../existing-tags.js";

/** The markers of one page: what they are read with, and what was found. */
export interface Markers {
  readonly source: string;
  readonly vocabulary: Vocabulary;
  readonly warn: Warn;
  /** Marker signs and hashtags, to be taken out of the text. */
  readonly removals: Range[];
  readonly taggings: Tagging[];
  readonly existing: ExistingTags;
}

/** The parts of a range that remain without the removals, which must be sorted and not overlap. */
export function remainderOf(range: Range, removals: readonly Range[]): Range[] {
  let low = 0;
  for (let high = removals.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((removals[middle]?.end ?? Infinity) <= range.start) low = middle + 1;
    else high = middle;
  }
  const parts: Range[] = [];
  let start = range.start;
  for (let removal = removals[low]; removal && removal.start < range.end; removal = removals[++low]) {
    if (removal.start > start) parts.push({ start, end: removal.start });
    start = removal.end;
  }
  if (start < range.end) parts.push({ start, end: range.end });
  return parts;
}
