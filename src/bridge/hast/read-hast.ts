import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { Parser } from "htmlparser2";
import { kindOf } from "../../page/kinds.js";
import { type HastAttributes, changeAttributes } from "./hast-attributes.js";
import type { TreeNode } from "./hast-nodes.js";
import { NODE_ATTRIBUTE, type Original } from "./write-hast.js";

interface Frame {
  original: Original;
  children: TreeNode[];
}

/** Makes the tree say what the core's answer says, with the nodes that it had. */
export function readInto(root: TreeNode, html: string, originals: readonly Original[]): void {
  const top: Frame = { original: { node: root, attributes: {} }, children: [] };
  const open: Frame[] = [];
  const siblings = (): TreeNode[] => (open.at(-1) ?? top).children;

  const onopentag = (name: string, written: HastAttributes): void => {
    const { [NODE_ATTRIBUTE]: number, ...attributes } = decoded(written);
    const original = originals[Number(number)] ?? {
      node: { type: "element", tagName: name, properties: {}, children: [] },
      attributes: {},
    };
    if (original.node.type !== "raw") changeAttributes(original.node, original.attributes, attributes);
    siblings().push(original.node);
    if (!kindOf(name).isVoid) open.push({ original, children: original.endTag ? siblings() : [] });
  };
  const onclosetag = (name: string): void => {
    const frame = kindOf(name).isVoid ? undefined : open.pop();
    if (frame) finish(frame);
  };
  const ontext = (text: string): void => {
    siblings().push({ type: "text", value: decodeHTML(text) });
  };
  const oncomment = (text: string): void => {
    siblings().push(originals[Number(text)]?.node ?? { type: "comment", value: text });
  };
  // As XML, because HTML's rules would rearrange what a tree may well hold, such as a block in a paragraph.
  new Parser({ onopentag, onclosetag, ontext, oncomment }, { xmlMode: true, decodeEntities: false }).end(
    html,
  );
  finish(top);
}

function decoded(attributes: HastAttributes): HastAttributes {
  return Object.fromEntries(Object.entries(attributes).map(([key, raw]) => [key, decodeHTMLAttribute(raw)]));
}

function finish({ original: { node, endTag, isSealed }, children }: Frame): void {
  const parent = node.content ?? node;
  if (endTag) children.push(endTag);
  else if (!isSealed) parent.children = withEarlierTexts(children, parent.children ?? []);
}

/** A text that did not change keeps its node, and so its position. */
function withEarlierTexts(children: readonly TreeNode[], earlier: readonly TreeNode[]): TreeNode[] {
  const unused = new Map<string | undefined, TreeNode[]>();
  for (const node of earlier.toReversed()) {
    if (node.type !== "text") continue;
    const equals = unused.get(node.value) ?? [];
    equals.push(node);
    unused.set(node.value, equals);
  }
  return children.map((node) => (node.type === "text" ? (unused.get(node.value)?.pop() ?? node) : node));
}
