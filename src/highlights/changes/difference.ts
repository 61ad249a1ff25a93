import type { WordToken } from "./paragraph.js";
import type { VersionCell, VersionPart, VersionTable } from "./version.js";

/** Tokens of the old version, and those that have taken their place. Either list may be empty. */
export interface Difference {
  removed: WordToken[];
  added: WordToken[];
  site: DeletionSite;
}

/** Where in the new version the removed tokens belong. */
type DeletionSite = InText | BetweenParts | InCell | BetweenRows;

/** Each neighbour is the same token in the old version and in the new. */
export interface InText {
  kind: "text";
  before: { old: WordToken; now: WordToken } | undefined;
  after: { old: WordToken; now: WordToken } | undefined;
}

export interface BetweenParts {
  kind: "parts";
  removed: VersionPart[];
  added: VersionPart[];
  before: { old: VersionPart; now: VersionPart } | undefined;
  after: { old: VersionPart; now: VersionPart } | undefined;
  cell: VersionCell | undefined;
}

/** For the cell of a column that is gone. */
interface InCell {
  kind: "cell";
  cell: VersionCell;
  edge: "start" | "end";
}

export interface BetweenRows {
  kind: "rows";
  /** Each row that is gone, as the tokens for each of the new table's columns. */
  rows: WordToken[][][];
  table: VersionTable;
  /** How many of the new rows come first. */
  index: number;
}
