import { isHidden } from "./cell-content.js";
import type { Cell, Grid, Row } from "./grid.js";
import { findRepeatedHeadings } from "./repeated-headings.js";
import { isHeaderCell, isMerged, RowShapes, type TextOf } from "./row-shapes.js";

interface RowRoles {
  /** From top to bottom, without titles. */
  header: Row[];
  data: Row[];
  /** For a row of data directly under a group's heading: that heading. */
  banners: Map<Row, string>;
}

/** Indexes of body rows. The end is exclusive. */
type Span = [start: number, end: number];

/** A header is looked for this far down, past a spreadsheet's preamble. */
const DEEPEST_HEADER = 15;
/** Where pandas or Jupyter's R kernel left rows or columns out. */
export const ELLIPSIS = /^(?:\.\.\.|[…⋮⋯⋱])$/;
const NOTE =
  /^(?:(?:notes?|sources?|anmerkung(?:en)?|hinweis|quelle|notas?|fuente|fonte|remarques?) ?[:.]|signif\. codes)/i;

/** Tells header rows from data. Titles, notes, group rows, footers, and empty or hidden rows are neither. */
export function classifyRows(
  { rows, positions }: Grid,
  textOf: TextOf,
  wanted: ReadonlySet<string>,
  isMergedLater: (cell: Cell) => boolean,
): RowRoles {
  const shapes = new RowShapes(positions.length > 1, textOf, wanted);
  const body = rows.filter(
    (row) => row.section === "tbody" && !shapes.isBanner(row) && !shapes.isSpacer(row),
  );
  let header = rows.filter((row) => row.section === "thead" && !shapes.isBanner(row));
  let firstData = 0;
  const take = ([start, end]: Span): void => {
    header = header.concat(body.slice(start, end));
    firstData = end;
  };
  // Where `thead` does not name the columns, rows of `th` may; failing those, rows of plain labels.
  for (const find of [findHeaderCells, findBesideCorner, findLabels]) {
    if (header.some((row) => shapes.namesColumns(row))) break;
    take(find(body, firstData, shapes));
  }
  take([firstData, endOfHeader(body, firstData, header.at(-1), shapes)]);

  const isRepeatedHeader = ({ own }: Row): boolean => own.every(isHeaderCell);
  const isLeftOut = ({ own }: Row): boolean =>
    own.length > 1 && own.every((cell) => ELLIPSIS.test(textOf(cell)));
  const below = body.slice(firstData).filter((row) => !isRepeatedHeader(row) && !isLeftOut(row));
  const headings = findRepeatedHeadings(below, textOf, isMergedLater);
  const data = below.filter((row) => !headings.has(row));
  const shown = data.filter((row) => !isHiddenRow(row));
  // If all rows are hidden, a script is about to show them.
  const kept = withoutNotes(shown.length > 0 ? shown : data, textOf, shapes);

  const headingIn = (row: Row): string => {
    const isHeading =
      headings.has(row) || shapes.isBanner(row) || (isRepeatedHeader(row) && shapes.isTitle(row));
    return isHeading && row.own[0] ? textOf(row.own[0]) : "";
  };
  const banners = new Map<Row, string>();
  let above = header.at(-1)?.index ?? -1;
  for (const row of kept) {
    const heading = rows
      .slice(above + 1, row.index)
      .filter(({ section }) => section === "tbody")
      .map(headingIn)
      .findLast(Boolean);
    if (heading !== undefined) banners.set(row, heading);
    above = row.index;
  }
  return { header, data: kept, banners };
}

function findHeaderCells(body: readonly Row[], from: number, shapes: RowShapes): Span {
  const afterTitles = body.findIndex((row) => !shapes.isTitle(row));
  const start = shapes.isHeaderCells(body[afterTitles]) ? afterTitles : from;
  let end = start;
  while (shapes.isHeaderCells(body[end])) end++;
  return [start, end];
}

/** stargazer stacks the outcome, the models' names and their numbers above the first row that has a label. */
function findBesideCorner(body: readonly Row[], from: number, shapes: RowShapes): Span {
  const isStacked = (row: Row | undefined): boolean =>
    shapes.isBesideCorner(row) || shapes.isModelNumbers(row);
  let end = from;
  while (end < from + DEEPEST_HEADER && isStacked(body[end])) end++;
  return [from, end - from > 1 && shapes.hasLabel(body[end]) && !shapes.hasNoData(body[end]) ? end : from];
}

/** A spreadsheet's header is unmarked: the first row of labels after any preamble, and more under merged cells. */
function findLabels(body: readonly Row[], first: number, shapes: RowShapes): Span {
  const from = endOfPreamble(body, first, shapes);
  if (from > first && shapes.isHeaderCells(body[from])) return [from, from + 1];
  const firstFull = body.findIndex((row, index) => index >= from && shapes.isFull(row));
  // A lone label directly above the data names its column.
  const start = [firstFull, firstFull - 1, from].find(
    (index) => index >= from && shapes.isLabels(body[index], body[index + 1]),
  );
  if (start === undefined) return [first, first];
  let end = start + 1;
  while (body[end - 1]?.own.some(isMerged) && shapes.isLabels(body[end], body[end + 1])) end++;
  return [start, end];
}

/** Rows such as `Source: census | 1977` are narrower than the header below them, or set apart from it. */
function endOfPreamble(body: readonly Row[], from: number, shapes: RowShapes): number {
  let widest = 0;
  /** Whether some row above is a header with data under it, and whether one has a header that a rule names. */
  let [holdsTable, holdsWanted] = [false, false];
  for (let index = from; index < from + DEEPEST_HEADER; index++) {
    const [above, row, below] = [index > from ? body[index - 1] : undefined, body[index], body[index + 1]];
    if (!row || !below) break;
    const width = shapes.filled(row).length;
    const readsAsLabels =
      shapes.isHeaderCells(row) ||
      shapes.hasWanted(row) ||
      shapes.hasWordAboveData(row, below) ||
      (shapes.hasYears(row) && !shapes.hasYears(below));
    if (width > 1 && readsAsLabels && shapes.hasNoData(row)) {
      const isApart =
        above !== undefined &&
        (row.index > above.index + 1 || (shapes.startsWithKey(above) && !shapes.startsWithKey(row)));
      // Merged cells directly above are the header's own upper part.
      const isWider = above !== undefined && width > widest && !above.own.some(isMerged);
      // A list of keys and values looks like a table of two columns.
      if (holdsTable ? isWider && widest === 2 && !holdsWanted : isApart || isWider) return index;
      holdsTable ||= below.index === row.index + 1 && !shapes.hasNoData(below);
      holdsWanted ||= shapes.hasWanted(row);
    }
    // Two rows of figures are data, with or without a header.
    if (width > 2 && !shapes.hasNoData(row) && !shapes.hasNoData(below)) break;
    widest = Math.max(widest, width);
  }
  return from;
}

/** Plain cells may continue a header: sjPlot's labels under its models' names, or the models' numbers. */
function endOfHeader(body: readonly Row[], from: number, last: Row | undefined, shapes: RowShapes): number {
  const [row, below] = [body[from], body[from + 1]];
  if (!row || !below) return from;
  const isUnderSpan =
    last !== undefined &&
    shapes.isHeaderCells(last) &&
    last.own.some((cell) => cell.rowCount > 1 && row.slots[cell.column] === cell);
  const isLabels =
    last && shapes.divides(row, last) && (shapes.hasWanted(row) || shapes.hasWordAboveData(row, below));
  if (last && !shapes.hasLabel(last) && shapes.namesTerms(row) && shapes.hasWordAboveData(row, below)) {
    return from + 1;
  }
  // esttab names the outcomes under the numbers.
  if (shapes.isModelNumbers(row)) return from + (shapes.isBesideCorner(below) ? 2 : 1);
  if (isUnderSpan || isLabels || (shapes.isModelNumbers(last) && shapes.isBesideCorner(row))) return from + 1;
  return shapes.hasNoData(row) && shapes.isModelNumbers(below) ? from + 2 : from;
}

function isHiddenRow({ own: [cell] }: Row): boolean {
  for (let part = cell?.scanned.parent; part && part.kind.name !== "table"; part = part.parent) {
    if (isHidden(part)) return true;
  }
  return false;
}

/** Leaves out a last row such as `Note: | *p<0.1`, with any lines that continue it. */
function withoutNotes(rows: Row[], textOf: TextOf, shapes: RowShapes): Row[] {
  const last = rows.findLastIndex((row) => shapes.hasLabel(row));
  const label = rows[last]?.own[0];
  const isNote = label && NOTE.test(textOf(label)) && rows.slice(last).every((row) => shapes.hasNoData(row));
  return isNote ? rows.slice(0, last) : rows;
}
