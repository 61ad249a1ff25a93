import type { Range } from "../../base/positions.js";
import { isDeletion } from "../../page/element.js";
import { isElement, isText, type Tree, type TreeElement, walk } from "../../page/tree.js";
import { MATCH_ATTRIBUTE } from "../../styling/tags/tag.js";
import { slotOf } from "../numbered-html.js";
import type { CodeNode, Node } from "./pandoc-nodes.js";
import { isChangedPassage } from "./removed-parts.js";
import { nodeOf, type PandocSlot } from "./slots.js";

/** A range within one line of a node's code, and the span that a match or a change put around it. A deletion has an empty range. */
export interface CodeHit extends Range {
  span: TreeElement;
}

/** Pandoc's code holds only text, so these spans are not read back. Each format has its own way to show them. */
export function codeHitsIn(tree: Tree, slots: readonly PandocSlot[]): Map<Node, CodeHit[]> {
  const byNode = new Map<Node, CodeHit[]>();
  for (const element of tree.elements) {
    const node = nodeOf(slotOf(element, slots));
    if (!node || !isCode(node)) continue;
    const hits: CodeHit[] = [];
    let offset = 0;
    walk(element, (part) => {
      if (!isText(part)) return isElement(part);
      const [start, span] = [offset, part.parent];
      if (!isElement(span)) return false;
      if (!isDeletion(span.scanned)) offset += part.data.length;
      if (MATCH_ATTRIBUTE in span.attribs || isChangedPassage(span) || isDeletion(span.scanned)) {
        hits.push({ start, end: offset, span });
      }
      return false;
    });
    if (hits.length > 0) byNode.set(node, hits);
  }
  return byNode;
}

export function isCode(node: Node): node is CodeNode {
  return node.t === "Code" || node.t === "CodeBlock";
}

/** Pandoc takes any class of code for the name of its language. */
export function hasLanguage({ c: [[, classes]] }: CodeNode): boolean {
  return classes.some((name) => !/^(?:text|txt|plain|output)$/.test(name));
}
