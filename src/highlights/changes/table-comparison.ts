import { lazy } from "../../base/lazy.js";
import { MAX_GRID_SLOTS } from "../../base/limits.js";
import { PageFault } from "../../base/positions.js";
import { align, type Likeness, sharedCount, tallyOf } from "./align.js";
import type { IndexPair } from "./common-items.js";
import type { Difference } from "./difference.js";
import type { WordToken } from "./paragraph.js";
import {
  keyOfParts,
  tokensIn,
  tokensInCells,
  type VersionCell,
  type VersionRow,
  type VersionTable,
} from "./version.js";

/** What a comparison of two tables reports to. */
interface TableListener {
  compareCells: (old: VersionCell, now: VersionCell) => void;
  differs: (difference: Difference) => void;
}

/** A row's or a column's texts. The first names it. */
interface Line {
  texts: string[];
  tally: () => Map<string, number>;
}

/** Aligns two tables by their columns and then by their rows, so that a new row or column marks only itself. */
export function compareTables(
  old: VersionTable,
  now: VersionTable,
  { compareCells, differs }: TableListener,
): void {
  const [oldTexts, nowTexts] = [textsOf(old), textsOf(now)];
  const columnPairs = align(columnsOf(oldTexts), columnsOf(nowTexts), COLUMNS);
  const newColumnOf = new Map(columnPairs);
  const rowsOf = (texts: string[][], side: 0 | 1): Line[] =>
    texts.map((row) => lineOf(columnPairs.map((pair) => row[pair[side]] ?? "")));
  const rowPairs = align(rowsOf(oldTexts, 0), rowsOf(nowTexts, 1), ROWS);
  const tokensOf = ({ cells }: VersionRow): WordToken[] => tokensInCells(cells);

  let [oldFrom, nowFrom] = [0, 0];
  for (const [oldAt, nowAt] of [...rowPairs, [old.rows.length, now.rows.length] as const]) {
    const [gone, added] = [old.rows.slice(oldFrom, oldAt), now.rows.slice(nowFrom, nowAt)];
    if (gone.length + added.length > 0) {
      const rows = gone.map((row) => inNewColumns(row, newColumnOf, nowTexts[0]?.length ?? 1));
      differs({
        removed: gone.flatMap(tokensOf),
        added: added.flatMap(tokensOf),
        site: { kind: "rows", rows, table: now, index: nowFrom },
      });
    }
    const [left, right] = [old.rows[oldAt], now.rows[nowAt]];
    if (left && right) compareRows(left, right, newColumnOf, { compareCells, differs });
    [oldFrom, nowFrom] = [oldAt + 1, nowAt + 1];
  }
}

function compareRows(
  old: VersionRow,
  now: VersionRow,
  newColumnOf: ReadonlyMap<number, number>,
  { compareCells, differs }: TableListener,
): void {
  const [oldKeys, nowKeys] = [old, now].map(({ cells }) => cells.map(({ parts }) => keyOfParts(parts)));
  // A heading that spans columns starts in another one as soon as a column is added before it.
  const isSame = oldKeys?.join("\t") === nowKeys?.join("\t");
  const byColumn = new Map(now.cells.map((cell, index) => [cell.column, index]));
  const pairs = old.cells.flatMap(({ column }, index): IndexPair[] => {
    const other = isSame ? index : byColumn.get(newColumnOf.get(column) ?? -1);
    return other === undefined ? [] : [[index, other]];
  });
  let [oldFrom, nowFrom] = [0, 0];
  for (const [oldAt, nowAt] of [...pairs, [old.cells.length, now.cells.length] as const]) {
    const [gone, added] = [old.cells.slice(oldFrom, oldAt), now.cells.slice(nowFrom, nowAt)];
    const cell = added[0] ?? now.cells[nowFrom - 1] ?? now.cells[nowAt];
    if (cell && gone.length + added.length > 0) {
      differs({
        removed: tokensInCells(gone),
        added: tokensInCells(added),
        site: { kind: "cell", cell, edge: cell === now.cells[nowFrom - 1] ? "end" : "start" },
      });
    }
    const [left, right] = [old.cells[oldAt], now.cells[nowAt]];
    if (left && right && (oldKeys?.[oldAt] !== nowKeys?.[nowAt] || left.parts.length > 1)) {
      compareCells(left, right);
    }
    [oldFrom, nowFrom] = [oldAt + 1, nowAt + 1];
  }
}

/** The text of a column that is gone joins the column before it. */
function inNewColumns(
  { cells }: VersionRow,
  newColumnOf: ReadonlyMap<number, number>,
  width: number,
): WordToken[][] {
  const columns = Array.from({ length: width }, (): WordToken[] => []);
  let reached = 0;
  for (const { column, parts } of cells) {
    reached = newColumnOf.get(column) ?? reached;
    columns[reached] = [...(columns[reached] ?? []), ...tokensIn(parts)];
  }
  return columns;
}

/** Each row's texts by column. All rows are as long as the longest. */
function textsOf({ rows }: VersionTable): string[][] {
  const width = rows.reduce((most, { cells }) => Math.max(most, (cells.at(-1)?.column ?? 0) + 1), 1);
  if (width * rows.length > MAX_GRID_SLOTS) {
    throw new PageFault(
      "table-too-large",
      rows[0]?.element.start ?? 0,
      "this table has too many cells to compare; split it",
    );
  }
  return rows.map(({ cells }) => {
    const texts = new Array<string>(width).fill("");
    for (const { column, parts } of cells) texts[column] = keyOfParts(parts);
    return texts;
  });
}

function lineOf(texts: string[]): Line {
  return { texts, tally: lazy(() => tallyOf(texts.filter(Boolean))) };
}

function columnsOf(texts: readonly string[][]): Line[] {
  return (texts[0] ?? []).map((_, column) => lineOf(texts.map((row) => row[column] ?? "")));
}

/** A line's name counts for more than all its values, which may all be new. */
function scoreOfLines({ texts: [oldName] }: Line, { texts: [name] }: Line, share: number): number {
  const isNamesake = name !== "" && name === oldName;
  return isNamesake || share >= 0.5 ? (Number(isNamesake) * 1.01 + share) / 2.01 : 0;
}

const COLUMNS: Likeness<Line> = {
  keyOf: ({ texts }) => texts.join("\n"),
  scoreOf: (old, now) =>
    scoreOfLines(
      old,
      now,
      sharedCount(old.tally(), now.tally()) / Math.min(old.texts.length, now.texts.length),
    ),
  cluesOf: ({ texts }) => texts,
  takesPlace: () => true,
};

const ROWS: Likeness<Line> = {
  ...COLUMNS,
  scoreOf(old, now) {
    const filled = now.texts.filter((text, column) => text !== "" || old.texts[column] !== "");
    const same = now.texts.filter((text, column) => text !== "" && text === old.texts[column]);
    return scoreOfLines(old, now, same.length / Math.max(1, filled.length));
  },
  cluesOf: ({ texts }) => [...texts.map((text, column) => `${column} ${text}`), texts.slice(0, 2).join("\t")],
};
