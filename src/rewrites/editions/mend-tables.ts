import { attributesWithoutRule } from "../../highlights/existing-tags.js";
import { buildGrid, type Cell } from "../../highlights/tables/reading/grid.js";
import { closest } from "../../page/element.js";
import type { Gone } from "../../page/gone.js";
import { escapeHtml } from "../../page/text.js";
import {
  childElements,
  isElement,
  parentOf,
  tableOf,
  type Tree,
  type TreeElement,
  withAttribute,
} from "../../page/tree.js";
import { LEGEND_ATTRIBUTE, RULE_ATTRIBUTE } from "../../styling/tags/tag.js";
import type { EditionEdits } from "./edition-edits.js";

/** Mends the tables from which parts were dropped. Returns the first cell that loses an earlier rule's colour. */
export function mendTables(
  tree: Tree,
  dropped: TreeElement[],
  gone: Gone,
  changes: EditionEdits,
): TreeElement | undefined {
  // A cell does not record which column its colour came from, so a table that loses content from a cell loses all
  // its rules' colours. A dropped row needs none of this: the colours that came from it go with it.
  const stale = tablesOf(dropped.filter((part) => closest(part.scanned, ({ kind }) => kind.isCell)));
  const recolored = withAttribute(tree, RULE_ATTRIBUTE).filter((cell) => {
    const table = tableOf(cell);
    return table && stale.has(table) && !gone.has(cell);
  });
  for (const cell of recolored) changes.set(cell, attributesWithoutRule(cell.scanned));

  // A legend names a column and its range, so it is removed with its table, or with any part of that table.
  const changed = tablesOf(dropped);
  for (const legend of withAttribute(tree, LEGEND_ATTRIBUTE)) {
    const table = [legend.prev, legend.next].filter(isElement).find(({ name }) => name === "table");
    if (table && (changed.has(table) || gone.has(table))) gone.add(legend);
  }
  const cells = dropped.filter(({ scanned }) => scanned.kind.isCell);
  for (const table of tablesOf(cells)) keepInShape(table, gone, changes);
  return recolored[0];
}

function tablesOf(parts: TreeElement[]): Set<TreeElement> {
  return new Set(parts.flatMap((part) => tableOf(part) ?? []));
}

type TreeCell = Cell & { element: TreeElement };

/** True of every cell in the tree of a whole page. */
function hasNodes(cell: Cell): cell is TreeCell {
  return cell.element !== undefined;
}

/** A column that loses all its cells is removed, and spans over it shrink. Other dropped cells leave empty ones. */
function keepInShape(table: TreeElement, gone: Gone, changes: EditionEdits): void {
  const all = buildGrid(table).rows.flatMap(({ own }) => own.filter(hasNodes));
  const cells = all.filter(({ element }) => !gone.has(parentOf(element)));
  const lost = lostPositions(cells, gone);
  for (const { element, start, end } of cells) {
    const width = end - start - lost.filter((position) => position >= start && position < end).length;
    const colspan = width > 1 ? String(width) : undefined;
    if (!gone.has(element)) {
      if (width < end - start) changes.set(element, { colspan });
    } else if (width > 0) {
      const spans = Object.entries({ colspan, rowspan: element.attribs.rowspan }).map(([name, value]) =>
        value ? ` ${name}="${escapeHtml(value)}"` : "",
      );
      changes.standIns.set(element, `<${element.name}${spans.join("")}></${element.name}>`);
    }
  }
  const groups = childElements(table).filter(({ name }) => name === "colgroup");
  const columns = groups.flatMap(childElements);
  if (columns.some((column) => "span" in column.attribs || gone.has(column))) return;
  for (const column of lost.flatMap((position) => columns[position] ?? [])) gone.add(column);
}

/** The positions that a dropped cell covers, and that no kept cell needs. */
function lostPositions(cells: readonly TreeCell[], gone: Gone): number[] {
  const covered = ({ start, end }: Cell): number[] =>
    Array.from({ length: end - start }, (_, index) => start + index);
  const lost = new Set(cells.filter(({ element }) => gone.has(element)).flatMap(covered));
  // The narrowest first: a span needs its columns only if nothing else has kept one.
  const kept = cells.filter(({ element }) => !gone.has(element)).map(covered);
  for (const own of kept.sort((a, b) => a.length - b.length)) {
    if (own.every((position) => lost.has(position))) for (const position of own) lost.delete(position);
  }
  return [...lost];
}
