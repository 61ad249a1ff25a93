import { lazy } from "../../base/lazy.js";
import type { DecimalMark } from "../../options/options.js";
import { attributeOf, closest, type PageElement } from "../../page/element.js";
import { lastAtOrBefore } from "../../page/positions.js";
import type { TreeElement } from "../../page/tree.js";
import { type CellContent, type MarkedText, readCell } from "./cell-content.js";
import { buildGrid, type Cell, type Row } from "./grid.js";
import { classifyRows, headerKey } from "./headers.js";
import { evidentMark, markOfLanguage, type Numeral, parseNumeral, valueOf } from "./numbers.js";

/** Left on a rounded cell whose column could otherwise be read with the other mark on a later run. */
export const DECIMAL_ATTRIBUTE = "data-hh-decimal";

/** How many stacked headers one name may join. */
const STACK_HEIGHTS = [2, 3, 4, 5];

/** A header's text, or a position counted from 1. */
export type ColumnRef = string | number;

interface ColumnMark {
  mark: DecimalMark;
  /** The page's language alone would give the same, and no cell speaks against it. */
  isDefault: boolean;
}

interface Reading extends CellContent {
  numeral?: Numeral | undefined;
  /** null: not a number. `undefined`: not yet read. */
  number?: number | null;
}

/** One table as data. Cells are read only when a rule asks for them. */
export class Table {
  readonly rows: readonly Row[];
  readonly columnCount: number;
  private readonly positions: readonly number[];
  private readonly header: readonly Row[];
  private readonly readings = new Map<Cell, Reading>();
  private readonly marks: (ColumnMark | undefined)[] = [];
  private readonly sorted: (Float64Array | undefined)[] = [];

  constructor(
    private readonly element: TreeElement,
    private readonly page: MarkedText,
    private readonly decimal: DecimalMark | undefined,
    /** The headers that rules ask for, as keys. They help to find a header that is not marked as one. */
    wantedHeaders: ReadonlySet<string>,
  ) {
    const grid = buildGrid(element);
    const { header, data } = classifyRows(grid, (cell) => this.contentOf(cell).text, wantedHeaders);
    [this.header, this.rows, this.positions, this.columnCount] = [
      header,
      data,
      grid.positions,
      grid.positions.length,
    ];
  }

  /** For each column, its header cells from top to bottom. */
  private readonly labels = lazy(() =>
    this.positions.map((_, column) =>
      [...new Set(this.header.flatMap(({ slots }) => slots[column] ?? []))]
        .map((cell) => this.contentOf(cell))
        .filter(({ fullText }) => fullText !== ""),
    ),
  );

  private readonly usualMark = lazy(() => {
    const languageOf = (element: PageElement): string | undefined =>
      attributeOf(element, "lang") ?? attributeOf(element, "xml:lang");
    const speaker = closest(this.element.written, (element) => Boolean(languageOf(element)));
    return markOfLanguage(speaker && languageOf(speaker));
  });

  headerTexts(): string[] {
    return this.labels().flatMap((labels) => labels.map(({ text, fullText }) => text || fullText));
  }

  /** By a column's own header first; else by stacked headers read downwards; else all columns under a heading. */
  columnsOf(ref: ColumnRef): number[] {
    if (typeof ref === "number") {
      const reachesIt = this.rows.some(({ own }) => (own.at(-1)?.end ?? 0) >= ref);
      return reachesIt || ref <= this.columnCount ? [lastAtOrBefore(this.positions, ref - 1)] : [];
    }
    const wanted = headerKey(ref);
    const isWanted = (labels: CellContent[]): boolean =>
      (["text", "fullText"] as const).some(
        (form) => headerKey(labels.map((label) => label[form]).join("")) === wanted,
      );
    const readings: ((labels: CellContent[]) => boolean)[] = [
      (labels) => isWanted(labels.slice(-1)),
      (labels) => STACK_HEIGHTS.some((height) => isWanted(labels.slice(-height))),
      (labels) => labels.some((label) => isWanted([label])),
    ];
    for (const matches of readings) {
      const columns = this.labels().flatMap((labels, column) => (matches(labels) ? column : []));
      if (columns.length > 0) return columns;
    }
    return [];
  }

  /** A row's cell in a column, if it is data. */
  cellAt({ slots }: Row, column: number): Cell | undefined {
    const cell = slots[column];
    return cell && !cell.element.written.isProtected && !this.contentOf(cell).holdsTable ? cell : undefined;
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
    let reading = this.readings.get(cell);
    if (!reading) this.readings.set(cell, (reading = readCell(cell.element, this.page)));
    return reading;
  }

  numeralOf(cell: Cell): Numeral | undefined {
    const reading = this.contentOf(cell);
    return reading.isSplit ? undefined : (reading.numeral ??= parseNumeral(reading.text));
  }

  numberOf(cell: Cell): number | undefined {
    const reading = this.contentOf(cell);
    if (reading.number === undefined) {
      const numeral = this.numeralOf(cell);
      reading.number = (numeral && valueOf(numeral, this.markOf(cell.column).mark)) ?? null;
    }
    return reading.number ?? undefined;
  }

  /** After rounding, rules see the cell as it will be printed. */
  rewrite(cell: Cell, change: (text: string) => string): void {
    const { text, fullText, holdsTable, isSplit } = this.contentOf(cell);
    this.readings.set(cell, { text: change(text), fullText: change(fullText), holdsTable, isSplit });
  }

  /** A column's numbers, ascending. */
  numbersOf(column: number): Float64Array {
    return (this.sorted[column] ??= Float64Array.from(
      this.cellsOf(column).flatMap((cell) => this.numberOf(cell) ?? []),
    ).sort());
  }

  markOf(column: number): ColumnMark {
    return (this.marks[column] ??= this.decideMark(column));
  }

  private decideMark(column: number): ColumnMark {
    const votes = { point: 0, comma: 0 };
    let recorded: DecimalMark | undefined;
    for (const cell of this.cellsOf(column)) {
      const { digits = "", spread = "" } = this.numeralOf(cell) ?? {};
      const evident = evidentMark(digits) ?? evidentMark(spread);
      if (evident) votes[evident]++;
      const written = cell.element.attribs[DECIMAL_ATTRIBUTE];
      if (written === "point" || written === "comma") recorded = written;
    }
    const usual = this.usualMark();
    const voted = votes.point === votes.comma ? usual : votes.point > votes.comma ? "point" : "comma";
    const mark = this.decimal ?? recorded ?? voted;
    return { mark, isDefault: mark === usual && votes[mark === "point" ? "comma" : "point"] === 0 };
  }
}
