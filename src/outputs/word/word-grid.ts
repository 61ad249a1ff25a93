import type { PandocCell, PandocRow, PandocTable } from "../../bridge/pandoc-tree/pandoc-nodes.js";

/** One `w:tc`, as Pandoc writes it. A cell that spans rows has one in each. */
export interface GridPlace {
  cell: PandocCell;
  isContinuation: boolean;
  startsRow: boolean;
  isInHead: boolean;
}

/** In the order of writing. Nothing if the cells do not fit the columns, since Pandoc then rearranges them. */
export function slotsOf([, , columns, [, head], bodies, [, foot]]: PandocTable): GridPlace[] | undefined {
  const parts = [head, ...bodies.map(([, , ownHead, rows]) => [...ownHead, ...rows]), foot].map((rows) =>
    slotsOfPart(rows, columns.length, rows === head),
  );
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function slotsOfPart(rows: PandocRow[], width: number, isInHead: boolean): GridPlace[] | undefined {
  const slots: GridPlace[] = [];
  const lastInColumn: { cell: PandocCell; endRow: number }[] = [];
  for (const [row, [, cells]] of rows.entries()) {
    let column = 0;
    let used = 0;
    while (column < width) {
      const above = lastInColumn[column];
      const isContinuation = above !== undefined && above.endRow > row;
      const cell = isContinuation ? above.cell : cells[used++];
      if (!cell) return undefined;
      const [, , rowSpan, columnSpan] = cell;
      if (!isContinuation) {
        const overlaps = lastInColumn.slice(column, column + columnSpan).some(({ endRow }) => endRow > row);
        if (overlaps || rowSpan < 1 || columnSpan < 1 || row + rowSpan > rows.length) return undefined;
        lastInColumn[column] = { cell, endRow: row + rowSpan };
      }
      slots.push({ cell, isContinuation, startsRow: column === 0, isInHead });
      column += columnSpan;
    }
    if (column > width || used < cells.length) return undefined;
  }
  return slots;
}
