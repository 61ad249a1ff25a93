import type { ContrastStandard } from "../../base/options/options.js";
import type { Range } from "../../base/positions.js";
import type { RawCell, RawPiece, RawTable } from "../../bridge/raw-tables/raw-table.js";
import type { Edit } from "../../page/edits.js";
import type { Appearance } from "../../styling/appearance/appearance.js";

/** A range of a piece's text, and what stands there now: the same text, nothing, or a rounded number. */
export interface Stretch extends Range {
  text: string;
  isChanged: boolean;
  /** Words of the earlier version, at an empty range. */
  isRemoved?: boolean;
  /** Of the passages around the stretch. Stretches in the same passages share one object. */
  look: Appearance | undefined;
}

export interface CellAnswer {
  /** With what the cell takes from its row and the blocks around it. */
  look: Appearance | undefined;
  /** An edition has removed the cell, so even what the scanner could not read as text must go. */
  isDropped: boolean;
  /** For each piece, the stretches that cover it, in order. */
  stretches: ReadonlyMap<RawPiece, readonly Stretch[]>;
}

export interface TableAnswers {
  /** Nothing for a cell that stays as it is. */
  answerOf: (cell: RawCell) => CellAnswer | undefined;
  standard: ContrastStandard;
  cannotShow: (what: string) => void;
}

/** The tables in the text of one raw node. */
export interface ScannedTables {
  tables: readonly RawTable[];
  /** For each table that stays untouched, why: "a row has more cells than the table has columns". */
  unread: readonly string[];
  /** The edits of the raw text that show the answers. */
  splice: (answers: TableAnswers) => Edit[];
}

/** All that a format needs for its raw tables. */
export type TableAdapter = (raw: string) => ScannedTables;
