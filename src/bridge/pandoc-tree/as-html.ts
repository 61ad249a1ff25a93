import type { TreeElement } from "../../page/tree.js";
import { BLOCK_ATTRIBUTE } from "../../styling/block/stored-format.js";
import { LEGEND_ATTRIBUTE } from "../../styling/tags/tag.js";
import type { Block, Document } from "./pandoc-nodes.js";
import { type ProcessedPage, readPage } from "./read-document.js";

/** Gives the document the page's spans, classes, legends and style block. */
export function readAsHtml(document: Document, hasManyPages: boolean, answer: ProcessedPage): void {
  const markupOf = ({ scanned }: TreeElement): string => answer.html.slice(scanned.start, scanned.end);
  const raw = (html: string): Block => ({ t: "RawBlock", c: ["html", html] });
  // In a book, Pandoc writes an empty attribute without its value, which XML does not allow.
  const mark = hasManyPages ? ` ${LEGEND_ATTRIBUTE}=""` : "";
  readPage(answer, {
    takesAttributes: true,
    passage: (_, attr, content) => [{ t: "Span", c: [attr, content] }],
    legend: (element) => [raw(markupOf(element).replace(mark, ""))],
  });
  const block = answer.tree.elements.find(({ attribs }) => BLOCK_ATTRIBUTE in attribs);
  // Not into the head: a fragment has none, and `--include-in-header` overrides the metadata's includes.
  // At the end of the body, the block makes no empty slide.
  if (block && !hasManyPages) document.blocks.push(raw(markupOf(block)));
}
