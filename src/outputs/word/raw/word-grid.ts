// Where the cells of a `w:tbl` lie. ECMA-376 Part 1, 17.4 "Tables": gridSpan, hMerge, vMerge, gridBefore, tblHeader.

import { childNamed, hasToggle, propertyOf, type XmlElement } from "./xml-tree.js";

export interface MergedCell {
  /** The `w:tc` whose content shows, and then those that are merged into it. */
  parts: [XmlElement, ...XmlElement[]];
  columnSpan: number;
  rowSpan: number;
}

export interface WordGridRow {
  isHeader: boolean;
  /** The cells that start in this row. */
  cells: MergedCell[];
}

/** Content controls and custom XML may stand around rows, cells, paragraphs and runs, and do not show. */
const WRAPPER = /^w:(?:sdt|sdtContent|customXml)$/;
const UNSEEN =
  /^w:(?:\w+Pr|tblPrEx|tblGrid|proofErr|(?:bookmark|perm|commentRange|move(?:From|To)Range)(?:Start|End))$/;
/** Word has at most 63 columns. */
const SPAN = /^\s*[1-9]\d?\s*$/;
const UNCLEAR_SPAN = "its merged cells do not fit together";

/** The children that a reader sees. */
export function shownChildren({ children }: Pick<XmlElement, "children">): XmlElement[] {
  return children.flatMap((child) =>
    WRAPPER.test(child.name) ? shownChildren(child) : UNSEEN.test(child.name) ? [] : [child],
  );
}

/** The table's rows, or else why the places of its cells are uncertain. */
export function wordGridOf(table: XmlElement): WordGridRow[] | string {
  if (!table.isWhole) return "its tags do not pair up";
  const width = childNamed(table, "w:tblGrid")?.children.length ?? 0;
  const rows: WordGridRow[] = [];
  let above = new Map<number, MergedCell>();
  for (const row of shownChildren(table)) {
    const parts = shownChildren(row);
    const stranger = row.name === "w:tr" ? parts.find(({ name }) => name !== "w:tc") : row;
    if (stranger) return `<${stranger.name}> stands among its cells`;
    if (Number(propertyOf(row, "gridBefore")?.attributes["w:val"] ?? 0) !== 0) {
      return "a row does not start in the first column";
    }
    if (propertyOf(row, "del") ?? parts.find((part) => propertyOf(part, "cellDel"))) {
      return "a row or cell is a tracked deletion";
    }
    const across = joinAcross(parts);
    if (!across) return UNCLEAR_SPAN;

    const cells: MergedCell[] = [];
    const merging = new Map<number, MergedCell>();
    let column = 0;
    for (const cell of across) {
      const merge = mergeOf(cell.parts[0], "vMerge");
      const top = above.get(column);
      if (merge !== "continue") cells.push(cell);
      else if (top?.columnSpan !== cell.columnSpan) return UNCLEAR_SPAN;
      else {
        top.rowSpan++;
        top.parts.push(...cell.parts);
      }
      if (merge) merging.set(column, merge === "continue" && top ? top : cell);
      column += cell.columnSpan;
    }
    if (width > 0 && column > width) return "a row has more cells than the table has columns";
    above = merging;
    // Word repeats only the header rows at the very top.
    rows.push({ cells, isHeader: hasToggle(row, "tblHeader") && (rows.at(-1)?.isHeader ?? true) });
  }
  return rows;
}

function joinAcross(parts: readonly XmlElement[]): MergedCell[] | undefined {
  const cells: MergedCell[] = [];
  for (const part of parts) {
    const span = propertyOf(part, "gridSpan")?.attributes["w:val"] ?? "1";
    const last = cells.at(-1);
    if (!SPAN.test(span)) return undefined;
    if (mergeOf(part, "hMerge") !== "continue") {
      cells.push({ parts: [part], columnSpan: Number(span), rowSpan: 1 });
    } else if (!last || !mergeOf(last.parts[0], "hMerge")) return undefined;
    else {
      last.columnSpan += Number(span);
      last.parts.push(part);
    }
  }
  return cells;
}

function mergeOf(cell: XmlElement, direction: "hMerge" | "vMerge"): string | undefined {
  const merge = propertyOf(cell, direction);
  return merge && (merge.attributes["w:val"] ?? "continue");
}
