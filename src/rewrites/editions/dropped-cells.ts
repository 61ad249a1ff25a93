import { buildGrid, type Cell } from "../../highlights/tables/reading/grid.js";
import type { Gone } from "../../page/gone.js";
import { escapeHtml } from "../../page/text.js";
import { childElements, isElement, type TreeElement } from "../../page/tree.js";
import type { EditionEdits } from "./edition-edits.js";

/**
 * Keeps tables in shape where cells are dropped. A column that loses all its cells goes, and spans over it
 * shrink. Any other cell leaves an empty one in its place, which is returned.
 */
export function keepTablesInShape(
  tables: Iterable<TreeElement>,
  gone: Gone,
  changes: EditionEdits,
): Map<TreeElement, string> {
  const standIns = new Map<TreeElement, string>();
  for (const table of tables) {
    const { rows } = buildGrid(table);
    const cells = rows
      .flatMap(({ own }) => own)
      .filter(({ element: { parent } }) => !isElement(parent) || !gone.has(parent));
    const lost = lostPositions(cells, gone);
    for (const { element, start, end } of cells) {
      const width = end - start - lost.filter((position) => position >= start && position < end).length;
      const colspan = width > 1 ? String(width) : undefined;
      if (!gone.has(element)) {
        if (width < end - start) changes.set(element, { colspan });
      } else if (width > 0) {
        const { rowspan } = element.attribs;
        const spans = Object.entries({ colspan, rowspan }).map(([name, value]) =>
          value ? ` ${name}="${escapeHtml(value)}"` : "",
        );
        standIns.set(element, `<${element.name}${spans.join("")}></${element.name}>`);
      }
    }
    const columns = childElements(table)
      .filter(({ name }) => name === "colgroup")
      .flatMap(childElements);
    if (columns.some((column) => "span" in column.attribs || gone.has(column))) continue;
    for (const column of lost.flatMap((position) => columns[position] ?? [])) gone.add(column);
  }
  return standIns;
}

/** The positions that a dropped cell covers, and that no kept cell needs. */
function lostPositions(cells: readonly Cell[], gone: Gone): number[] {
  const covered = ({ start, end }: Cell): number[] =>
    Array.from({ length: end - start }, (_, index) => start + index);
  const lost = new Set(cells.filter(({ element }) => gone.has(element)).flatMap(covered));
  // The narrowest first: a span needs its columns only if nothing else has kept one.
  const kept = cells
    .filter(({ element }) => !gone.has(element))
    .sort((a, b) => a.end - a.start - (b.end - b.start));
  for (const own of kept.map(covered)) {
    if (own.every((position) => lost.has(position))) for (const position of own) lost.delete(position);
  }
  return [...lost];
}
