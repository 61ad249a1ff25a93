// Cell fills. The markup follows ECMA-376 Part 1, 17.4 "Tables": tcPr, gridSpan, vMerge, tblHeader and shd.

import type {
  Alignment,
  Block,
  PandocCell,
  PandocColumn,
  PandocTable,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Rgba } from "../../styling/color/rgba.js";
import { type GridPlace, placeCells } from "../documents/cell-grid.js";
import { isDisplayMaths } from "./display-maths.js";
import { HIDE, openXmlBlock, openXmlInline, property, shading, SHOW, wordColor } from "./xml.js";

/** One `w:tc`, as Pandoc writes it. */
type WordCell = GridPlace & { isInHead: boolean };

const JUSTIFICATIONS: Record<Alignment["t"], string | undefined> = {
  AlignLeft: "left",
  AlignRight: "right",
  AlignCenter: "center",
  AlignDefault: undefined,
};
/** The usual margins of a cell, and the spacing of Pandoc's paragraphs in it, in points. */
const MARGINS = { top: 1, left: 5, bottom: 1, right: 5 };

/** In the order of writing. Nothing if the cells do not fit the columns, since Pandoc then rearranges the cells. */
export function wordCellsOf([, , columns, [, head], bodies, [, foot]]: PandocTable): WordCell[] | undefined {
  const parts = [head, ...bodies.map(([, , ownHead, rows]) => [...ownHead, ...rows]), foot];
  const placed = parts.map((rows) => placeCells(rows, columns.length));
  if (!placed.every(({ isRegular }) => isRegular)) return undefined;
  return placed.flatMap(({ grid }, part) => grid.flat().map((place) => ({ ...place, isInHead: part === 0 })));
}

/**
 * Pandoc starts each cell with properties that a filter cannot add to, and a second set is invalid. So the
 * markup between a filled cell's content and that of the cell before is hidden, and written again with the fill.
 * The table's first cell has no cell before it, and is left to `fillCorner`.
 */
export function fillWordCells(places: readonly WordCell[], fills: ReadonlyMap<PandocCell, Rgba>): void {
  let previous: PandocCell | undefined;
  let boundary = "";
  for (const place of places) {
    const { cell, rowsAbove } = place;
    boundary += boundaryBefore(place, fills.get(cell));
    if (rowsAbove > 0) {
      boundary += "<w:p/>";
      continue;
    }
    if (previous && fills.has(cell)) {
      contentOf(previous).push(openXmlBlock(HIDE));
      contentOf(cell).unshift(openXmlBlock(SHOW + boundary));
    }
    previous = cell;
    boundary = "";
  }
}

function boundaryBefore({ cell, column, rowsAbove, isInHead }: WordCell, fill: Rgba | undefined): string {
  const [, , rowSpan, columnSpan] = cell;
  const row = `</w:tr><w:tr>${isInHead ? "<w:trPr><w:tblHeader/></w:trPr>" : ""}`;
  const properties = [
    columnSpan > 1 ? property("gridSpan", columnSpan) : "",
    rowSpan > 1 ? property("vMerge", rowsAbove > 0 ? "continue" : "restart") : "",
    shading(fill),
  ];
  return `</w:tc>${column === 0 ? row : ""}<w:tc><w:tcPr>${properties.join("")}</w:tcPr>`;
}

/** Word needs a cell to end in a paragraph, and the paragraph that Pandoc would add might be hidden. */
function contentOf([, , , , blocks]: PandocCell): Block[] {
  if (!endsInParagraph(blocks)) blocks.push({ t: "Plain", c: [{ t: "Str", c: "" }] });
  return blocks;
}

function endsInParagraph(blocks: readonly Block[] = []): boolean {
  const last = blocks.findLast((block) => block.t !== "RawBlock" || block.c[0] === "openxml");
  if (last?.t === "BlockQuote") return endsInParagraph(last.c);
  if (last?.t === "Div") return endsInParagraph(last.c[1]);
  if (last?.t === "BulletList") return endsInParagraph(last.c.at(-1));
  if (last?.t === "OrderedList") return endsInParagraph(last.c[1].at(-1));
  if (last?.t === "Plain" || last?.t === "Para" || last?.t === "LineBlock") return last.c.length > 0;
  return last?.t === "CodeBlock" || last?.t === "Header" || last?.t === "HorizontalRule";
}

/**
 * Fills the paragraph of a table's first cell, and returns false if the cell holds anything else. The markup
 * before this cell cannot be written again: the table's properties there vary with Pandoc's version and options.
 */
export function fillCorner(
  cell: PandocCell,
  column: PandocColumn | undefined,
  fill: Rgba,
  isRightToLeft: boolean,
): boolean {
  const [, alignment, , , blocks] = cell;
  const [paragraph = { t: "Plain", c: [] }, ...others] = blocks;
  if (paragraph.t !== "Plain" || others.length > 0) return false;
  // Pandoc gives display maths a paragraph of its own.
  if (paragraph.c.some(isDisplayMaths)) return false;
  // Word carries a paragraph's fill out to its borders, so borders in the fill's colour cover the cell's margins.
  const borders = Object.entries(MARGINS).map(
    ([side, points]) =>
      `<w:${side} w:val="single" w:sz="4" w:space="${points}" w:color="${wordColor(fill)}"/>`,
  );
  const properties = [
    property("pStyle", "Compact"),
    `<w:pBdr>${borders.join("")}</w:pBdr>`,
    shading(fill),
    isRightToLeft ? "<w:bidi/>" : "",
    '<w:spacing w:before="0" w:after="0"/>',
    property("jc", JUSTIFICATIONS[alignment.t] ?? (column && JUSTIFICATIONS[column[0].t])),
  ];
  const start = openXmlInline(`${SHOW}<w:p><w:pPr>${properties.join("")}</w:pPr>`);
  cell[4] = [openXmlBlock(HIDE), { t: "Plain", c: [start, ...paragraph.c] }];
  return true;
}
