import type { PandocCell, PandocRow } from "../../bridge/pandoc-tree/pandoc-nodes.js";

/** A cell in one row. A cell that spans rows has a place in each of them. */
export interface GridPlace {
  cell: PandocCell;
  column: number;
  /** How many of the cell's places are above this one. */
  rowsAbove: number;
}

/** The places of each row. The grid `isRegular` if the cells cover it exactly, with no gap, overlap or excess. */
export function placeCells(rows: PandocRow[], width: number): { grid: GridPlace[][]; isRegular: boolean } {
  /** The places whose cells go on in the next row, by column. */
  const unfinished = new Map<number, GridPlace>();
  let isRegular = true;
  const grid = rows.map(([, cells]) => {
    const places: GridPlace[] = [];
    let column = 0;
    for (let used = 0; column < width || used < cells.length;) {
      const above = unfinished.get(column);
      const cell = above?.cell ?? cells[used++];
      if (!cell) break;
      const [, , rowSpan, columnSpan] = cell;
      const place = { cell, column, rowsAbove: above ? above.rowsAbove + 1 : 0 };
      places.push(place);
      if (place.rowsAbove + 1 < rowSpan) unfinished.set(column, place);
      else unfinished.delete(column);
      isRegular &&= rowSpan >= 1 && columnSpan >= 1;
      column += Math.max(columnSpan, 1);
    }
    // A place left over from an earlier row means that a wide cell has overlapped it.
    isRegular &&= column === width && [...unfinished.values()].every((place) => places.includes(place));
    return places;
  });
  return { grid, isRegular: unfinished.size === 0 && isRegular };
}
