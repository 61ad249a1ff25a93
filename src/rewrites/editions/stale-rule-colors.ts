import { attributesWithoutRule } from "../../highlights/existing-tags.js";
import type { Gone } from "../../page/gone.js";
import { isElement, tableOf, type Tree, type TreeElement } from "../../page/tree.js";
import { LEGEND_ATTRIBUTE, RULE_ATTRIBUTE } from "../../styling/tags/tag.js";
import type { EditionEdits } from "./edition-edits.js";

/** A legend names a column and its range, so it goes where its table does, or any of that table's cells. */
export function removeLegends({ elements }: Tree, changed: ReadonlySet<TreeElement>, gone: Gone): void {
  for (const legend of elements.filter(({ attribs }) => LEGEND_ATTRIBUTE in attribs)) {
    const table = [legend.prev, legend.next].filter(isElement).find(({ name }) => name === "table");
    if (table && (changed.has(table) || gone.has(table))) gone.add(legend);
  }
}

/** Takes back all results in some tables, since a cell does not record which column its colour came from. Returns the first cell that loses a colour. */
export function removeRuleColors(
  tables: ReadonlySet<TreeElement>,
  { elements }: Tree,
  gone: Gone,
  changes: EditionEdits,
): TreeElement | undefined {
  const cells = elements.filter((cell) => {
    if (!(RULE_ATTRIBUTE in cell.attribs) || gone.has(cell)) return false;
    const table = tableOf(cell);
    return table !== undefined && tables.has(table);
  });
  for (const cell of cells) changes.set(cell, attributesWithoutRule(cell.scanned));
  return cells[0];
}
