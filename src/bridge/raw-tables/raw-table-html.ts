import { escapeHtml } from "../../page/text.js";
import type { Attributes } from "../numbered-html.js";
import type { RawCell, RawPiece, RawTable } from "./raw-table.js";

/** Writes a numbered element, for a cell or a table. */
type WriteElement = (name: string, part: RawCell | RawTable, content: string, others: Attributes) => string;

export interface WrittenCell {
  html: string;
  /** The offset in `html` of each UTF-16 unit of the pieces. */
  places: number[];
}

export function writeRawTable(table: RawTable, element: WriteElement): string {
  const { rows, headerRows, footerRows = 0, caption, id } = table;
  const cell = (name: string, part: RawCell): string => {
    const { rowSpan = 1, columnSpan = 1, isIndented, isSummary } = part;
    return element(name, part, writeRawCell(part).html, {
      ...(rowSpan > 1 && { rowspan: String(rowSpan) }),
      ...(columnSpan > 1 && { colspan: String(columnSpan) }),
      ...(isIndented && { style: "padding-left: 2em" }),
      ...(isSummary && { class: "gt_summary_row" }),
    });
  };
  if (table.isFigure && caption) return cell("figcaption", caption);
  const section = (name: string, start: number, end: number): string => {
    const cells = (row: readonly RawCell[]): string[] =>
      row.map((part) => cell(name === "thead" ? "th" : "td", part));
    const html = rows.slice(start, end).map((row) => `<tr>${cells(row).join("")}</tr>`);
    return html.length > 0 ? `<${name}>${html.join("")}</${name}>` : "";
  };
  const footer = rows.length - footerRows;
  const parts = [
    caption ? cell("caption", caption) : "",
    section("thead", 0, headerRows),
    section("tbody", headerRows, footer),
    section("tfoot", footer, rows.length),
  ];
  return element("table", table, parts.join(""), id === undefined ? {} : { id });
}

/** Neighbouring pieces of one style become one text, so that the core reads a hashtag or a number across them. */
export function writeRawCell({ pieces }: RawCell): WrittenCell {
  let html = "";
  let open: string[] = [];
  const places: number[] = [];
  const changeTo = (names: string[]): void => {
    const differing = open.findIndex((name, at) => name !== names[at]);
    const shared = differing < 0 ? open.length : differing;
    for (const name of open.slice(shared).reverse()) html += `</${name}>`;
    for (const name of names.slice(shared)) html += `<${name}>`;
    open = names;
  };
  for (const piece of pieces) {
    if (piece.text !== "") changeTo(elementsOf(piece));
    for (const unit of piece.text.split("")) {
      if (unit === "\n") html += "<br>";
      places.push(html.length);
      html += escapeHtml(unit);
    }
  }
  changeTo([]);
  return { html, places };
}

function elementsOf({ isBold, isStruck, script, isSealed }: RawPiece): string[] {
  return [isBold && "b", isStruck && "s", script, isSealed && "code"].filter(
    (name) => typeof name === "string",
  );
}
