import type { UnmatchedNames } from "../base/unmatched-names.js";
import type { Draft } from "../page/draft.js";
import { type Edit, removal } from "../page/edits.js";
import type { Page } from "../page/page.js";
import type { Tag, Tagging } from "../styling/tags/tag.js";
import type { Markers } from "./markers/markers.js";

/* Markers are read first. Every other source then sees the same text, and all of them answer in one shape. */

/** What one source asks for. Its offsets are in the text that all sources read. */
export interface Highlights {
  taggings: readonly Tagging[];
  /** Changes beside the tags: a marker's signs to remove, a number to round, a legend to add. */
  edits: readonly Edit[];
  /** The tags in the markup that those edits add, which need CSS too. */
  tagsInEdits?: readonly Tag[];
  /** Whether the edits remove the legends of earlier runs. */
  replacesLegends?: boolean;
  /** How many cells the edits round. */
  rounded?: number;
  /** How many words are new since the earlier version, and how many are gone. */
  words?: { added: number; deleted: number };
}

/** A page whose markers have been read, but not yet converted. */
export interface MarkedPage {
  page: Page;
  draft: Draft;
  markers: Markers;
  /** What the markers and the sources before this one have asked for. */
  found: readonly Highlights[];
  /** The classes that were typed in cells before this run. */
  typedEarlier: readonly string[];
  /** Whether a rounded cell must record its exact number, because the result replaces the only copy. */
  keepsExact: boolean;
  unmatched: UnmatchedNames;
}

/** A way to give tags without typing in the text, such as table rules. It returns edits, and applies none. */
export interface HighlightSource {
  /** The edits that undo what this source did in an earlier run, so that `find` starts from the original. */
  takeBack(draft: Draft): Edit[];
  find(page: MarkedPage): Highlights;
}

/** The highlights that the author typed as markers, hashtags and colour attributes. */
export function typedHighlights({ taggings, removals }: Markers): Highlights {
  return { taggings, edits: removals.map(removal) };
}
