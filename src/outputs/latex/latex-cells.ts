import {
  type Alignment,
  type Block,
  emptyCell,
  isSpace,
  type PandocCell,
  type PandocTable,
  rowsOf,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import { placeCells } from "../documents/cell-grid.js";
import type { DocumentLooks } from "../documents/look-writer.js";
import { command, declareIn, group, latexInline } from "./commands.js";

interface CellText {
  /** Writes the looks in a cell's text, and returns the declarations that the cell must start with. */
  write: (blocks: Block[], look: Appearance | undefined) => string;
  /** Makes a command safe for the table's place in the document. */
  call: (tex: string) => string;
}

/** How far a fill reaches past the table's edge, in \tabcolsep. Pandoc leaves no margin there. */
const EDGE = 0.4;
const ROOM_ON_THE_LEFT: Record<Alignment["t"], number> = {
  AlignDefault: 0,
  AlignLeft: 0,
  AlignCenter: 0.5,
  AlignRight: 1,
};

/** A filled cell that spans rows becomes one cell in each row, because a fill in \multirow covers only the first. */
export function fillLatexCells(table: PandocTable, looks: DocumentLooks["looks"], text: CellText): void {
  const columns = table[2];

  const withLook = (cell: PandocCell, column: number, look: Appearance | undefined): PandocCell => {
    const [, own, , width, blocks] = cell;
    const [first = { t: "Plain", c: [] }] = blocks;
    const isSimple = blocks.length <= 1 && (first.t === "Plain" || first.t === "Para");
    // TeX drops a cell's last space, but not from inside a coloured group.
    if (look && isSimple && isSpace(first.c.at(-1))) first.c.pop();
    const declarations = text.write(blocks, look);
    if (!look) return cell;
    const { fill } = look;
    const alignment = own.t === "AlignDefault" ? (columns[column]?.[0] ?? own) : own;
    const sides = [column === 0 ? EDGE : 1, column + width >= columns.length ? EDGE : 1];
    if (isSimple) {
      const start = fill
        ? text.call(command("Cell", fill, ...sides, ROOM_ON_THE_LEFT[alignment.t]))
        : "\\leavevmode";
      cell[4] = [{ t: first.t, c: [group([latexInline(start + declarations), group(first.c)])] }];
    } else {
      declareIn(blocks, (fill ? text.call(command("BlockCell", fill, ...sides)) : "") + declarations);
    }
    if (fill) cell[2] = 1;
    return cell;
  };

  const rows = rowsOf(table);
  const { grid } = placeCells(rows, columns.length);
  for (const [index, row] of rows.entries()) {
    row[1] = (grid[index] ?? []).flatMap(({ cell, column, rowsAbove }) => {
      const look = looks.get(cell[0]);
      if (rowsAbove === 0) return [withLook(cell, column, look)];
      return look?.fill ? [withLook(emptyCell(1, Math.max(cell[3], 1)), column, { fill: look.fill })] : [];
    });
  }
}
