/* One table environment: which of its rows are the header and the foot, and what its caption is. */

import type { RawTable } from "../../../bridge/raw-tables/raw-table.js";
import { gtSummaryCells, type TexRow } from "./gt-summaries.js";
import { partsOfValue, readTblrKeys, selectedBy, type TblrKey } from "./tblr-keys.js";
import { printOf, rangeOfTex, tabularCells, tblrCells, type TexCell } from "./tex-cells.js";
import type { OwnColor } from "./tex-colors.js";
import { readTexColumns } from "./tex-columns.js";
import { commandOf, spellTex, TexCursor, type TexNode, UnreadableTex } from "./tex-nodes.js";
import { splitTexRows, type TableCommand, type TexField } from "./tex-rows.js";
import { readTexText } from "./tex-text.js";

export interface TexTable extends RawTable {
  rows: TexCell[][];
  caption?: TexCell | undefined;
  /** Cells that repeat another's text, such as a longtable's header on its later pages. */
  copies: TexCopy[];
  /** Where the environment starts. */
  start: number;
}

interface TexCopy extends TexCell {
  original: TexCell;
  isPrinted: boolean;
}

/** The arguments of each environment. The last is its preamble. */
export const TABLE_ENVIRONMENTS: ReadonlyMap<string, string> = new Map([
  ...["tabular", "longtable", "longtable*", "tblr", "talltblr", "longtblr"].map(
    (name) => [name, "om"] as const,
  ),
  ...["tabular*", "tabularx"].map((name) => [name, "mom"] as const),
  ["xltabular", "omm"],
]);
const MOST_HEADER_ROWS = 6;
const NUMBER = /^[-−(<]?\s*(?!(?:19|20)\d\d$)\d*[.,]?\d+\W*$/;

export function readTexTable(environment: TexNode, stripes: OwnColor[], source: string): TexTable {
  const { name, children, start, end } = environment;
  const cursor = new TexCursor(children);
  const args = cursor.take(TABLE_ENVIRONMENTS.get(name) ?? "");
  const preamble = args.at(-1)?.children ?? [];
  const all = splitTexRows(cursor.rest, source.lastIndexOf("\\end", end - 1));
  const afterLast = all.at(-1) ?? [];
  const closing = afterLast.length === 1 && afterLast[0]?.nodes.length === 0 ? all.pop() : undefined;
  // A longtable's caption is a row of its own.
  const captions = all.flatMap(([first]) =>
    commandOf(first?.nodes[0]) === "caption" ? (first?.nodes.splice(0) ?? []) : [],
  );

  const isTblr = name.endsWith("tblr");
  const keys = isTblr ? readTblrKeys(preamble) : [];
  const columns = readTexColumns(isTblr ? tblrPreamble(keys, preamble) : preamble, source);
  const grid = isTblr ? tblrCells(all, columns, keys, source) : tabularCells(all, columns, stripes, source);
  const commandsOf = (fields: TexField[] | undefined): TableCommand[] => fields?.[0]?.commands ?? [];
  const rows = grid.map((cells, index) => ({ cells, commands: commandsOf(all[index]) }));
  const parts = longtableParts([...rows, { cells: [], commands: commandsOf(closing) }]);
  const [head, foot] = [parts.endfirsthead ?? parts.endhead ?? [], parts.endlastfoot ?? parts.endfoot ?? []];
  const body = parts.body ?? [];
  const headerRows = head.some(isFilled) ? head.length : ruledHeader(body, keys) + head.length;
  for (const cell of gtSummaryCells([...head, ...body].slice(headerRows))) cell.isSummary = true;

  const outer = isTblr ? readTblrKeys(args[0]?.children) : [];
  const caption = captionOf(valueOf(outer, "caption")) ?? captionWithin(captions);
  const ordered = [...head, ...body, ...foot].map(({ cells }) => cells);
  // A row with one empty cell is only space, unless a cell spans it.
  const hasRowSpans = grid.flat().some(({ rowSpan = 1 }) => rowSpan > 1);
  const kept = (list: TexCell[][]): TexCell[][] =>
    list.filter((cells) => hasRowSpans || cells.length > 1 || cells.some((cell) => printOf(cell) !== ""));
  const repeated = [
    ...(parts.endfirsthead ? (parts.endhead ?? []) : []),
    ...(parts.endlastfoot ? (parts.endfoot ?? []) : []),
  ];
  const originals = [...head, ...foot].flatMap(({ cells }) => cells);
  const later = captionWithin(captions.slice(1));
  return {
    rows: kept(ordered),
    headerRows: kept(ordered.slice(0, headerRows)).length,
    footerRows: kept(foot.map(({ cells }) => cells)).length,
    caption,
    id: labelWithin(captions) ?? (spellTex(valueOf(outer, "label")).replace(/^none$/, "") || undefined),
    copies: [
      ...repeated
        .flatMap(({ cells }) => cells)
        .flatMap((cell) =>
          copyOf(
            cell,
            originals.filter(({ position }) => position === cell.position),
            true,
          ),
        ),
      ...(later && caption ? copyOf(later, [caption], true) : []),
      ...ordered
        .flat()
        .flatMap((owner) =>
          owner.covered.flatMap((cell) => (printOf(cell) === "" ? [] : copyOf(cell, [owner], false))),
        ),
    ],
    start,
  };
}

/** The first `\caption` among the nodes. A caption that cannot be read does not keep its table from being read. */
export function captionWithin(nodes: readonly TexNode[]): TexCell | undefined {
  const at = nodes.findIndex((node) => commandOf(node) === "caption");
  return at < 0 ? undefined : captionOf(new TexCursor(nodes.slice(at + 1)).take("som")[2]?.children);
}

export function labelWithin(nodes: readonly TexNode[]): string | undefined {
  return /\\label\{([^{}]+)\}/.exec(spellTex(nodes))?.[1];
}

export function captionOf(nodes: readonly TexNode[] = [], read = readTexText): TexCell | undefined {
  try {
    const { pieces } = read(nodes);
    return pieces.length > 0
      ? { ...rangeOfTex(nodes, 0), pieces, position: 0, grounds: [], covered: [] }
      : undefined;
  } catch (error) {
    if (error instanceof UnreadableTex) return undefined;
    throw error;
  }
}

/** A copy may go on after the text that it repeats, as with "(continued)". */
function copyOf(cell: TexCell, originals: readonly TexCell[], isPrinted: boolean): TexCopy[] {
  const printed = ({ pieces }: TexCell): string[] => pieces.map(({ text }) => text);
  const own = printed(cell);
  const isRepeated = (other: TexCell): boolean =>
    (other.pieces.length > 0 || own.length === 0) && printed(other).every((text, at) => text === own[at]);
  const original =
    originals.find((other) => printOf(other) === printOf(cell) && isRepeated(other)) ??
    originals.find(isRepeated);
  return original ? [{ ...cell, original, isPrinted }] : [];
}

function valueOf(keys: readonly TblrKey[], wanted: string): readonly TexNode[] | undefined {
  return partsOfValue(keys.findLast(({ name }) => name === wanted)?.value ?? [])[0];
}

/** A preamble without any key is a list of columns. */
function tblrPreamble(keys: readonly TblrKey[], preamble: readonly TexNode[]): readonly TexNode[] {
  const hasKeys = keys.some(
    ({ name, value }) => /^[a-z]+$/.test(name) && (value.length > 0 || /lines$/.test(name)),
  );
  return hasKeys ? (valueOf(keys, "colspec") ?? []) : preamble;
}

/** The rows by the command that ends their part. */
function longtableParts(rows: readonly TexRow[]): Record<string, TexRow[] | undefined> {
  const parts: Record<string, TexRow[]> = {};
  let open: TexRow[] = [];
  for (const row of rows) {
    for (const { name } of row.commands.filter((command) => command.name.startsWith("end"))) {
      [parts[name], open] = [open, []];
    }
    open.push(row);
  }
  return { ...parts, body: open.slice(0, -1) };
}

function isFilled({ cells }: TexRow): boolean {
  return cells.some((cell) => printOf(cell) !== "");
}

/** The rows above the first rule across the table, unless they look like data above a total. */
function ruledHeader(rows: readonly TexRow[], keys: readonly TblrKey[]): number {
  const declared = Number(spellTex(valueOf(keys, "rowhead")));
  if (declared > 0) return Math.min(declared, rows.length);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const ruled = keys.flatMap(({ name, indexes: [lines = ""], value }) => {
    const parts = partsOfValue(value);
    const isAcross = (): boolean =>
      parts.length < 2 || selectedBy(spellTex(parts.at(-2)), width).length >= width;
    return /^hlines?$/.test(name) && isAcross() ? selectedBy(lines, rows.length + 1) : [];
  });
  const isRule = ({ name, args }: TableCommand): boolean =>
    /^(?:hline|midrule|specialrule)$/.test(name) ||
    (name === "hhline" && /^[^~]*[-=][^~]*$/.test(spellTex(args[0]?.children)));
  const first = rows.findIndex(isFilled);
  const count = rows.findIndex(
    (row, at) => at > first && (ruled.includes(at + 1) || row.commands.some(isRule)),
  );
  const header = rows.slice(0, Math.max(0, count)).filter(isFilled);
  const isData = ({ cells: [label, ...others] }: TexRow, at: number): boolean => {
    const isUnderSpan = header[at - 1]?.cells.some(({ columnSpan = 1 }) => columnSpan > 1) ?? false;
    const numbers = others.map(printOf).filter((text) => NUMBER.test(text));
    if (at === 0) return numbers.length === others.length && numbers.some((text) => text.includes("."));
    const isModelNumbers = numbers[0] === "(1)";
    return !isUnderSpan && !isModelNumbers && numbers.length > 0 && label !== undefined;
  };
  return header.length > MOST_HEADER_ROWS || header.some(isData) ? 0 : Math.max(0, count);
}
