import type { AnyNode, Document, Element, ParentNode } from "domhandler";
import { fitted } from "../base/collections.js";
import { withCommas } from "../base/diagnostics.js";
import { load } from "../base/lazy.js";
import { MAX_TREE_ELEMENTS } from "../base/limits.js";
import { PageFault, type Range } from "../base/positions.js";
import type { PageText } from "./draft.js";
import type { PageElement } from "./element.js";
import { scan, type Visitor } from "./scan.js";
import { decodeAttribute, decodeText } from "./text.js";

const dom = load("domhandler") as typeof import("domhandler");

/** An element for cheerio. `scanned` tells where the element stands in the page's text. */
export type TreeElement = Element & {
  scanned: PageElement;
  /** For a row from `forEachTableTree`: the cells that have no nodes, and so are not among `children`. */
  textCells: PageElement[] | undefined;
};

export interface Tree {
  root: Document;
  /** In document order. */
  elements: TreeElement[];
}

class ScannedElement extends dom.Element {
  textCells: PageElement[] | undefined;

  constructor(readonly scanned: PageElement) {
    super(scanned.kind.name, attributeValues(scanned), []);
  }
}

/** Builds cheerio's kind of tree from our own scan, so that every stage agrees on where an element ends. */
export function buildTree(page: PageText): Tree {
  const builder = new TreeBuilder(page.text);
  scan(page, builder);
  return builder.tree;
}

/**
 * Builds a tree of each outermost table in turn, so that memory holds one table and not the whole page.
 * A cell with nothing but text gets no nodes, unless `needsNodes` asks for them or the cell is inside another.
 */
export function forEachTableTree(
  page: PageText,
  visit: (tree: Tree) => void,
  needsNodes?: (cell: PageElement) => boolean,
): void {
  let builder: TreeBuilder | undefined;
  let built = 0;
  let openCells = 0;
  let textCell: PageElement | undefined;
  scan(page, {
    open(scanned) {
      checkElementCount(built++, scanned);
      if (scanned.kind.name === "table") builder ??= new TreeBuilder(page.text);
      if (!builder) return;
      if (openCells === 0 && isTextCell(scanned, page.text) && !needsNodes?.(scanned)) {
        builder.addTextCell((textCell = scanned));
        return;
      }
      if (scanned.kind.isCell) openCells++;
      builder.open(scanned);
    },
    close(scanned) {
      if (!builder || scanned === textCell) return;
      if (scanned.kind.isCell) openCells--;
      builder.close();
      if (builder.tree.elements[0]?.scanned !== scanned) return;
      visit(builder.tree);
      builder = undefined;
    },
    text(start, end, parent) {
      // The space between rows and cells is half of a table's nodes, and means nothing.
      if (parent?.kind.isCell === false && parent.kind.isTablePart) return;
      if (parent?.kind.name === "table" && openCells === 0) return;
      if (parent !== textCell) builder?.text(start, end);
    },
  });
}

/** Whether an element that has just opened is a row's cell, and the next markup is its own end tag. */
function isTextCell({ kind, parent, contentStart }: PageElement, source: string): boolean {
  if (!kind.isCell || parent?.kind.name !== "tr") return false;
  return source.startsWith(kind.name === "td" ? "</td>" : "</th>", source.indexOf("<", contentStart));
}

/** The nodes that one of a row's `textCells` would have had. They are not linked to the row. */
export function buildTextCell(cell: PageElement, source: string): TreeElement {
  const builder = new TreeBuilder(source);
  const element = builder.open(cell);
  if (cell.contentEnd > cell.contentStart) builder.text(cell.contentStart, cell.contentEnd);
  return element;
}

function checkElementCount(built: number, { start }: PageElement): void {
  if (built < MAX_TREE_ELEMENTS) return;
  const reason = `the page has more than ${withCommas(MAX_TREE_ELEMENTS)} elements`;
  const advice = "too many for table rules, editions, themes or extract; split it";
  throw new PageFault("too-many-elements", start, `${reason}, ${advice}`);
}

class TreeBuilder implements Visitor {
  readonly tree: Tree = { root: new dom.Document([]), elements: [] };
  private parent: ParentNode = this.tree.root;

  constructor(private readonly source: string) {}

  open(scanned: PageElement): TreeElement {
    checkElementCount(this.tree.elements.length, scanned);
    const element = new ScannedElement(scanned);
    this.append(element);
    this.tree.elements.push(element);
    this.parent = element;
    return element;
  }

  addTextCell(cell: PageElement): void {
    if (isElement(this.parent)) (this.parent.textCells ??= []).push(cell);
  }

  close(): void {
    if (isElement(this.parent)) this.parent.textCells &&= fitted(this.parent.textCells);
    this.parent = this.parent.parent ?? this.tree.root;
  }

  text(start: number, end: number): void {
    const node = new dom.Text(decodeText(this.source.slice(start, end)));
    node.startIndex = start;
    node.endIndex = end - 1;
    this.append(node);
  }

  private append(node: AnyNode): void {
    const { parent } = this;
    const previous = parent.children.at(-1);
    node.parent = parent;
    if (previous) {
      previous.next = node;
      node.prev = previous;
      parent.children.push(node);
    } else {
      // A literal holds exactly one slot, where `push` would reserve seventeen for every cell.
      parent.children = [node];
    }
  }
}

const NO_VALUES = Object.freeze({});

function attributeValues({ attributes }: PageElement): Record<string, string> {
  if (attributes.length === 0) return NO_VALUES;
  const values: Record<string, string> = {};
  for (const { name, raw } of attributes) {
    if (!Object.hasOwn(values, name)) values[name] = decodeAttribute(raw);
  }
  return values;
}

export function isElement(node: AnyNode | null | undefined): node is TreeElement {
  return node instanceof ScannedElement;
}

export const { isText } = dom;

/** `<html>`, `<head>` or `<body>`: the frame of the whole page. */
export function isFrame({ scanned }: TreeElement): boolean {
  return scanned.kind.isOncePerPage;
}

/** Like the selector `[name]`, but several times as fast, and without loading cheerio. */
export function withAttribute({ elements }: Tree, name: string): TreeElement[] {
  return elements.filter(({ attribs }) => name in attribs);
}

export function childElements(parent: ParentNode): TreeElement[] {
  return parent.children.filter(isElement);
}

export function parentOf({ parent }: AnyNode): TreeElement | undefined {
  return isElement(parent) ? parent : undefined;
}

/** Where an element or a text stands in the page. */
export function rangeOfNode(node: AnyNode): Range {
  return isElement(node) ? node.scanned : { start: node.startIndex ?? 0, end: (node.endIndex ?? -1) + 1 };
}

/** The element and its ancestors, innermost first. Empty for anything but an element. */
export function lineage(element: AnyNode | null | undefined): TreeElement[] {
  const line: TreeElement[] = [];
  for (let node = element; isElement(node); node = node.parent) line.push(node);
  return line;
}

/** The nearest table that is or holds the element. */
export function tableOf(element: TreeElement): TreeElement | undefined {
  return lineage(element).find(({ name }) => name === "table");
}

/** Visits descendants in document order, without recursion. `enter` returns whether to look inside. */
export function walk(
  root: ParentNode,
  enter: (node: AnyNode) => boolean,
  leave?: (element: TreeElement) => void,
): void {
  let node: AnyNode | undefined = root.children[0];
  while (node) {
    if (enter(node) && isElement(node)) {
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
