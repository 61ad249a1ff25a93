/* Tables in raw OpenXML, as gt and flextable write them for themselves and for gtsummary, huxtable and table1. */

import type { RawCell, RawTable } from "../../../bridge/raw-tables/raw-table.js";
import { type Edit, removal } from "../../../page/edits.js";
import type { TableAdapter, TableAnswers } from "../../documents/table-adapter.js";
import { piecesOf } from "./cell-runs.js";
import { cellEdits, type ScannedCell } from "./splice-cell.js";
import { type MergedCell, shownChildren, wordGridOf } from "./word-grid.js";
import { elementsWithin, parseXml, propertyOf, type XmlElement } from "./xml-tree.js";

interface ScannedTable extends RawTable {
  element: XmlElement;
  rows: ScannedCell[][];
  caption: ScannedCell | undefined;
}

export const scanWordTables: TableAdapter = (xml) => {
  const outermost = parseXml(xml);
  const blocks = shownChildren({ children: outermost });
  const tables: ScannedTable[] = [];
  const unread: string[] = [];
  for (const [index, block] of blocks.entries()) {
    if (!elementsWithin(block).some(isTable)) continue;
    const read = isTable(block) ? scanTable(block, captionOf(blocks, index)) : `it stands in <${block.name}>`;
    if (typeof read === "string") unread.push(read);
    else tables.push(read);
  }
  return { tables, unread, splice: (answers) => tables.flatMap((table) => tableEdits(xml, table, answers)) };
};

function isTable({ name }: XmlElement): boolean {
  return name === "w:tbl";
}

/** The table, or else why it cannot be read. */
function scanTable(element: XmlElement, captionLines: XmlElement[]): ScannedTable | string {
  const grid = wordGridOf(element);
  if (typeof grid === "string") return grid;
  const content = grid.flatMap(({ cells }) => cells.flatMap(({ parts }) => shownChildren(parts[0])));
  if (content.flatMap(elementsWithin).some(isTable)) return "a cell holds another table";
  const stranger = content.find(({ name }) => name !== "w:p");
  if (stranger) return `a cell holds <${stranger.name}>`;

  const leastIndent = grid.reduce(
    (least, { cells }) => Math.min(least, indentOf(cells[0]) ?? least),
    Infinity,
  );
  const rows = grid.map(({ cells }) =>
    cells.map((cell, index): ScannedCell => {
      const { parts, columnSpan, rowSpan } = cell;
      const isIndented = index === 0 && (indentOf(cell) ?? 0) > leastIndent;
      return {
        ...textIn(shownChildren(parts[0])),
        ...rangeOf(parts[0]),
        parts,
        columnSpan,
        rowSpan,
        isIndented,
        isSummary: hasSummaryMargin(parts[0]),
      };
    }),
  );
  const headerRows = grid.filter(({ isHeader }) => isHeader).length;
  // HTML ends a span with its section, which would move the cells below.
  const isCrossed = grid
    .slice(0, headerRows)
    .some(({ cells }, row) => cells.some(({ rowSpan }) => row + rowSpan > headerRows));
  const [first] = captionLines;
  const caption = first && { ...textIn(captionLines), ...rangeOf(first, captionLines.at(-1)), parts: [] };
  const legendAt = Math.max(element.end, caption?.end ?? 0);
  // Word does not show the text of a cell that is merged into another.
  const copies = rows.flat().flatMap(({ parts }) => parts.slice(1));
  return { element, copies, rows, headerRows: isCrossed ? 0 : headerRows, caption, legendAt };
}

function rangeOf(first: XmlElement, last = first): Pick<RawCell, "start" | "end"> {
  return { start: first.start, end: last.end };
}

function textIn(paragraphs: XmlElement[]): Pick<ScannedCell, "paragraphs" | "sources" | "pieces"> {
  const sources = piecesOf(paragraphs);
  return { paragraphs, sources, pieces: [...sources.keys()] };
}

/** gt gives the cells of its summary rows, and no others, this one margin. */
function hasSummaryMargin(cell: XmlElement): boolean {
  const [margin, ...others] = propertyOf(cell, "tcMar")?.children ?? [];
  return margin?.name === "w:top" && margin.attributes["w:w"] === "50" && others.length === 0;
}

/** In twentieths of a point. flextable writes a cell's padding as an indent, so every cell has some. */
function indentOf(cell: MergedCell | undefined): number | undefined {
  const [paragraph] = cell ? shownChildren(cell.parts[0]) : [];
  const { attributes = {} } = (paragraph && propertyOf(paragraph, "ind")) ?? {};
  return paragraph && (Number(attributes["w:left"] ?? attributes["w:start"]) || 0);
}

/** The paragraphs in a caption's style just before the table, or else those that end the raw text. */
function captionOf(blocks: readonly XmlElement[], table: number): XmlElement[] {
  const isCaption = (block: XmlElement): boolean =>
    block.isWhole && /caption/i.test(propertyOf(block, "pStyle")?.attributes["w:val"] ?? "");
  const [before, after] = [blocks.slice(0, table), blocks.slice(table + 1)];
  const above = before.slice(before.findLastIndex((block) => !isCaption(block)) + 1);
  return above.length === 0 && after.every(isCaption) ? after : above;
}

function tableEdits(xml: string, { element, rows, caption }: ScannedTable, answers: TableAnswers): Edit[] {
  const editsOf = (cell: ScannedCell): Edit[] => cellEdits(xml, cell, element, answers);
  const cells = rows.flat();
  const isDropped = cells.length > 0 && cells.every((cell) => answers.answerOf(cell)?.isDropped);
  return [...(caption ? editsOf(caption) : []), ...(isDropped ? [removal(element)] : cells.flatMap(editsOf))];
}
