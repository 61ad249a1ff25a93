/* The cells of a table's rows, with their spans. LaTeX has spans in the cells, and tabularray in its settings. */

import type { Range } from "../../../base/positions.js";
import type { RawCell } from "../../../bridge/raw-tables/raw-table.js";
import { readTblrKeys, setTblrCell, setTblrCells, type TblrCell, type TblrKey } from "./tblr-keys.js";
import { colorOfArguments, type OwnColor } from "./tex-colors.js";
import { readTexColumns, type TexColumn } from "./tex-columns.js";
import {
  commandOf,
  spellTex,
  TexCursor,
  type TexNode,
  UnreadableTex,
  withoutOuterSpaces,
} from "./tex-nodes.js";
import type { TexField } from "./tex-rows.js";
import { readTexText, type TexPiece } from "./tex-text.js";

/** The range is that of the text: within a `\multicolumn`, and after any rule. */
export interface TexCell extends RawCell {
  pieces: readonly TexPiece[];
  /** From 0. */
  position: number;
  /** Missing in tabularray, and for a caption. */
  column?: TexColumn;
  isMulticolumn?: boolean;
  /** Whether the table has no padding on the cell's left, and on its right. */
  isTight?: [boolean, boolean];
  tblr?: TblrCell;
  /** The table's own fills that may be behind the cell. */
  grounds: OwnColor[];
  hasOwnColor?: boolean | undefined;
  /** Whether a macro within the text would break the way that the text is set. */
  isWhole?: boolean | undefined;
  multirow?: number | undefined;
  /** The places that this cell spans. They print nothing. */
  covered: TexCell[];
}

const TOO_WIDE = "a row has more cells than the table has columns";

export function rangeOfTex(nodes: readonly TexNode[], emptyAt: number): Range {
  return { start: nodes[0]?.start ?? emptyAt, end: nodes.at(-1)?.end ?? emptyAt };
}

export function printOf({ pieces }: Pick<TexCell, "pieces">): string {
  return pieces
    .map(({ text }) => text)
    .join("")
    .trim();
}

/** `stripes` are the fills of a `\rowcolors`. */
export function tabularCells(
  rows: readonly TexField[][],
  columns: readonly TexColumn[],
  stripes: OwnColor[],
  source: string,
): TexCell[][] {
  const grid = rows.map((fields) => {
    const rowColor = fields[0]?.commands.findLast(({ name }) => name === "rowcolor");
    let position = 0;
    return fields.map((field): TexCell => {
      const { nodes, range, columnSpan, own } = unwrapped(field, source);
      const column = own ?? columns[position];
      if (!column || position + columnSpan > columns.length) throw new UnreadableTex(TOO_WIDE);
      const isWhole = column.kind === "number";
      const { fill, ...text } = readTexText(nodes, isWhole ? range : undefined);
      const ground = fill ?? (rowColor ? colorOfArguments(rowColor.args) : column.fill);
      const left = position === 0 ? column.before : (columns[position - 1]?.after ?? "");
      const cell: TexCell = {
        ...{ ...range, ...text, position, column, columnSpan, isWhole, covered: [] },
        isMulticolumn: own !== undefined,
        isTight: [left.includes("@"), column.after.includes("@")],
        grounds: ground ? [ground] : stripes,
        hasOwnColor: column.hasOwnColor,
      };
      position += columnSpan;
      return cell;
    });
  });
  return joinMultirows(grid);
}

function unwrapped(
  field: TexField,
  source: string,
): { nodes: TexNode[]; range: Range; columnSpan: number; own?: TexColumn } {
  if (commandOf(field.nodes[0]) !== "multicolumn") {
    return { nodes: field.nodes, range: rangeOfTex(field.nodes, field.start), columnSpan: 1 };
  }
  const cursor = new TexCursor(field.nodes.slice(1));
  const [count, preamble, content] = cursor.take("mmm");
  const [own] = readTexColumns(preamble?.children ?? [], source);
  const columnSpan = Number(spellTex(count?.children));
  if (
    !own ||
    !content ||
    source[content.start] !== "{" ||
    !(columnSpan >= 1) ||
    printOf(readTexText(cursor.rest)) !== ""
  ) {
    throw new UnreadableTex("a \\multicolumn is not the whole of its cell");
  }
  const nodes = withoutOuterSpaces(content.children);
  return { nodes, range: rangeOfTex(nodes, content.end - 1), columnSpan, own };
}

/** A `\multirow` spans only empty cells. It moves to the first of its rows, as in HTML. */
function joinMultirows(grid: TexCell[][]): TexCell[][] {
  for (const [index, row] of grid.entries()) {
    for (const cell of row.filter(
      ({ multirow = 1, covered }) => Math.abs(multirow) > 1 && covered.length === 0,
    )) {
      const count = Math.round(cell.multirow ?? 1);
      const first = count < 0 ? Math.max(0, index + count + 1) : index;
      const spanned = grid.slice(first, count < 0 ? index + 1 : index + count);
      const places = spanned.flatMap((cells) =>
        cells.filter(
          ({ position, columnSpan }) => position === cell.position && columnSpan === cell.columnSpan,
        ),
      );
      const others = places.filter((place) => place !== cell);
      if (places.length < spanned.length || others.some((place) => printOf(place) !== "")) continue;
      Object.assign(cell, { rowSpan: places.length, covered: others });
      for (const [at, cells] of spanned.entries()) {
        cells.splice(cells.indexOf(places[at] ?? cell), 1, ...(at === 0 ? [cell] : []));
      }
    }
  }
  return grid;
}

export function tblrCells(
  rows: readonly TexField[][],
  columns: readonly TexColumn[],
  keys: readonly TblrKey[],
  source: string,
): TexCell[][] {
  if (columns.length > 0 && rows.some((row) => row.length > columns.length)) {
    throw new UnreadableTex(TOO_WIDE);
  }
  const settings = rows.map((row) =>
    row.map((_, position) => {
      const cell: TblrCell = { rowSpan: 1, columnSpan: 1, isWhole: columns[position]?.kind === "number" };
      setTblrCell(cell, [], readTblrKeys(columns[position]?.keys), source);
      return cell;
    }),
  );
  setTblrCells(settings, keys, source);
  const owners = new Map<string, TexCell>();
  return rows.map((fields, row) =>
    fields.flatMap(({ commands, nodes, start }, position) => {
      const all = settings[row] ?? [];
      const tblr = all[position] ?? { rowSpan: 1, columnSpan: 1 };
      for (const { name, args } of commands) {
        const [span = [], style = []] = args.map((argument) => readTblrKeys(argument?.children));
        if (name === "SetCell") setTblrCell(tblr, span, style, source);
        for (const each of name === "SetRow" ? all : []) setTblrCell(each, [], style, source);
      }
      const range = rangeOfTex(nodes, start);
      const { rowSpan, columnSpan, fill, hasOwnColor, isWhole } = tblr;
      const { pieces, isIndented } = readTexText(nodes, isWhole ? range : undefined);
      const cell: TexCell = {
        ...{ ...range, pieces, isIndented, position, tblr, rowSpan, columnSpan, hasOwnColor, isWhole },
        grounds: fill ? [fill] : [],
        covered: [],
      };
      const owner = owners.get(`${row},${position}`);
      owner?.covered.push(cell);
      if (owner) return [];
      for (let down = 0; down < Math.min(rowSpan, rows.length); down++) {
        for (let across = 0; across < Math.min(columnSpan, fields.length); across++) {
          owners.set(`${row + down},${position + across}`, cell);
        }
      }
      return [cell];
    }),
  );
}
