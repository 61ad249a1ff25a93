import { getOrAdd } from "../../../base/collections.js";
import { isElement, isText, walk } from "../../../page/tree.js";
import type { Cell, Row } from "./grid.js";
import type { Table } from "./table.js";
import { isQuantity } from "./values.js";

/** Rows that belong together. */
export interface RowGroup {
  name: string;
  rows: Row[];
}

/** The name of the group that starts at a row, or `undefined` where the row continues a group. */
type StartOf = (row: Row, index: number) => string | undefined;

const NAMES_VARIABLES = /^(?:characteristics?|variables?)?$/i;
const INDENT_STYLE = /(?:padding-left|margin-left|text-indent)\s*:\s*([\d.]+)(r?em)?/gi;
const PIXELS_PER_EM = 16;

/** The groups that a table's layout shows: by headings, or else by its first column, or else by its `tbody`s. */
export function rowGroupsOf(table: Table): RowGroup[] {
  for (const find of [byHeadings, byFirstColumn, bySections]) {
    const startOf = find(table);
    const groups: RowGroup[] = [];
    let hasStart = false;
    for (const [index, row] of table.rows.entries()) {
      const name = startOf(row, index);
      hasStart ||= name !== undefined;
      if (name !== undefined || index === 0) groups.push({ name: name ?? "", rows: [] });
      groups.at(-1)?.rows.push(row);
    }
    if (hasStart) return groups;
  }
  return [];
}

function byHeadings(table: Table): StartOf {
  const { banners } = table;
  const indents = table.rows.map(({ slots }) => indentOf(table, slots[0]));
  return (row, index) => {
    const [above = 0, own = 0, below = 0] = [indents[index - 1], indents[index], indents[index + 1]];
    const banner = banners.get(row);
    if (banner !== undefined) return banner;
    const next = table.rows[index + 1];
    const label = textAt(table, row, 0);
    if (label === "" || !next) return label !== "" && index > 0 && own < above ? "" : undefined;
    if (
      (below > own && !banners.has(next) && textAt(table, next, 0) !== "") ||
      isTitle(table, index, indents)
    ) {
      return label;
    }
    // An indented group ends with its indent.
    return index > 0 && own < above ? "" : undefined;
  };
}

/** A label with nothing beside it. Among indented rows, such a row is a level without figures. */
function isTitle(table: Table, index: number, indents: readonly number[]): boolean {
  const isIndented = (indents[index] ?? 0) > (indents[0] ?? 0);
  const isAlone = (row: Row | undefined): boolean =>
    row !== undefined &&
    textAt(table, row, 0) !== "" &&
    row.own.slice(1).every((cell) => table.contentOf(cell).text === "");
  return table.columnCount > 1 && !isIndented && isAlone(table.rows[index]);
}

/** A group's name spans its rows, or stands only in the first. An empty label beside a spread makes no group. */
function byFirstColumn(table: Table): StartOf {
  const isContinued = (row: Row, index: number): boolean => {
    const isUnnamed = row.own[0]?.column !== 0 || textAt(table, row, 0) === "";
    return index > 0 && isUnnamed && row.own.some((cell) => isQuantity(table.valueOf(cell)));
  };
  const hasGroups = table.rows.some(isContinued);
  return (row) => (hasGroups && row.own[0]?.column === 0 && textAt(table, row, 0)) || undefined;
}

function bySections({ rows }: Table): StartOf {
  const sectionOf = (row: Row | undefined): unknown => row?.own[0]?.scanned.parent?.parent;
  return (row, index) => (index > 0 && sectionOf(row) !== sectionOf(rows[index - 1]) ? "" : undefined);
}

/** The rows that have the same values in `columns`. */
export function groupsByValue(table: Table, columns: readonly number[]): RowGroup[] {
  const keys = columns.map((column) => keysOf(table, column));
  const groups = new Map<string, RowGroup>();
  table.rows.forEach((row, index) => {
    const values = keys.map((each) => each[index]);
    getOrAdd(groups, values.join("\0"), (): RowGroup => ({ name: values.join(" "), rows: [] })).rows.push(
      row,
    );
  });
  return [...groups.values()];
}

/** Where no value is repeated in the next row, an empty cell means "as above". Otherwise it is a value of its own. */
function keysOf(table: Table, column: number): string[] {
  const cells = table.rows.map(({ slots }) => slots[column]);
  const texts = table.rows.map((row) => textAt(table, row, column));
  const isRepeated = texts.some(
    (text, index) => text !== "" && text === texts[index - 1] && cells[index] !== cells[index - 1],
  );
  let last = "";
  return isRepeated ? texts : texts.map((text) => (last = text || last));
}

/** Whether the first column lists variables with their levels under them, so that a `6` there is a label. */
export function listsLevels(table: Table): boolean {
  const { rows } = table;
  const namesVariables = NAMES_VARIABLES.test(table.labels.textsOf(0).at(-1) ?? "");
  return rows.some((row, index) => {
    const [cell, level] = [row.slots[0], rows[index + 1]?.slots[0]];
    if (!cell || !level || table.valueOf(cell).kind !== "text") return false;
    const isNext = rows[index + 1]?.index === row.index + 1;
    return (
      isNext &&
      (indentOf(table, level) > indentOf(table, cell) || (namesVariables && isTitle(table, index, [])))
    );
  });
}

function textAt(table: Table, { slots }: Row, column: number): string {
  const cell = slots[column];
  return cell ? table.contentOf(cell).text : "";
}

/** Roughly in pixels: from styles, from gt's classes, and from the fixed spaces that the text starts with. */
function indentOf(table: Table, cell: Cell | undefined): number {
  if (!cell) return 0;
  let indent = 0;
  let isAtText = false;
  const addStyles = ({ style = "", class: classes = "" }: Record<string, string>): void => {
    for (const [, length, em] of style.matchAll(INDENT_STYLE)) {
      indent += Number(length) * (em ? PIXELS_PER_EM : 1);
    }
    indent += Number(/\bgt_indent_(\d)/.exec(classes)?.[1] ?? 0) * PIXELS_PER_EM;
  };
  const element = table.nodesOf(cell);
  addStyles(element.attribs);
  walk(element, (node) => {
    if (isAtText) return false;
    if (isElement(node) && node !== element) addStyles(node.attribs);
    if (isText(node)) {
      const [spaces = ""] = /^\s*/.exec(node.data) ?? [];
      indent += (spaces.replace(/[ \t\r\n]/g, "").length * PIXELS_PER_EM) / 4;
      isAtText = spaces !== node.data;
    }
    return isElement(node);
  });
  return indent;
}
