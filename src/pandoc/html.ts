import { BLOCK_ATTRIBUTE } from "../block/format.js";
import type { Tree, TreeElement } from "../page/tree.js";
import { hasManyPages } from "./formats.js";
import { type Block, type Document, includeInHeader } from "./nodes.js";
import { readPage } from "./page/read.js";
import type { Slot } from "./page/slots.js";

/** Gives the document the page's spans, classes, legends and style block. */
export function readAsHtml(
  document: Document,
  format: string,
  html: string,
  tree: Tree,
  slots: readonly Slot[],
): void {
  const asRaw = ({ written }: TreeElement): Block[] => [
    { t: "RawBlock", c: ["html", html.slice(written.start, written.end)] },
  ];
  readPage(html, tree, slots, {
    takesAttributes: true,
    passage: (_, attr, content) => [{ t: "Span", c: [attr, content] }],
    legend: asRaw,
  });
  const block = tree.elements.find(({ attribs }) => BLOCK_ATTRIBUTE in attribs);
  if (!block) return;
  if (hasManyPages(format)) {
    includeInHeader(document.meta, asRaw(block));
  } else {
    // A fragment has no head, and `--include-in-header` would shut the metadata's includes out. Last, it makes no empty slide.
    document.blocks.push(...asRaw(block));
  }
}
