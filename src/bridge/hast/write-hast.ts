import { escapeAttribute, escapeText } from "entities/escape";
import { type Kind, kindOf } from "../../page/kinds.js";
import { type HastAttributes, attributesOfNode } from "./hast-attributes.js";
import { isJsxElement, type TreeNode } from "./hast-nodes.js";
import { findRawPairs } from "./raw-pairs.js";

/** Numbers each tag, so that its node is found again in the core's answer. */
export const NODE_ATTRIBUTE = "data-hh-node";
const INLINE = "hh-inline";
const BLOCK_TYPES = new Set(["mdxJsxFlowElement", "mdxFlowExpression", "mdxjsEsm"]);
const CODE_COMPONENTS = new Set(["Code", "CodeBlock", "CodeInline"]);
const HTML_NAME = /^[a-z][a-zA-Z\d-]*$/;

/** What a numbered tag or comment stands for. */
export interface Original {
  node: TreeNode;
  attributes: HastAttributes;
  /** Its content is not the core's to change. */
  isSealed?: boolean;
  /** Where `node` is a raw start tag. */
  endTag?: TreeNode | undefined;
}

/** A tree as HTML for the core, in which a stand-in takes the place of each node that HTML does not have. */
export class WrittenTree {
  html = "";
  readonly originals: Original[] = [];
  /** Where each node starts in `html`. */
  readonly offsets: number[] = [];
  readonly nodes: TreeNode[] = [];

  constructor(root: TreeNode) {
    this.writeSiblings(root.children ?? []);
  }

  private writeSiblings(siblings: readonly TreeNode[]): void {
    const pairs = findRawPairs(siblings);
    const endTags = new Map<number, string>();
    siblings.forEach((node, index) => {
      this.offsets.push(this.html.length);
      this.nodes.push(node);
      const pair = pairs.get(index);
      if (pair) {
        // Raw tags are never edited, so a stand-in must not pass for a cell.
        const name = standInFor(kindOf(pair.name));
        this.writeStartTag(name, { node, attributes: { class: pair.classes }, endTag: siblings[pair.end] });
        endTags.set(pair.end, `</${name}>`);
      } else if (endTags.has(index)) {
        this.html += endTags.get(index) ?? "";
      } else {
        this.writeNode(node);
      }
    });
  }

  private writeNode(node: TreeNode): void {
    if (node.type === "text") {
      this.html += escapeText(node.value ?? "");
      return;
    }
    if (node.type === "comment" || node.type === "doctype") {
      this.html += `<!--${this.originals.push({ node, attributes: {} }) - 1}-->`;
      return;
    }
    const ownName = htmlNameOf(node);
    const name = ownName ?? standInForUnknown(node);
    const { isVoid } = kindOf(name);
    const isKnown = node.type === "element" || node.type === "root" || isJsxElement(node);
    const isSealed = !isKnown || isVoid || name === "script" || name === "style";
    // A component's props are its own affair, apart from the class that protects its content.
    const { class: classes = "", ...others } = attributesOfNode(node);
    const attributes = { ...(classes && { class: classes }), ...(ownName && others) };
    this.writeStartTag(name, { node, attributes, isSealed }, isVoid ? "/>" : ">");
    if (name === "style") this.html += cssOf(node);
    if (!isSealed) this.writeSiblings((node.content ?? node).children ?? []);
    if (!isVoid) this.html += `</${name}>`;
  }

  private writeStartTag(name: string, original: Original, end = ">"): void {
    const attributes = Object.entries(original.attributes)
      .map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`)
      .join("");
    this.html += `<${name}${attributes} ${NODE_ATTRIBUTE}="${this.originals.push(original) - 1}"${end}`;
  }
}

function htmlNameOf(node: TreeNode): string | undefined {
  const name = isJsxElement(node) ? node.name : node.type === "element" ? node.tagName : undefined;
  return name && HTML_NAME.test(name) ? name : undefined;
}

function standInFor({ isVerbatim, isBlock }: Pick<Kind, "isVerbatim" | "isBlock">): string {
  if (isVerbatim) return isBlock ? "pre" : "code";
  return isBlock ? "div" : INLINE;
}

function standInForUnknown({ type, name, value = "" }: TreeNode): string {
  const firstTag = type === "raw" ? /^\s*<\/?([a-z][a-z\d]*)/i.exec(value)?.[1] : undefined;
  return standInFor({
    isVerbatim: CODE_COMPONENTS.has(name ?? ""),
    isBlock: firstTag ? kindOf(firstTag).isBlock : BLOCK_TYPES.has(type),
  });
}

/** The core reads a page's own styles. Nothing in them may look like a tag on the way back. */
function cssOf({ children = [] }: TreeNode): string {
  const texts = children.map(({ type, value }) => (type === "text" ? value : ""));
  return texts.join("").replace(/<(?=\S)/g, "\\3c ");
}
