import type { Alignment, PandocCell, PandocColumn } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Rgba } from "../../styling/color/rgba.js";
import { HIDE, property, openXmlBlock, openXmlInline, shading, SHOW, wordColor } from "./xml.js";

const JUSTIFICATIONS: Record<Alignment["t"], string | undefined> = {
  AlignLeft: "left",
  AlignRight: "right",
  AlignCenter: "center",
  AlignDefault: undefined,
};
/** The usual margins of a cell, and the spacing of Pandoc's paragraphs in it, in points. */
const MARGINS = { top: 1, left: 5, bottom: 1, right: 5 };

/**
 * Fills the paragraph of a table's first cell, if that is all it holds. The cell's own properties follow the
 * table's, which depend on Pandoc's version and options, and so cannot be written again.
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
  if (paragraph.c.some((node) => node.t === "Math" && node.c[0].t === "DisplayMath")) return false;
  // Word carries a paragraph's fill out to its borders, which do not show in the same colour.
  const borders = Object.entries(MARGINS).map(
    ([side, points]) =>
      `<w:${side} w:val="single" w:sz="4" w:space="${String(points)}" w:color="${wordColor(fill)}"/>`,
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
