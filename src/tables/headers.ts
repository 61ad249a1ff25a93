import { isElement, walk } from "../page/tree.js";
import type { Cell, Grid, Row } from "./grid.js";
import { isMissing, parseDate, parseNumeral } from "./numbers.js";

type TextOf = (cell: Cell) => string;

export interface RowRoles {
  /** From top to bottom, without titles. */
  header: Row[];
  data: Row[];
}

const YEAR = /^(?:19|20)\d\d$/;
const isHeaderCell = (cell: Cell | undefined): boolean => cell?.element.name === "th";

/** Tells header rows from data. Titles, empty rows, group rows and footers are neither. */
export function classifyRows({ rows, positions }: Grid, textOf: TextOf): RowRoles {
  const isWide = positions.length > 1;
  const filled = ({ own }: Row): Cell[] => own.filter((cell) => textOf(cell) !== "");
  const isSpacer = ({ own }: Row): boolean => isWide && own.every((cell) => textOf(cell) === "");
  const isBanner = ({ own: [cell], slots }: Row): boolean =>
    isWide && cell !== undefined && cell.end - cell.start > 1 && slots.every((slot) => slot === cell);
  const isTitle = (row: Row): boolean => isWide && filled(row).length === 1 && filled(row)[0]?.column === 0;
  const namesColumns = (row: Row): boolean =>
    filled(row).length > 0 && !isTitle(row) && !isLettering(filled(row), textOf);

  const header = rows.filter((row) => row.section === "thead" && !isBanner(row));
  const body = rows.filter((row) => row.section === "tbody" && !isBanner(row) && !isSpacer(row));
  let firstData = 0;
  if (!header.some(namesColumns)) {
    const isAllHeaderCells = ({ own }: Row): boolean =>
      isHeaderCell(own.at(-1)) && own.every((cell) => isHeaderCell(cell) || textOf(cell) === "");
    const afterTitles = Math.max(
      0,
      body.findIndex((row) => !isTitle(row)),
    );
    const start = body.slice(afterTitles, afterTitles + 1).some(isAllHeaderCells) ? afterTitles : 0;
    for (firstData = start; body.slice(firstData, firstData + 1).some(isAllHeaderCells);) firstData++;
    header.push(...body.slice(start, firstData));
  }
  if (!header.some(namesColumns)) {
    const [start, end] = guessHeader(body, firstData, filled, textOf, isWide);
    header.push(...body.slice(start, end));
    firstData = end;
  }
  const isRepeatedHeader = ({ own }: Row): boolean => own.every(isHeaderCell);
  return { header, data: body.slice(firstData).filter((row) => !isRepeatedHeader(row)) };
}

/** A spreadsheet marks no header. It is the first row of labels after any titles, and more if it has merged cells. */
function guessHeader(
  body: readonly Row[],
  from: number,
  filled: (row: Row) => Cell[],
  textOf: TextOf,
  isWide: boolean,
): [start: number, end: number] {
  const isLabels = (row: Row | undefined): boolean => row !== undefined && areLabels(filled(row), textOf);
  const firstFull = body.findIndex(
    (row, index) =>
      index >= from && filled(row).filter((cell) => !isHeaderCell(cell)).length > Number(isWide),
  );
  // A lone label directly above the data names its column.
  const start = [firstFull, firstFull - 1, from].find((index) => index >= from && isLabels(body[index]));
  if (start === undefined) return [from, from];
  const hasMergedCells = ({ own }: Row): boolean =>
    own.some((cell) => cell.end - cell.start > 1 || cell.rowCount > 1);
  let end = start + 1;
  while (body.slice(end - 1, end).some(hasMergedCells) && isLabels(body[end])) end++;
  return [start, end];
}

function areLabels(filled: readonly Cell[], textOf: TextOf): boolean {
  const cells = filled.filter((cell) => !isHeaderCell(cell));
  const isWord = (text: string): boolean =>
    !isMissing(text) && !parseNumeral(text) && parseDate(text) === undefined;
  const texts = cells.map(textOf);
  const hasLabel = texts.some(isWord) || (texts.length > 1 && texts.every((text) => YEAR.test(text)));
  return (
    (hasLabel && texts.every((text) => isWord(text) || YEAR.test(text))) ||
    (cells.length > 0 && cells.every(isBold))
  );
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
