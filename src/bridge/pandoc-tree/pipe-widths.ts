// A pipe table with a line longer than `--columns` gets the page's full width, and Pandoc counts the markers too:
// https://pandoc.org/MANUAL.html#extension-pipe_tables

import { type Block, nodesWithin, type PandocTable, rowsOf } from "./pandoc-nodes.js";

/** A pipe table's source. */
interface TypedTable {
  /** The length of each column's rule, which is its share of the page's width. */
  rules: number[];
  rows: string[][];
}

/** A table as Pandoc read it, and the same table without its markers and hashtags. */
export interface TablePair {
  marked: PandocTable;
  unmarked: PandocTable;
}

const RULE = /^\|?\s*:?-+:?\s*(?:[|+]\s*:?-+:?\s*)*\|?$/;
const CELL = /(?:\\.|`[^`]*`|\$[^\s$|](?:[^$]*[^\s$])?\$(?!\d)|[^|])*\|/g;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303F\uFF01-\uFF60]/gu;
/** What knitr and formatters put around a column's longest cell. */
const PADDING = 2;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);
const widthOf = (text: string): number => Array.from(text.replace(/\p{M}/gu, "").replace(WIDE, "  ")).length;

export function hasFullWidth([, , columns]: PandocTable): boolean {
  return Math.abs(sum(columns.map(([, width]) => (width.t === "ColWidth" ? width.c : 0))) - 1) < 1e-6;
}

/** Gives each table the widths that its source would have without the tags, in place. */
export function restorePipeWidths(tables: readonly TablePair[], source: string, limit: number): void {
  const candidates = typedTablesIn(source).filter((typed) => isTooLong(typed, limit));
  for (const { marked, unmarked } of tables) {
    const at = candidates.findIndex((typed) => isSourceOf(typed, marked));
    const [typed] = at < 0 ? [] : candidates.splice(at, 1);
    if (!typed) continue;
    const [before, after] = [textsOf(marked, typed), textsOf(unmarked, typed)];
    const bare = withoutTags(typed, (row, column) =>
      Math.max(0, (before[row]?.[column]?.length ?? 0) - (after[row]?.[column]?.length ?? 0)),
    );
    const isWide = isTooLong(bare, limit);
    for (const [index, column] of marked[2].entries()) {
      const share = (bare.rules[index] ?? 0) / sum(bare.rules);
      column[1] = isWide ? { t: "ColWidth", c: share } : { t: "ColWidthDefault" };
    }
  }
}

function typedTablesIn(source: string): TypedTable[] {
  const lines = source.split(/\r\n?|\n/).map((line) => line.replace(/^[\s>]+/, "").trimEnd());
  return lines.flatMap((line, at) => {
    if (!line.includes("|") || !RULE.test(line)) return [];
    const rules = (line.match(/:?-+:?/g) ?? []).map(({ length }) => length);
    let end = at + 1;
    while (lines[end]?.includes("|")) end++;
    const rows = [lines[at - 1] ?? "", ...lines.slice(at + 1, end)].map((row) =>
      (row.replace(/^\|/, "").replace(/\|?$/, "|").match(CELL) ?? [])
        .slice(0, rules.length)
        .map((cell) => cell.slice(0, -1)),
    );
    return { rules, rows };
  });
}

function isTooLong({ rules, rows }: TypedTable, limit: number): boolean {
  const bars = rules.length + 1;
  return [rules, ...rows.map((row) => row.map(widthOf))].some((widths) => sum(widths) + bars > limit);
}

/** Tables that are alike in shape differ in where their tags are. */
function isSourceOf(typed: TypedTable, table: PandocTable): boolean {
  const { rules, rows } = typed;
  const hasShares = table[2].every(
    ([, width], at) => width.t === "ColWidth" && Math.abs(width.c - (rules[at] ?? 0) / sum(rules)) < 1e-6,
  );
  if (!hasShares) return false;
  const texts = textsOf(table, typed);
  const hasTags = (text: string, cell = ""): boolean =>
    (text.match(/(?<=^|[\s{<])[#.][a-z]+/gi) ?? []).every((tag) => cell.includes(tag));
  return (
    texts.length === rows.length &&
    texts.every((row, at) => row.every((text, column) => hasTags(text, rows[at]?.[column])))
  );
}

/** The words of each cell, in the source's rows. Pandoc may leave an empty header out. */
function textsOf(table: PandocTable, { rows }: TypedTable): string[][] {
  const texts = rowsOf(table).map(([, cells]) => cells.map(([, , , , blocks]) => wordsOf(blocks)));
  return texts.length === rows.length - 1 && rows[0]?.join("").trim() === "" ? [[], ...texts] : texts;
}

/** A note's text is not on the table's line. */
function wordsOf(blocks: Block[]): string {
  const nodes = nodesWithin(blocks);
  const inNotes = new Set(nodes.flatMap((node) => (node.t === "Note" ? nodesWithin(node.c) : [])));
  return nodes
    .filter((node) => !inNotes.has(node))
    .map((node) => (node.t === "Str" ? node.c : node.t === "Space" ? " " : ""))
    .join("");
}

/** Only the lengths of the result count. A column that was padded to fit a tag gets narrower as a whole. */
function withoutTags(typed: TypedTable, tagLength: (row: number, column: number) => number): TypedTable {
  const rows = typed.rows.map((row) => row.map(() => ""));
  const rules = typed.rules.map((rule, column) => {
    const cells = typed.rows.map((row) => row[column] ?? "");
    const widths = cells.map(widthOf);
    const longest = (cut: (row: number) => number): number =>
      cells.reduce((most, cell, row) => Math.max(most, widthOf(cell.trim()) - cut(row)), 0);
    const [marked, unmarked] = [longest(() => 0), longest((row) => tagLength(row, column))];
    const isPadded =
      rule >= marked && widths.every((width) => width === widths[0] && width - marked <= PADDING);
    for (const [at, row] of rows.entries()) {
      const cut = isPadded ? marked - unmarked : tagLength(at, column);
      row[column] = " ".repeat(Math.max(0, (widths[at] ?? 0) - cut));
    }
    return isPadded ? rule - (marked - unmarked) : rule;
  });
  return { rules, rows };
}
