import { groupBy } from "../../base/collections.js";
import { decodeText } from "../../page/text.js";
import { type AnswerElement, AnswerReader } from "../numbered-html.js";
import { changeAttributes } from "./hast-attributes.js";
import type { TreeNode } from "./hast-nodes.js";
import type { HastSlot } from "./write-hast.js";

/** Changes the tree in place to match the core's answer. */
export function readIntoHast(root: TreeNode, html: string, slots: readonly HastSlot[]): void {
  setChildren(root, new HastReader(html, slots).read());
}

class HastReader extends AnswerReader<HastSlot, TreeNode> {
  protected fromText(html: string): TreeNode[] {
    return [{ type: "text", value: decodeText(html) }];
  }

  protected fromComment({ node }: HastSlot): TreeNode[] {
    return [node];
  }

  protected fromElement({ name, slot, attributes, children }: AnswerElement<HastSlot, TreeNode>): TreeNode[] {
    const node = slot?.node ?? { type: "element", tagName: name, properties: {}, children: [] };
    if (slot?.endTag) return [node, ...children, slot.endTag];
    if (node.type !== "raw") changeAttributes(node, slot?.attributes ?? {}, attributes);
    if (!slot?.isSealed) setChildren(node, children);
    return [node];
  }
}

/** A text that did not change keeps its earlier node, and so its position. */
function setChildren(node: TreeNode, children: readonly TreeNode[]): void {
  const parent = node.content ?? node;
  const texts = (parent.children ?? []).filter(({ type }) => type === "text");
  const unused = groupBy(texts.reverse(), ({ value }) => value);
  parent.children = children.map((child) =>
    child.type === "text" ? (unused.get(child.value)?.pop() ?? child) : child,
  );
}
