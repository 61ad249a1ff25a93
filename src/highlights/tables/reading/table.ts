import { lazy } from "../../../base/lazy.js";
import type { BracketMode, DecimalMark } from "../../../base/options/options.js";
import { lastAtOrBefore } from "../../../base/positions.js";
import type { TreeElement } from "../../../page/tree.js";
import { type CellContent, isHidden, type MarkedText, nodesOf, readCell } from "./cell-content.js";
import type { CellSource } from "./cell-source.js";
import { TableClues } from "./clues.js";
import { ASIDE, Column } from "./column.js";
import { buildGrid, type Cell, type Grid, type Row } from "./grid.js";
import { classifyRows, ELLIPSIS } from "./headers.js";
import { ColumnLabels, type ColumnRef } from "./labels.js";
import { parseNumeral } from "./numbers.js";
import { mergedByScript } from "./repeated-headings.js";
import { type Form, formOf, type Value } from "./values.js";

/** What the options say about reading tables. */
interface ReadingOptions {
  decimal?: DecimalMark | undefined;
  brackets?: BracketMode | undefined;
  /** The headers that rules ask for, as keys. They help to find a header that is not marked as one. */
  wantedHeaders: ReadonlySet<string>;
}

/** Cells with the same text may share one reading, so it holds nothing that depends on a cell's place. */
interface Reading extends CellContent {
  form?: Form;
}

/** A count with its shares, as in a cross table. */
const SHARES = /^(?: ?[\d.,]+ ?%)+$/;

/** One table as data. Cells are read only when a rule asks for them. */
export class Table implements CellSource {
  readonly rows: readonly Row[];
  /** Those of the header and the notes too. */
  readonly cells: readonly Cell[];
  readonly columnCount: number;
  readonly labels: ColumnLabels;
  readonly clues: TableClues;
  /** All columns but a `...`, which stands for columns that were left out. */
  readonly columns: readonly number[];
  /** For a row directly under a group's heading: that heading. */
  readonly banners: ReadonlyMap<Row, string>;
  private readonly grid: Grid;
  /** By `Cell.index`, as are `values`. */
  private readonly readings: (Reading | undefined)[];
  /** A number without a unit is kept as its amount: most cells hold one. */
  private readonly values: (Value | number | undefined)[];
  private readonly readers: (Column | undefined)[] = [];

  constructor(
    readonly element: TreeElement,
    private readonly page: MarkedText,
    private readonly options: ReadingOptions,
  ) {
    this.grid = buildGrid(element);
    this.cells = this.grid.cells;
    this.readings = Array<Reading | undefined>(this.cells.length);
    this.values = Array<Value | number | undefined>(this.cells.length);
    const textOf = (cell: Cell): string => this.contentOf(cell).text;
    const isMergedLater = mergedByScript(element, page.source);
    const { header, data, banners } = classifyRows(this.grid, textOf, options.wantedHeaders, isMergedLater);
    this.banners = banners;
    this.rows = data;
    this.columnCount = this.grid.positions.length;
    this.labels = new ColumnLabels(header, this.columnCount, (cell) => this.contentOf(cell));
    this.clues = new TableClues(element, this, options.decimal);
    const isLeftOut = (column: number): boolean =>
      ELLIPSIS.test(this.labels.textsOf(column).at(-1) ?? "") &&
      this.cellsOf(column).every((cell) => ELLIPSIS.test(textOf(cell)));
    this.columns = [...this.grid.positions.keys()].filter((column) => !isLeftOut(column));
  }

  columnsOf(ref: ColumnRef): readonly number[] {
    if (typeof ref === "string") return this.labels.find(ref);
    const reachesIt = ref <= this.columnCount || this.rows.some(({ own }) => (own.at(-1)?.end ?? 0) >= ref);
    return reachesIt ? [lastAtOrBefore(this.grid.positions, ref - 1)] : [];
  }

  /** A row's cell in a column, if it is data. */
  cellAt({ slots }: Row, column: number): Cell | undefined {
    const cell = slots[column];
    const isShown = cell && !cell.scanned.isProtected && !isHidden(cell.scanned);
    return isShown && !this.contentOf(cell).holdsTable ? cell : undefined;
  }

  /** The data cells of a column, each once. */
  cellsOf(column: number): Cell[] {
    const cells: Cell[] = [];
    for (const row of this.rows) {
      const cell = this.cellAt(row, column);
      if (cell && cell !== cells.at(-1)) cells.push(cell);
    }
    return cells;
  }

  contentOf(cell: Cell): Reading {
    return (this.readings[cell.index] ??= readCell(cell, this.page));
  }

  nodesOf(cell: Cell): TreeElement {
    return nodesOf(cell, this.page);
  }

  formOf(cell: Cell): Form {
    const reading = this.contentOf(cell);
    return (reading.form ??= formOf(this.valueTextOf(reading)));
  }

  valueOf(cell: Cell): Value {
    const known = (this.values[cell.index] ??= this.readValue(cell));
    return typeof known === "number" ? { kind: "number", amount: known } : known;
  }

  column(index: number): Column {
    return (this.readers[index] ??= new Column(this, index, this.clues, this.options.brackets ?? "auto"));
  }

  /** After rounding, rules see the cell as it will be printed. */
  rewrite(cell: Cell, change: (text: string) => string): void {
    const { text, fullText, beforeSplit, raisedDigits } = this.contentOf(cell);
    this.values[cell.index] = undefined;
    this.readings[cell.index] = {
      text: change(text),
      fullText: change(fullText),
      beforeSplit: beforeSplit && change(beforeSplit),
      raisedDigits,
    };
  }

  private readValue(cell: Cell): Value | number {
    const value = this.modelSummaries().has(cell) ? ASIDE : this.column(cell.column).valueOf(cell);
    return value.kind === "number" && value.unit === undefined ? value.amount : value;
  }

  /** The part of a cell that could be its value, or nothing where that is unclear. */
  private valueTextOf({ text, beforeSplit, raisedDigits }: CellContent): string {
    if (beforeSplit !== undefined) {
      if (SHARES.test(text.slice(beforeSplit.length))) return beforeSplit;
      return parseNumeral(text) ? "" : text;
    }
    if (raisedDigits === undefined || raisedDigits === "1" || this.footnoteMarks().has(raisedDigits)) {
      return text;
    }
    return text === "2" || /^\D/.test(raisedDigits) ? `${text}^${raisedDigits}` : "";
  }

  /** The numbers that the table's own notes start with. */
  private readonly footnoteMarks = lazy(() => {
    const data = new Set(this.rows);
    const notes = this.grid.rows.flatMap((row) => (data.has(row) ? [] : row.own));
    return new Set(
      notes.flatMap((cell) => this.contentOf(cell).fullText.match(/(?<![\w.,])\d+(?= ?\p{L})/gu) ?? []),
    );
  });

  /** Last rows, such as sjPlot's `Observations`, have one cell across each model. Such a cell is in no column. */
  private readonly modelSummaries = lazy(() => {
    const isAcrossGroup = (cell: Cell): boolean => {
      const group = this.labels.groupOf(cell.column);
      return cell.end - cell.start > 1 && group?.start === cell.start && group.end === cell.end;
    };
    const isSummary = ({ own }: Row): boolean => own.length > 1 && own.slice(1).every(isAcrossGroup);
    const last = this.rows.findLastIndex((row) => !isSummary(row));
    return new Set(last < 0 ? [] : this.rows.slice(last + 1).flatMap(({ own }) => own.slice(1)));
  });
}
