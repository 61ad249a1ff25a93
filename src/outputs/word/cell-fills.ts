import type { Block, PandocCell } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Rgba } from "../../styling/color/rgba.js";
import type { GridPlace } from "./word-grid.js";
import { HIDE, property, openXmlBlock, shading, SHOW } from "./xml.js";

/**
 * Pandoc starts each cell with properties that a filter cannot add to, and a second set is invalid. So the
 * markup between a filled cell's content and that of the cell before is hidden, and written again with the fill.
 * The table's first cell has no cell before it, and is left out.
 */
export function fillWordCells(slots: readonly GridPlace[], fills: ReadonlyMap<PandocCell, Rgba>): void {
  let previous: PandocCell | undefined;
  let boundary = "";
  for (const slot of slots) {
    const { cell, isContinuation } = slot;
    boundary += boundaryBefore(slot, fills.get(cell));
    if (isContinuation) {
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

function boundaryBefore(
  { cell, isContinuation, startsRow, isInHead }: GridPlace,
  fill: Rgba | undefined,
): string {
  const [, , rowSpan, columnSpan] = cell;
  const row = `</w:tr><w:tr>${isInHead ? "<w:trPr><w:tblHeader/></w:trPr>" : ""}`;
  const properties = [
    columnSpan > 1 ? property("gridSpan", columnSpan) : "",
    rowSpan > 1 ? property("vMerge", isContinuation ? "continue" : "restart") : "",
    shading(fill),
  ];
  return `</w:tc>${startsRow ? row : ""}<w:tc><w:tcPr>${properties.join("")}</w:tcPr>`;
}

/** Word needs a cell to end in a paragraph, and the one that Pandoc would add might be hidden. */
function contentOf([, , , , blocks]: PandocCell): Block[] {
  if (!endsInParagraph(blocks)) blocks.push({ t: "Plain", c: [{ t: "Str", c: "" }] });
  return blocks;
}

function endsInParagraph(blocks: readonly Block[] = []): boolean {
  const last = blocks.findLast((block) => block.t !== "RawBlock" || block.c[0] === "openxml");
  switch (last?.t) {
    case "Plain":
    case "Para":
    case "LineBlock":
      return last.c.length > 0;
    case "CodeBlock":
    case "Header":
    case "HorizontalRule":
      return true;
    case "BlockQuote":
      return endsInParagraph(last.c);
    case "Div":
      return endsInParagraph(last.c[1]);
    case "BulletList":
      return endsInParagraph(last.c.at(-1));
    case "OrderedList":
      return endsInParagraph(last.c[1].at(-1));
    default:
      return false;
  }
}
