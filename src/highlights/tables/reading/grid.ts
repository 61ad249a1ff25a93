import { withCommas } from "../../../base/diagnostics.js";
import { MAX_GRID_SLOTS } from "../../../base/limits.js";
import { PageFault } from "../../../base/positions.js";
import { colspanOf, rowspanOf } from "../../../page/cell-spans.js";
import type { PageElement } from "../../../page/element.js";
import { childElements, type TreeElement } from "../../../page/tree.js";

export interface Cell {
  scanned: PageElement;
  /** Missing for a cell of mere text in a table from `forEachTableTree`. */
  element: TreeElement | undefined;
  /** Among all cells of the table. */
  index: number;
  /** The cell's first position in the row, and the one after its last, counted from 0 as `colspan` counts. */
  start: number;
  end: number;
  rowCount: number;
  /** The index of the cell's first slot in `Row.slots`. */
  column: number;
}

export interface Row {
  /** Among all rows of the table. */
  index: number;
  /** `thead`, `tbody` or `tfoot`. */
  section: string;
  /** The cells that are written in this row. */
  own: Cell[];
  /** The cell in each column, including those that span into it. */
  slots: (Cell | undefined)[];
}

export interface Grid {
  rows: Row[];
  /** In the order in which they are written. */
  cells: Cell[];
  /** The position of each column. Only a position where some cell starts makes a column, so wide spans cost nothing. */
  positions: number[];
}

/** Lays out cells by HTML's table model: https://html.spec.whatwg.org/multipage/tables.html#forming-a-table */
export function buildGrid(table: TreeElement): Grid {
  const checkSize = (slots: number): void => {
    if (slots <= MAX_GRID_SLOTS) return;
    const reason = `this table has more than ${withCommas(MAX_GRID_SLOTS)} places in its grid; leave it out with --table`;
    throw new PageFault("table-too-large", table.scanned.start, reason);
  };
  const rows = rowGroups(table).flatMap(({ section, lines }) => placeCells(section, lines, checkSize));
  const starts = new Set<number>();
  for (const { own } of rows) for (const { start } of own) starts.add(start);
  const positions = [...starts].sort((a, b) => a - b);
  checkSize(rows.length * positions.length);

  const columnAt = new Map(positions.map((position, column) => [position, column]));
  const cells: Cell[] = [];
  rows.forEach((row, index) => {
    row.index = index;
    for (const cell of row.own) {
      cell.index = cells.push(cell) - 1;
      cell.column = columnAt.get(cell.start) ?? 0;
    }
    // Where no span comes into the row or goes out of it, one list serves as both.
    if (row.slots.length === 0 && row.own.every(fillsOneSlot)) {
      row.slots = row.own;
      return;
    }
    for (const cell of row.own) {
      for (let below = 0; below < cell.rowCount; below++) fillSlots(rows[index + below], cell, positions);
    }
  });
  return { rows, cells, positions };
}

function fillsOneSlot({ start, end, rowCount, column }: Cell, place: number): boolean {
  return column === place && end - start === 1 && rowCount === 1;
}

function fillSlots(row: Row | undefined, cell: Cell, positions: readonly number[]): void {
  for (let column = cell.column; row && (positions[column] ?? Infinity) < cell.end; column++) {
    row.slots[column] ??= cell;
  }
}

interface RowGroup {
  section: string;
  lines: Cell[][];
}

/** The cells of each row of each section. Rows and cells without their wrapper get one, as in a browser. */
function rowGroups(parent: TreeElement): RowGroup[] {
  const groups: RowGroup[] = [];
  let group: RowGroup | undefined;
  let bareCells: Cell[] | undefined;
  for (const child of childElements(parent)) {
    const { name, isCell } = child.scanned.kind;
    if (name === "thead" || name === "tbody" || name === "tfoot") {
      groups.push(...rowGroups(child));
      group = bareCells = undefined;
    } else if (name === "tr" || isCell) {
      if (!group) {
        groups.push((group = { section: parent.name === "table" ? "tbody" : parent.name, lines: [] }));
      }
      if (!isCell) {
        group.lines.push(cellsIn(child));
        bareCells = undefined;
      } else if (bareCells) bareCells.push(unplacedCell(child.scanned, child));
      else group.lines.push((bareCells = [unplacedCell(child.scanned, child)]));
    }
  }
  return groups;
}

function cellsIn(row: TreeElement): Cell[] {
  const ofText = row.textCells?.map((scanned) => unplacedCell(scanned)) ?? [];
  if (row.children.length === 0) return ofText;
  return childElements(row)
    .filter(({ scanned }) => scanned.kind.isCell)
    .map((element) => unplacedCell(element.scanned, element))
    .concat(ofText)
    .sort((a, b) => a.scanned.start - b.scanned.start);
}

function unplacedCell(scanned: PageElement, element?: TreeElement): Cell {
  return { scanned, element, index: 0, start: 0, end: 0, rowCount: 0, column: 0 };
}

function placeCells(section: string, lines: readonly Cell[][], checkSize: (slots: number) => void): Row[] {
  /** Cells from rows above that still span down, from left to right. */
  let hanging: { cell: Cell; lastRow: number }[] = [];
  let hangingSlots = 0;
  return lines.map((own, index) => {
    if (hanging.length > 0) hanging = hanging.filter(({ lastRow }) => lastRow >= index);
    checkSize((hangingSlots += hanging.length));
    let position = 0;
    let passed = 0;
    for (const cell of own) {
      for (let next = hanging[passed]; next && next.cell.start <= position; next = hanging[++passed]) {
        position = Math.max(position, next.cell.end);
      }
      cell.start = position;
      cell.end = position += colspanOf(cell.scanned);
      cell.rowCount = Math.min(rowspanOf(cell.scanned), lines.length - index);
    }
    const spanning = own
      .filter(({ rowCount }) => rowCount > 1)
      .map((cell) => ({ cell, lastRow: index + cell.rowCount - 1 }));
    if (spanning.length > 0) hanging = [...hanging, ...spanning].sort((a, b) => a.cell.start - b.cell.start);
    return { index: 0, section, own, slots: [] };
  });
}
