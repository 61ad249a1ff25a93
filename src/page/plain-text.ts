import type { ParentNode } from "domhandler";
import { isElement, isText, type TreeElement, walk } from "./tree.js";

// Stand-ins while white space is collapsed. Noncharacters, so no text has them.
const PARAGRAPH = "\uFDD0";
const LINE = "\uFDD1";
const SPACE = "\uFDD2";

/** The text as a reader would copy it: single spaces, and a blank line between blocks. */
export function plainText(
  root: ParentNode,
  isLeftOut: (element: TreeElement) => boolean = () => false,
): string {
  let text = "";
  let preDepth = 0;
  const boundary = ({ scanned: { kind } }: TreeElement, step: number): void => {
    if (kind.name === "pre") preDepth += step;
    if (kind.isBlock) text += kind.isCell ? " " : PARAGRAPH;
    else if (kind.name === "br" && step > 0) text += LINE;
  };
  walk(
    root,
    (node) => {
      if (isText(node)) {
        text += preDepth > 0 ? node.data.replace(/\r?\n/g, LINE).replaceAll(" ", SPACE) : node.data;
      }
      if (!isElement(node) || node.scanned.kind.isHidden || isLeftOut(node)) return false;
      boundary(node, 1);
      return true;
    },
    (element) => {
      boundary(element, -1);
    },
  );
  return text
    .split(PARAGRAPH)
    .map((paragraph) =>
      paragraph
        .replace(/[ \t\n\r\f]+/g, " ")
        .replace(/ ?\uFDD1 ?/g, "\n")
        .trim()
        .replaceAll(SPACE, " "),
    )
    .filter((paragraph) => paragraph !== "")
    .join("\n\n");
}
