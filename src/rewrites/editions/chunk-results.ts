import { wordsOf } from "../../page/element.js";
import { plainText } from "../../page/plain-text.js";
import { childElements, isText, type TreeElement } from "../../page/tree.js";

const RESULT_ELEMENT = /^(?:table|figure|img|svg|video|iframe|embed|object)$/;
/** The classes that knitr, Quarto, Pandoc's notebooks and htmlwidgets give a result. */
const RESULT_CLASS = /^(?:figure|float|output|cell-output.*|html-widget|kable-table)$/;
const WRAPPER = /^(?:p|div|center|a|span)$/;
/** A figure or a table that a chunk wrote as raw LaTeX or Word. */
const RAW_RESULT = /\\includegraphics|\\begin\{(?:figure|table|tabular|longtable|center|verbatim)|<w:tbl\b/;

/** Whether every line has the prefix that knitr gives printed text. */
export function isPrintedText(pre: TreeElement): boolean {
  return plainText(pre)
    .split("\n")
    .every((line) => /^(?:##|#>|$)/.test(line));
}

/** Whether an element that follows a chunk's code is what the chunk printed or drew. Nothing marks it for certain. */
export function isChunkResult(element: TreeElement): boolean {
  const { name, attribs, children, scanned } = element;
  const classes = wordsOf(scanned, "class");
  if (RESULT_ELEMENT.test(name) || "data-pagedtable" in attribs) return true;
  if (classes.some((word) => RESULT_CLASS.test(word))) return true;
  const inner = childElements(element).filter((child) => !child.scanned.kind.isHidden);
  // The code of the next chunk has its language as a class.
  if (name === "pre") return isPrintedText(element) || ![element, ...inner].some((box) => box.attribs.class);
  if ("hidden" in attribs) return RAW_RESULT.test(plainText(element));
  const hasOwnText = children.some((child) => isText(child) && child.data.trim() !== "");
  const isBare = (WRAPPER.test(name) || name.includes("-")) && classes.length === 0 && !hasOwnText;
  return isBare && inner[0] !== undefined && isChunkResult(inner[0]);
}
