import { fitted } from "../../../base/collections.js";
import { attributeOf } from "../../../page/element.js";
import type { Row } from "./grid.js";
import type { Table } from "./table.js";
import { type Addend, findTotals, type Line } from "./totals.js";
import { isQuantity } from "./values.js";

/** Labels are looked for in this many columns. A row's number may come first. */
const LABEL_COLUMNS = 4;

/** The rows of a table that sum up others. gt's summary rows count too, whatever they compute. */
export function totalRowsOf(table: Table): Set<Row> {
  const { rows } = table;
  const follows = (index: number): boolean => (rows[index - 1]?.index ?? NaN) + 1 === rows[index]?.index;
  const isContinuation = (row: Row): boolean => !row.slots[0] || table.contentOf(row.slots[0]).text === "";
  // The last entry may take several rows, of which only the first has a label.
  const lastEntry = rows.findLastIndex((row) => !isContinuation(row));
  const lines = rows.map((_, index): Line => {
    const endsGroup =
      index === rows.length - 1 || index === lastEntry || (!follows(index + 1) && follows(index));
    return {
      labels: labelsOf(table, index),
      edge: endsGroup ? "last" : index === 0 ? "first" : undefined,
      startsGroup: !follows(index),
    };
  });
  const totals = findTotals(rows.length > 1 ? lines : [], (index) =>
    table.columns.map((column) => figureAt(table, rows[index], column)),
  );
  const isMarked = ({ own: [cell] }: Row): boolean =>
    cell !== undefined && attributeOf(cell.scanned, "class")?.includes("summary_row") === true;
  // gt marks every summary row, so the unlabelled rows under a summary at the top are data.
  const goesOn = totals.has(lastEntry) && !rows.some(isMarked);
  for (let index = lastEntry + 1; goesOn && index < rows.length; index++) totals.add(index);
  return new Set(rows.filter((row, index) => totals.has(index) || isMarked(row)));
}

/** The columns that sum up others. */
export function totalColumnsOf(table: Table): Set<number> {
  const { labels, rows } = table;
  // An unnamed first column holds the rows' labels, even if they are numbers.
  const columns = table.columns.filter(
    (column) =>
      (column > 0 || labels.textsOf(column).length > 0) &&
      rows.some((row) => row.slots[column]?.scanned.kind.name === "td" && figureAt(table, row, column)),
  );
  const lines = columns.map((column, index): Line => {
    const isBeside = (other: number | undefined): boolean =>
      other !== undefined && labels.groupOf(other) === labels.groupOf(column);
    const startsGroup = !isBeside(columns[index - 1]);
    return {
      labels: labels.textsOf(column).toReversed(),
      edge: !isBeside(columns[index + 1]) ? "last" : startsGroup ? "first" : undefined,
      startsGroup,
    };
  });
  const totals = findTotals(columns.length > 1 ? lines : [], (index) =>
    rows.map((row) => figureAt(table, row, columns[index] ?? 0)),
  );
  return new Set(columns.filter((_, index) => totals.has(index)));
}

/** The labels that a row starts with, up to the first that is not shared with a neighbouring row. The rest is data. */
function labelsOf(table: Table, index: number): string[] {
  const textAt = (row: number, column: number): string | undefined => {
    const cell = table.rows[row]?.slots[column];
    return cell && table.contentOf(cell).text;
  };
  const labels: string[] = [];
  for (let column = 0; column < LABEL_COLUMNS; column++) {
    const text = textAt(index, column) ?? "";
    if (/^[-−(\p{Sc}]*\d/u.test(text)) {
      if (column > 0) break;
    } else if (text !== "") {
      labels.push(text);
      const isRepeated = textAt(index - 1, column) === text || textAt(index + 1, column) === text;
      if (!isRepeated && textAt(index + 1, column) !== "") break;
    }
  }
  return fitted(labels);
}

function figureAt(table: Table, row: Row | undefined, column: number): Addend | undefined {
  const cell = row && table.cellAt(row, column);
  const value = cell && table.valueOf(cell);
  if (!cell || !value || !isQuantity(value) || value.kind === "date") return undefined;
  const { digits = "", magnitude = 0, exponent = 0 } = table.formOf(cell).numeral ?? {};
  const decimals = /[.,](\d+)$/.exec(digits)?.[1]?.length ?? 0;
  const isGrouped = decimals === 3 && Number.isInteger(value.amount);
  return { amount: value.amount, error: 0.5 * 10 ** (magnitude + exponent - (isGrouped ? 0 : decimals)) };
}
