import { escapeText } from "entities/escape";
import { type Kind, kindOf } from "../../page/kinds.js";
import { type Attributes, NEUTRAL_TAG, NumberedHtml } from "../numbered-html.js";
import { attributesOfNode } from "./hast-attributes.js";
import { isJsxElement, type TreeNode } from "./hast-nodes.js";

const BLOCK_TYPES = new Set(["mdxJsxFlowElement", "mdxFlowExpression", "mdxjsEsm"]);
const COMMENT_TYPES = new Set(["comment", "doctype"]);
const CODE_COMPONENTS = new Set(["Code", "CodeBlock", "CodeInline"]);
const HTML_NAME = /^[a-z][a-zA-Z\d-]*$/;
const LONE_TAG = /^\s*<(\/?)([a-z][a-z\d-]*)(\s(?:"[^"]*"|'[^']*'|[^<>"'])*)?>\s*$/i;
const CLASS = /\sclass\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/i;

export interface HastSlot {
  node: TreeNode;
  /** The attributes that the core was given. */
  attributes: Attributes;
  /** The node keeps its children, whatever the answer holds. */
  isSealed?: boolean;
  /** The raw end tag, if `node` is a raw start tag. */
  endTag?: TreeNode | undefined;
}

/** Two raw tags that belong together, with their indexes among their siblings. */
interface RawPair {
  name: string;
  classes: string;
  start: number;
  end: number;
}

export class NumberedHast extends NumberedHtml<HastSlot> {
  html = "";
  /** Where each of `nodes` starts in `html`. */
  readonly offsets: number[] = [];
  readonly nodes: TreeNode[] = [];

  constructor(root: TreeNode) {
    super();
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
        const slot = { node, attributes: { class: pair.classes }, endTag: siblings[pair.end] };
        this.html += this.startTag(name, slot, slot.attributes);
        endTags.set(pair.end, `</${name}>`);
      } else if (endTags.has(index)) this.html += endTags.get(index) ?? "";
      else if (node.type === "text") this.html += escapeText(node.value ?? "");
      else if (COMMENT_TYPES.has(node.type)) this.html += this.comment({ node, attributes: {} });
      else this.writeElement(node);
    });
  }

  private writeElement(node: TreeNode): void {
    const ownName = htmlNameOf(node);
    const name = ownName ?? standInForUnknown(node);
    const { isVoid } = kindOf(name);
    const isKnown = node.type === "element" || node.type === "root" || isJsxElement(node);
    const isSealed = !isKnown || isVoid || name === "script" || name === "style";
    // Of a component's props the core sees only the class, which may protect the content.
    const { class: classes = "", ...others } = attributesOfNode(node);
    const attributes = { ...(classes && { class: classes }), ...(ownName && others) };
    this.html += this.startTag(name, { node, attributes, isSealed }, attributes);
    if (name === "style") this.html += cssOf(node);
    if (!isSealed) this.writeSiblings((node.content ?? node).children ?? []);
    if (!isVoid) this.html += `</${name}>`;
  }
}

function htmlNameOf(node: TreeNode): string | undefined {
  const name = isJsxElement(node) ? node.name : node.type === "element" ? node.tagName : undefined;
  return name && HTML_NAME.test(name) ? name : undefined;
}

function standInFor({ isVerbatim, isBlock }: Pick<Kind, "isVerbatim" | "isBlock">): string {
  if (isVerbatim) return isBlock ? "pre" : "code";
  return isBlock ? "div" : NEUTRAL_TAG;
}

function standInForUnknown({ type, name, value = "" }: TreeNode): string {
  const firstTag = type === "raw" ? /^\s*<\/?([a-z][a-z\d]*)/i.exec(value)?.[1] : undefined;
  return standInFor({
    isVerbatim: CODE_COMPONENTS.has(name ?? ""),
    isBlock: firstTag ? kindOf(firstTag).isBlock : BLOCK_TYPES.has(type),
  });
}

/** The core reads a page's own styles. Each `<` is escaped, or the reader of the answer might take it for a tag. */
function cssOf({ children = [] }: TreeNode): string {
  const texts = children.map(({ type, value }) => (type === "text" ? value : ""));
  return texts.join("").replace(/<(?=\S)/g, "\\3c ");
}

/**
 * Markdown leaves `<kbd>x</kbd>` as three siblings, two of them `raw`. The core must see one element, to leave
 * code alone and to nest its spans well. The pairs are keyed by `start`.
 */
function findRawPairs(siblings: readonly TreeNode[]): Map<number, RawPair> {
  const pairs = new Map<number, RawPair>();
  const open: Omit<RawPair, "end">[] = [];
  siblings.forEach(({ type, value = "" }, index) => {
    const [, slash, typedName, attributes = ""] = (type === "raw" ? LONE_TAG.exec(value) : null) ?? [];
    const name = typedName?.toLowerCase();
    if (name === undefined) return;
    if (!slash) {
      open.push({ name, classes: CLASS.exec(attributes)?.slice(1).join("") ?? "", start: index });
      return;
    }
    const depth = open.findLastIndex((tag) => tag.name === name);
    const [tag] = depth < 0 ? [] : open.splice(depth);
    if (tag) pairs.set(tag.start, { ...tag, end: index });
  });
  return pairs;
}
