import {
  type Alignment,
  type Attr,
  type Block,
  type PandocCell,
  noAttr,
  rowsOf,
  type PandocTable,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import { command, declareIn, group, isSpace, latexInline } from "./commands.js";

interface CellText {
  /** Paints a cell's text, and returns the declarations that it must start with. */
  paint: (blocks: Block[], look: Appearance | undefined) => string;
  /** Makes a command safe for the table's place in the document. */
  call: (tex: string) => string;
}

/** Pandoc leaves no margin at a table's edges. A little keeps the text off the end of its fill. In \tabcolsep. */
const EDGE = 0.4;
const ROOM_ON_THE_LEFT: Record<Alignment["t"], number> = {
  AlignDefault: 0,
  AlignLeft: 0,
  AlignCenter: 0.5,
  AlignRight: 1,
};

/** What reaches down into later rows, by its first column. */
interface Overhang {
  rows: number;
  columns: number;
  filled: Appearance | undefined;
}

/** A filled cell that spans rows becomes one in each row, because \multirow leaves the others out of reach. */
export function fillLatexCells(
  table: PandocTable,
  looks: ReadonlyMap<Attr, Appearance>,
  text: CellText,
): void {
  const columns = table[2];
  const overhangs = new Map<number, Overhang>();

  const paintCell = (cell: PandocCell, column: number, look: Appearance | undefined): PandocCell => {
    const [, own, , width, blocks] = cell;
    const [first = { t: "Plain", c: [] }] = blocks;
    const isSimple = blocks.length <= 1 && (first.t === "Plain" || first.t === "Para");
    // TeX cannot take a last space back out of a group's colour.
    if (look && isSimple && isSpace(first.c.at(-1))) first.c.pop();
    const declarations = text.paint(blocks, look);
    const alignment = own.t === "AlignDefault" ? (columns[column]?.[0] ?? own) : own;
    const sides = [column === 0 ? EDGE : 1, column + width >= columns.length ? EDGE : 1];
    if (!look) return cell;
    if (isSimple) {
      const fill = look.fill
        ? text.call(command("Cell", look.fill, ...sides, ROOM_ON_THE_LEFT[alignment.t]))
        : "\\leavevmode";
      cell[4] = [{ t: first.t, c: [group([latexInline(fill + declarations), group(first.c)])] }];
    } else {
      declareIn(
        blocks,
        (look.fill ? text.call(command("BlockCell", look.fill, ...sides)) : "") + declarations,
      );
    }
    return cell;
  };

  for (const row of rowsOf(table)) {
    const waiting = row[1].splice(0).reverse();
    for (let column = 0; column < columns.length || waiting.length > 0;) {
      const above = overhangs.get(column);
      if (above) {
        if (above.filled) row[1].push(paintCell(emptyCell(above.columns), column, above.filled));
        if (--above.rows === 0) overhangs.delete(column);
        column += above.columns;
        continue;
      }
      const cell = waiting.pop();
      if (!cell) break;
      const look = looks.get(cell[0]);
      const width = Math.max(cell[3], 1);
      const filled = look?.fill && { fill: look.fill };
      if (cell[2] > 1) overhangs.set(column, { rows: cell[2] - 1, columns: width, filled });
      if (filled) cell[2] = 1;
      row[1].push(paintCell(cell, column, look));
      column += width;
    }
  }
}

function emptyCell(columns: number): PandocCell {
  return [noAttr(), { t: "AlignDefault" }, 1, columns, []];
}
