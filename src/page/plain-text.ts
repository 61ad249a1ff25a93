import type { AnyNode, ParentNode } from "domhandler";
import { isElement, isText, type TreeElement, walk } from "./tree.js";

// These keep breaks and spaces safe while white space is collapsed. They are Unicode noncharacters, which no text has.
const PARAGRAPH = "\uFDD0";
const LINE = "\uFDD1";
const SPACE = "\uFDD2";

/** The text as a reader would copy it: single spaces, and a blank line between blocks. */
export function plainText(root: ParentNode, isLeftOut?: (element: TreeElement) => boolean): string {
  let text = "";
  let preDepth = 0;
  const passEdge = ({ scanned: { kind } }: TreeElement, isStart = false): void => {
    if (kind.name === "pre") preDepth += isStart ? 1 : -1;
    if (kind.isBlock) text += kind.isCell ? " " : PARAGRAPH;
    else if (kind.name === "br" && isStart) text += LINE;
  };
  const enter = (node: AnyNode): boolean => {
    if (isText(node)) {
      text += preDepth > 0 ? node.data.replace(/\r?\n/g, LINE).replaceAll(" ", SPACE) : node.data;
    }
    if (!isElement(node) || node.scanned.kind.isHidden || isLeftOut?.(node)) return false;
    passEdge(node, true);
    return true;
  };
  walk(root, enter, passEdge);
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
