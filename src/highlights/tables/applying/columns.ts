import { groupBy } from "../../../base/collections.js";
import type { Cell } from "../reading/grid.js";
import type { ColumnRef } from "../reading/labels.js";
import type { Table } from "../reading/table.js";
import type { Columns, Rule } from "../rules/rule-syntax.js";

/** One column that a rule runs for, or tests. */
export interface Chosen {
  column: number;
  /** The column's name for warnings. Missing where the rule does not name it, as with `except`. */
  name: ColumnRef | undefined;
  /** All the columns that the same name stands for. Missing for a column in a range such as `a to c`. */
  namesakes?: readonly number[];
}

/** The columns that a rule's list stands for. `except` chooses none in a table that has none of its names. */
export function chooseColumns(table: Table, { items, isExcept }: Columns, per: Rule["per"]): Chosen[] {
  const listed = items.flatMap(({ first, last }): Chosen[] => {
    const namesakes = table.columnsOf(first);
    if (last === undefined) return namesakes.map((column) => ({ column, name: first, namesakes }));
    return columnsBetween(table, namesakes, table.columnsOf(last)).map((column) => ({
      column,
      name: table.labels.textsOf(column).at(-1) ?? column + 1,
    }));
  });
  if (!isExcept) return listed;
  const excluded = new Set(listed.map(({ column }) => column));
  // A first column without a header holds the rows' names, which must not be set against the values beside them.
  const hasRowNames = table.labels.textsOf(0).length === 0 && table.labels.textsOf(1).length > 0;
  const isKnown = items.length === 0 || excluded.size > 0;
  if (hasRowNames && (items.length > 0 || per !== "column")) excluded.add(0);
  for (const column of keyColumnsOf(table, per)) excluded.add(column);
  const others = isKnown ? table.columns.filter((column) => !excluded.has(column)) : [];
  return others.map((column) => ({ column, name: undefined }));
}

/** The columns whose values divide the rows. For `per group`, that is a column called `group`, if there is one. */
export function keyColumnsOf(table: Table, per: Rule["per"]): number[] {
  const names = typeof per === "object" ? per.by : per === "group" ? [per] : [];
  return names.flatMap((name) => table.columnsOf(name));
}

/** The columns of a range. Where both ends are repeated under stacked headers, each group has its own range. */
function columnsBetween(table: Table, firsts: readonly number[], lasts: readonly number[]): number[] {
  if (firsts.length === 0 || lasts.length === 0) return [];
  const isUnbroken = (columns: readonly number[]): boolean =>
    (columns.at(-1) ?? 0) - (columns[0] ?? 0) < columns.length;
  const isRepeated = firsts.length === lasts.length && !isUnbroken(firsts);
  const ends = isRepeated
    ? firsts.map((first, index) => [first, lasts[index] ?? first])
    : [[...firsts, ...lasts]];
  const spans = ends.map((columns) => columns.toSorted((a, b) => a - b));
  return table.columns.filter((column) =>
    spans.some((span) => column >= (span[0] ?? 0) && column <= (span.at(-1) ?? 0)),
  );
}

/** Of the columns that another name stands for, those that belong with `own`: a model's `est` with that model's `p`. */
export function partnersOf(table: Table, own: Chosen, candidates: readonly Chosen[]): Chosen[] {
  const { labels } = table;
  const rivals = own.namesakes ?? [own.column];
  const closest = (column: number, among: readonly number[]): number =>
    among.reduce((most, other) => Math.max(most, labels.kinship(column, other)), 0);
  return [...groupBy(candidates, ({ namesakes }) => namesakes)].flatMap(([namesakes, group]) => {
    const columns = namesakes ?? group.map(({ column }) => column);
    // A range or an `except` is meant whole, unless it is repeated in the groups that the rule's own name is in.
    if (rivals.length === 1 && (!namesakes || columns.length === 1)) return group;
    // A heading is meant whole too, but two headings pair up by the names under them.
    const isWhole = !namesakes || (labels.areUnderHeading(namesakes) && !labels.areUnderHeading(rivals));
    const best = isWhole ? 0 : closest(own.column, columns);
    const partners = group.filter(({ column }) => {
      const kinship = labels.kinship(own.column, column);
      return kinship >= best && kinship >= closest(column, rivals);
    });
    // Without headings, `est p est p` pairs up in order.
    const isRepeatedFlat =
      !isWhole && partners.length === rivals.length && labels.groupOf(own.column) === undefined;
    return isRepeatedFlat ? partners.filter((_, index) => rivals[index] === own.column) : partners;
  });
}

/** A cell, and the column through which a rule reached it. A cell with `colspan` has several. */
export interface Member {
  cell: Cell;
  chosen: Chosen;
}
