import { countLeading } from "../../base/collections.js";
import type { Range } from "../../base/positions.js";
import type { Warn } from "../../page/draft.js";
import type { Tagging } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";
import type { ExistingTags } from "../existing-tags.js";

/** The markers of one page: what they were read with, and what was found. */
export interface Markers {
  readonly source: string;
  readonly vocabulary: Vocabulary;
  /** Marker signs and hashtags, to be taken out of the text. In order. */
  readonly removals: readonly Range[];
  readonly taggings: readonly Tagging[];
  readonly existing: ExistingTags;
}

/** `Markers` during the scan, while the readers in this folder add to them. */
export interface GrowingMarkers extends Omit<Markers, "existing"> {
  readonly warn: Warn;
  readonly removals: Range[];
  readonly taggings: Tagging[];
}

/** The parts of a range that remain without the removals, which must be sorted and not overlap. */
export function remainderOf(range: Range, removals: readonly Range[]): Range[] {
  let next = countLeading(removals, ({ end }) => end <= range.start);
  const parts: Range[] = [];
  let start = range.start;
  for (let removal = removals[next]; removal && removal.start < range.end; removal = removals[++next]) {
    if (removal.start > start) parts.push({ start, end: removal.start });
    start = removal.end;
  }
  if (start < range.end) parts.push({ start, end: range.end });
  return parts;
}
