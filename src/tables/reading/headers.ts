import { isElement, walk } from "../../page/tree.js";
import type { Cell, Grid, Row } from "./grid.js";
import { isMissing, parseDate, parseNumeral } from "./numbers.js";

type TextOf = (cell: Cell) => string;

interface RowRoles {
  /** From top to bottom, without titles. */
  header: Row[];
  data: Row[];
}

/** From one row of the body up to, but without, another. */
type Span = [start: number, end: number];

const YEAR = /^(?:19|20)\d\d$/;
/** Years and quantiles. */
const NUMERIC_LABEL = /^(?:(?:19|20)\d\d|[\d.]+%)$/;

export const headerKey = (text: string): string => text.replace(/\s/g, "").normalize("NFKC").toLowerCase();
const isMerged = (cell: Cell): boolean => cell.end - cell.start > 1 || cell.rowCount > 1;
const isHeaderCell = (cell: Cell | undefined): boolean => cell?.element.name === "th";

/** Tells header rows from data. Titles, empty rows, group rows and footers are neither. */
export function classifyRows(
  { rows, positions }: Grid,
  textOf: TextOf,
  wanted: ReadonlySet<string>,
): RowRoles {
  const shapes = new RowShapes(positions.length > 1, textOf, wanted);
  const body = rows.filter(
    (row) => row.section === "tbody" && !shapes.isBanner(row) && !shapes.isSpacer(row),
  );
  let header = rows.filter((row) => row.section === "thead" && !shapes.isBanner(row));
  let firstData = 0;
  // Where `thead` does not name the columns, rows of `th` may; failing those, rows of plain labels.
  for (const find of [findHeaderCells, findLabels]) {
    if (header.some((row) => shapes.namesColumns(row))) break;
    const [start, end] = find(body, firstData, shapes);
    header = header.concat(body.slice(start, end));
    firstData = end;
  }
  const isRepeatedHeader = ({ own }: Row): boolean => own.every(isHeaderCell);
  return { header, data: body.slice(firstData).filter((row) => !isRepeatedHeader(row)) };
}

function findHeaderCells(body: readonly Row[], from: number, shapes: RowShapes): Span {
  const afterTitles = body.findIndex((row) => !shapes.isTitle(row));
  const start = shapes.isHeaderCells(body[afterTitles]) ? afterTitles : from;
  let end = start;
  while (shapes.isHeaderCells(body[end])) end++;
  return [start, end];
}

/** A spreadsheet marks no header. It is the first row of labels after any titles, and more if it has merged cells. */
function findLabels(body: readonly Row[], from: number, shapes: RowShapes): Span {
  const firstFull = body.findIndex((row, index) => index >= from && shapes.isFull(row));
  // A lone label directly above the data names its column.
  const start = [firstFull, firstFull - 1, from].find(
    (index) => index >= from && shapes.isLabels(body[index], body[index + 1]),
  );
  if (start === undefined) return [from, from];
  let end = start + 1;
  while (body[end - 1]?.own.some(isMerged) && shapes.isLabels(body[end], body[end + 1])) end++;
  return [start, end];
}

/** What a row looks like. In a table of one column, no row looks like a title or a spacer. */
class RowShapes {
  constructor(
    private readonly isWide: boolean,
    private readonly textOf: TextOf,
    private readonly wanted: ReadonlySet<string>,
  ) {}

  isSpacer({ own }: Row): boolean {
    return this.isWide && own.every((cell) => this.textOf(cell) === "");
  }

  /** One cell across the table: a title, or the name of a group. */
  isBanner({ own: [cell], slots }: Row): boolean {
    return (
      this.isWide && cell !== undefined && cell.end - cell.start > 1 && slots.every((slot) => slot === cell)
    );
  }

  isTitle(row: Row): boolean {
    const filled = this.filled(row);
    return this.isWide && filled.length === 1 && filled[0]?.column === 0;
  }

  isFull(row: Row): boolean {
    return this.filled(row).filter((cell) => !isHeaderCell(cell)).length >= (this.isWide ? 2 : 1);
  }

  /** All `th`, but for an empty corner. */
  isHeaderCells(row: Row | undefined): boolean {
    return row !== undefined && isHeaderCell(row.own.at(-1)) && this.filled(row).every(isHeaderCell);
  }

  /** Whether a row of `td` reads as the labels of the row below it. */
  isLabels(row: Row | undefined, below: Row | undefined): boolean {
    const cells = row ? this.filled(row).filter((cell) => !isHeaderCell(cell)) : [];
    const texts = cells.map(this.textOf);
    if (cells.length === 0) return false;
    if (texts.some((text) => this.wanted.has(headerKey(text))) || cells.every(isBold)) return true;
    if (texts.some((text) => parseNumeral(text) && !NUMERIC_LABEL.test(text))) return false;
    const isAboveData = (cell: Cell): boolean => {
      const under = below?.slots[cell.column];
      return under !== undefined && this.textOf(under) !== "" && !isWord(this.textOf(under));
    };
    // A table of words alone shows no header, and is taken to have one only if a rule expects it.
    if (texts.every(isWord) && (this.wanted.size > 0 || cells.some(isMerged))) return true;
    const years = texts.filter((text) => YEAR.test(text));
    return (
      cells.some((cell) => isWord(this.textOf(cell)) && isAboveData(cell)) ||
      (years.length > 0 && !below?.own.some((cell) => YEAR.test(this.textOf(cell))))
    );
  }

  namesColumns(row: Row): boolean {
    const filled = this.filled(row);
    return filled.length > 0 && !this.isTitle(row) && !isLettering(filled, this.textOf);
  }

  private filled({ own }: Row): Cell[] {
    return own.filter((cell) => this.textOf(cell) !== "");
  }
}

function isWord(text: string): boolean {
  return !isMissing(text) && !parseNumeral(text) && parseDate(text) === undefined;
}

function isBold({ element }: Cell): boolean {
  let isFound = false;
  walk(element, (node) => {
    isFound ||= isElement(node) && (node.name === "b" || node.name === "strong");
    return isElement(node) && node.name !== "table";
  });
  return isFound;
}

/** Google Sheets exports its column letters as the `thead`, above the sheet's own header. */
function isLettering(filled: readonly Cell[], textOf: TextOf): boolean {
  return filled.every(
    (cell) => /C\d+$/.test(cell.element.attribs.id ?? "") && /^[A-Z]{1,3}$/.test(textOf(cell)),
  );
}
