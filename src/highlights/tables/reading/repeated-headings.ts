import { attributeOf } from "../../../page/element.js";
import type { TreeElement } from "../../../page/tree.js";
import type { Cell, Row } from "./grid.js";
import { isMissing, isMissingNumber } from "./numbers.js";
import type { TextOf } from "./row-shapes.js";
import { formOf, isWords } from "./values.js";

/**
 * The rows that repeat a group's heading in every cell, as tinytable's do. Data may be the same across a row too,
 * so the text must be out of place: a number among names, or a word among numbers.
 */
export function findRepeatedHeadings(
  rows: readonly Row[],
  textOf: TextOf,
  isMergedLater: (cell: Cell) => boolean,
): Set<Row> {
  const repeating = new Set(
    rows.filter(({ own, slots }) => {
      const [first, last] = [own[0], own.at(-1)];
      if (!first || !last || first === last || first.column > 0 || slots.at(-1) !== last) return false;
      const text = textOf(last);
      return !isMissing(text) && own.every((cell) => textOf(cell) === text);
    }),
  );
  if (repeating.size === 0) return repeating;
  const others = rows.filter((row) => !repeating.has(row));
  const holdsOnly = (column: number, wantsWords: boolean): boolean => {
    const texts = others
      .flatMap(({ slots }) => slots[column] ?? [])
      .map(textOf)
      .filter((text) => !isMissing(text));
    return texts.length > 0 && texts.every((text) => isWords(formOf(text)) === wantsWords);
  };
  const hasNames = holdsOnly(0, true);
  const hasNumbers = others[0]?.slots.some((_, column) => holdsOnly(column, false)) === true;
  // Where a table has headings, its first row is one, or else its rows are named and this row is not.
  const startsWithOne = rows[0] !== undefined && repeating.has(rows[0]);
  const isHeading = (row: Row): boolean => {
    const [cell] = row.own;
    if (!cell || isMergedLater(cell)) return true;
    const text = textOf(cell);
    if (row === rows.at(-1) || isMissingNumber(text)) return false;
    return isWords(formOf(text)) ? hasNumbers : hasNames && startsWithOne && repeating.size > 1;
  };
  return new Set([...repeating].filter(isHeading));
}

/** A test of whether tinytable's script will stretch a cell over its row. */
export function mergedByScript(table: TreeElement, source: string): (cell: Cell) => boolean {
  const id = /^tinytable_(\w+)$/.exec(table.attribs.id ?? "")?.[1];
  return ({ scanned }) =>
    id !== undefined && source.includes(`${id}.spanCell(${attributeOf(scanned, "data-row") ?? ""}, 1, 1, `);
}
