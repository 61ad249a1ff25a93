import type { Row } from "./grid.js";
import type { Table } from "./table.js";
import { type Figure, findTotals, type Line } from "./totals.js";
import { isQuantity } from "./values.js";

/** Labels are looked for in this many columns. A row's number may come first. */
const LABEL_COLUMNS = 4;

/** The rows of a table that sum up others. gt marks its own, whatever they compute. */
export function totalRowsOf(table: Table): Set<Row> {
  const { rows } = table;
  const follows = (index: number): boolean => (rows[index - 1]?.index ?? NaN) + 1 === rows[index]?.index;
  const lines = rows.map((row, index): Line => {
    const labels = labelsOf(table, row);
    const isLast = index === rows.length - 1 || (!follows(index + 1) && follows(index));
    return { labels, isAtEdge: index === 0 || isLast, startsGroup: !follows(index) };
  });
  const totals = findTotals(rows.length > 1 ? lines : [], (index) =>
    table.columns.map((column) => figureAt(table, rows[index], column)),
  );
  const isMarked = ({ own }: Row): boolean => own[0]?.element.attribs.class?.includes("summary_row") === true;
  return new Set(rows.filter((row, index) => totals.has(index) || isMarked(row)));
}

/** The columns that sum up others. */
export function totalColumnsOf(table: Table): Set<number> {
  const { labels, rows } = table;
  // An unnamed first column holds the rows' labels, even if they are numbers.
  const columns = table.columns.filter(
    (column) =>
      (column > 0 || labels.textsOf(column).length > 0) &&
      rows.some((row) => row.slots[column]?.element.name === "td" && figureAt(table, row, column)),
  );
  const lines = columns.map((column, index): Line => {
    const isBeside = (other: number | undefined): boolean =>
      other !== undefined && labels.groupOf(other) === labels.groupOf(column);
    const startsGroup = !isBeside(columns[index - 1]);
    return {
      labels: labels.textsOf(column).toReversed(),
      isAtEdge: startsGroup || !isBeside(columns[index + 1]),
      startsGroup,
    };
  });
  const totals = findTotals(columns.length > 1 ? lines : [], (index) =>
    rows.map((row) => figureAt(table, row, columns[index] ?? 0)),
  );
  return new Set(columns.filter((_, index) => totals.has(index)));
}

/** The words that a row starts with. */
function labelsOf(table: Table, { slots }: Row): string[] {
  const labels: string[] = [];
  for (const [column, cell] of slots.slice(0, LABEL_COLUMNS).entries()) {
    if (!cell) continue;
    const { text } = table.contentOf(cell);
    if (!/^[-−(\p{Sc}]*\d/u.test(text)) labels.push(text);
    else if (column > 0) break;
  }
  return labels;
}

function figureAt(table: Table, row: Row | undefined, column: number): Figure | undefined {
  const cell = row && table.cellAt(row, column);
  const value = cell && table.valueOf(cell);
  if (!cell || !value || !isQuantity(value) || value.kind === "date") return undefined;
  const { digits = "", magnitude = 0, exponent = 0 } = table.formOf(cell).numeral ?? {};
  const decimals = /[.,](\d+)$/.exec(digits)?.[1]?.length ?? 0;
  const isGrouped = decimals === 3 && Number.isInteger(value.amount);
  return { amount: value.amount, error: 0.5 * 10 ** (magnitude + exponent - (isGrouped ? 0 : decimals)) };
}
