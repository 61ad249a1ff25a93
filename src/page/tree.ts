import type { AnyNode, Document, Element, ParentNode } from "domhandler";
import { withCommas } from "../diagnostics.js";
import { load } from "../lazy.js";
import { MAX_TREE_ELEMENTS } from "../limits.js";
import type { PageText } from "./draft.js";
import type { PageElement } from "./element.js";
import { PageFault } from "./positions.js";
import { scan } from "./scan.js";
import { decodeAttribute, decodeText } from "./text.js";

const dom = load("domhandler") as typeof import("domhandler");

/** A cheerio element that knows where it is written. */
export type TreeElement = Element & { written: PageElement };

export interface Tree {
  root: Document;
  /** In document order. */
  elements: TreeElement[];
}

class WrittenElement extends dom.Element {
  constructor(readonly written: PageElement) {
    super(written.kind.name, attributeValues(written), []);
  }
}

/** Builds cheerio's tree from our own scan, so that every stage agrees on where an element ends. */
export function buildTree(page: PageText): Tree {
  const root = new dom.Document([]);
  const elements: TreeElement[] = [];
  let parent: ParentNode = root;
  const append = (node: AnyNode): void => {
    const previous = parent.children.at(-1);
    if (previous) [previous.next, node.prev] = [node, previous];
    node.parent = parent;
    // A literal holds exactly one slot, where `push` would reserve seventeen for every cell.
    if (previous) parent.children.push(node);
    else parent.children = [node];
  };
  scan(page, {
    open(written) {
      if (elements.length >= MAX_TREE_ELEMENTS) {
        const reason = `the page has more than ${withCommas(MAX_TREE_ELEMENTS)} elements`;
        const remedy = "too many for table rules, editions, themes or extract; split it";
        throw new PageFault("too-many-elements", written.start, `${reason}, ${remedy}`);
      }
      const element = new WrittenElement(written);
      append(element);
      elements.push(element);
      parent = element;
    },
    close() {
      parent = parent.parent ?? root;
    },
    text(start, end) {
      const node = new dom.Text(decodeText(page.text.slice(start, end)));
      node.startIndex = start;
      node.endIndex = end - 1;
      append(node);
    },
  });
  return { root, elements };
}

const NO_VALUES = Object.freeze({});

function attributeValues({ attributes }: PageElement): Record<string, string> {
  if (attributes.length === 0) return NO_VALUES;
  const values: Record<string, string> = {};
  for (const { name, raw } of attributes)
    if (!Object.hasOwn(values, name)) values[name] = decodeAttribute(raw);
  return values;
}

export function isElement(node: AnyNode | null | undefined): node is TreeElement {
  return node instanceof WrittenElement;
}

export const { isText } = dom;

export function childElements(parent: ParentNode): TreeElement[] {
  return parent.children.filter(isElement);
}

/** The element and its ancestors, innermost first. */
export function lineage(element: TreeElement): TreeElement[] {
  const line: TreeElement[] = [];
  for (let node: AnyNode | null = element; isElement(node); node = node.parent) line.push(node);
  return line;
}

/** Visits descendants in document order, without recursion. `enter` returns whether to look inside. */
export function walk(
  root: ParentNode,
  enter: (node: AnyNode) => boolean,
  leave?: (element: TreeElement) => void,
): void {
  let node: AnyNode | undefined = root.children[0];
  while (node) {
    const isEntered = enter(node);
    if (isEntered && isElement(node)) {
      if (node.children.length > 0) {
        node = node.children[0];
        continue;
      }
      leave?.(node);
    }
    while (!node.next && node.parent !== root && isElement(node.parent)) {
      node = node.parent;
      leave?.(node as TreeElement);
    }
    node = node.next ?? undefined;
  }
}
