/* tabularray keeps a cell's span, fill and font apart from its text: https://ctan.org/pkg/tabularray */

import { type OwnColor, readTexColor } from "./tex-colors.js";
import { isCharacter, spellTex, type TexNode, UnreadableTex, withoutOuterSpaces } from "./tex-nodes.js";

/** Such as `cell{1}{2}={c=2}{bg=red}`. */
export interface TblrKey {
  name: string;
  indexes: string[];
  value: TexNode[];
}

export interface TblrCell {
  rowSpan: number;
  columnSpan: number;
  fill?: OwnColor;
  hasOwnColor?: boolean;
  font?: string;
  /** The text is handed to a command or set as a formula, so our macros cannot stand in it. */
  isWhole?: boolean;
}

const NO_COLOR = /^(?:[lcrjtmbhf]|-?[\d.].*|guard|\$+)$/;

export function readTblrKeys(nodes: readonly TexNode[] = []): TblrKey[] {
  const entries: TexNode[][] = [[]];
  for (const node of nodes) {
    if (isCharacter(node, ",")) entries.push([]);
    else entries.at(-1)?.push(node);
  }
  return entries.flatMap((entry) => {
    const equals = entry.findIndex((node) => isCharacter(node, "="));
    const head = equals < 0 ? entry : entry.slice(0, equals);
    const name = spellTex(head.filter(({ kind }) => kind !== "group")).trim();
    const indexes = head.filter(({ kind }) => kind === "group").map(({ children }) => spellTex(children));
    return name === ""
      ? []
      : { name, indexes, value: equals < 0 ? [] : withoutOuterSpaces(entry.slice(equals + 1)) };
  });
}

/** The contents of a value's groups, or the value itself if it has no braces. */
export function partsOfValue(value: readonly TexNode[]): (readonly TexNode[])[] {
  const filled = value.filter(({ kind }) => kind !== "space");
  return filled.every(({ kind }) => kind === "group") ? filled.map(({ children }) => children) : [value];
}

/** Which of `count` rows or columns a list such as `1,3-Z` or `odd` selects, from 1. */
export function selectedBy(list: string, count: number): number[] {
  const all = Array.from({ length: count }, (_, index) => index + 1);
  const numberOf = (end: string): number => (/\d/.test(end) ? Number(end) : count - "ZYXWVU".indexOf(end));
  return list.split(",").flatMap((typed) => {
    const part = typed.replace(/\s/g, "");
    if (part === "" || part === "-") return all;
    if (part === "odd" || part === "even") return all.filter((index) => index % 2 === Number(part === "odd"));
    const [, first, last = first] = /^(\d+|[U-Z])(?:-(\d+|[U-Z]))?$/.exec(part) ?? [];
    if (first === undefined || last === undefined) throw new UnreadableTex(`it selects cells by ${part}`);
    return all.slice(numberOf(first) - 1, numberOf(last));
  });
}

/** Applies the keys of a cell's span and of its style. */
export function setTblrCell(
  cell: TblrCell,
  span: readonly TblrKey[],
  style: readonly TblrKey[],
  source: string,
): void {
  for (const { name, value } of span) {
    const count = Number(spellTex(partsOfValue(value)[0]));
    if (!Number.isInteger(count) || count < 1) throw new UnreadableTex("a cell's span is no number");
    cell[name === "r" ? "rowSpan" : "columnSpan"] = count;
  }
  for (const { name, value } of style) {
    const [content = []] = partsOfValue(value);
    if (name === "bg") cell.fill = readTexColor(spellTex(content));
    else if (name === "fg") cell.hasOwnColor = true;
    else if (name === "font") {
      cell.font = content.length > 0 ? source.slice(content[0]?.start, content.at(-1)?.end) : "";
    } else if (/^(?:si|cmd|mode|\$+)$/.test(name)) cell.isWhole = true;
    else if (
      /^(?:preto|appto)$/.test(name) &&
      /[\d-]/.test(spellTex(content).replace(/\\hspace\*?\{.*?\}/g, ""))
    ) {
      throw new UnreadableTex("its settings add text to its cells");
    } else if (value.length === 0 && !NO_COLOR.test(name)) cell.fill = readTexColor(name);
  }
}

/** Applies the keys of a table's preamble, in their order. */
export function setTblrCells(cells: readonly TblrCell[][], keys: readonly TblrKey[], source: string): void {
  const width = Math.max(0, ...cells.map((row) => row.length));
  for (const { name, indexes, value } of keys) {
    if (name === "rowspec") throw new UnreadableTex("it has a rowspec");
    if (!/^(?:cell|row|column)s?$/.test(name)) continue;
    const [rows = "", columns = ""] = name === "column" ? ["", ...indexes] : indexes;
    const [style, span = []] = partsOfValue(value).map(readTblrKeys).reverse();
    const selected = selectedBy(columns, width);
    for (const row of selectedBy(rows, cells.length)) {
      for (const column of selected) {
        const cell = cells[row - 1]?.[column - 1];
        if (cell) setTblrCell(cell, name.startsWith("cell") ? span : [], style ?? [], source);
      }
    }
  }
}
