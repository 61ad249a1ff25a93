import { kindOf } from "../../page/kinds.js";
import { decodeAttribute } from "../../page/text.js";
import type { Tree, TreeElement } from "../../page/tree.js";
import { BLOCK_ATTRIBUTE } from "../../styling/block/stored-format.js";
import { LEGEND_ATTRIBUTE } from "../../styling/tags/tag.js";
import { updateAttr } from "./attr.js";
import { readWords } from "./inline-words.js";
import { type Attr, type Block, type PandocCell, type Inline, type Node, noAttr } from "./pandoc-nodes.js";
import { type Attributes, nodeOf, RAW_END, type Slot, SLOT_ATTRIBUTE } from "./slots.js";

/** Outside of raw HTML, the page has only the plain markup that we and the core write. */
const TOKEN = /<!--!hh (\d+)-->|<(\/?)([a-z][\w-]*)([^>]*)>|<![^>]*>|[^<]+/y;
const AFTER_RAW = new RegExp(`${RAW_END}|<!--!hh \\d| ${SLOT_ATTRIBUTE}="`, "g");
const SPAN_TAGS = /^(?:<\/?span[^<>]*>)*$/;

/** How an output format takes what the core added. */
export interface Additions {
  /** Whether it keeps new ids, classes and attributes. */
  takesAttributes: boolean;
  passage: (element: TreeElement | undefined, attr: Attr, content: Inline[]) => Inline[];
  legend: (element: TreeElement) => Block[];
}

interface Frame {
  name: string;
  /** Missing for a passage's span. */
  slot: Slot | undefined;
  holds: Slot["holds"];
  values: unknown[];
  start: number;
  attributes: Attributes;
}

/** The page as the core left it, and the slots that it was written with. */
export interface ProcessedPage {
  html: string;
  tree: Tree;
  slots: readonly Slot[];
}

/** Makes the document say what the core's answer says, with the nodes that it had. */
export function readPage({ html, tree, slots }: ProcessedPage, additions: Additions): void {
  for (const { list } of slots) list?.splice(0);
  new PageReader(html, tree, slots, additions).read();
}

/** Reads by tokens and not from the tree, because raw HTML need not be well nested. */
class PageReader {
  private readonly open: Frame[] = [];
  private readonly elements: Map<number, TreeElement>;

  constructor(
    private readonly html: string,
    tree: Tree,
    private readonly slots: readonly Slot[],
    private readonly additions: Additions,
  ) {
    this.elements = new Map(tree.elements.map((element) => [element.scanned.start, element]));
  }

  read(from = 0, to = this.html.length): void {
    for (let start = from; start < to;) {
      TOKEN.lastIndex = start;
      const [token = "<", raw, isEnd, name, attributes = ""] = TOKEN.exec(this.html) ?? [];
      let end = start + token.length;
      if (raw !== undefined) end = this.readRaw(this.slots[Number(raw)], end);
      else if (name !== undefined && isEnd) this.close(name);
      else if (name !== undefined) end = this.readStartTag(name, parseAttributes(attributes), start) ?? end;
      else if (!token.startsWith("<") && this.open.at(-1)?.holds === "inlines") this.add(readWords(token));
      start = end;
    }
  }

  private add(values: readonly unknown[]): void {
    for (const value of values) this.open.at(-1)?.values.push(value);
  }

  /** Returns where it ends. */
  private readRaw(slot: Slot | undefined, start: number): number {
    const node = nodeOf(slot);
    if (node?.t !== "RawInline" && node?.t !== "RawBlock") return start;
    const end = endOfRaw(this.html, start, node.c[1]);
    const text = this.html.slice(start, end);
    const at = text.indexOf(node.c[1]);
    const after = at + node.c[1].length;
    // A passage that begins or ends with it has its tag just inside the comments.
    const isWhole = at >= 0 && SPAN_TAGS.test(text.slice(0, at)) && SPAN_TAGS.test(text.slice(after));
    if (isWhole) this.read(start, start + at);
    else node.c[1] = text;
    if (text !== "") this.add([node]);
    if (isWhole) this.read(start + after, end);
    return end;
  }

  /** Returns where the element ends, if it was taken whole. */
  private readStartTag(name: string, all: Attributes, start: number): number | undefined {
    const { [SLOT_ATTRIBUTE]: number, ...attributes } = all;
    const element = this.elements.get(start);
    if (element && LEGEND_ATTRIBUTE in attributes) this.add(this.additions.legend(element));
    if (LEGEND_ATTRIBUTE in attributes || BLOCK_ATTRIBUTE in attributes) return element?.scanned.end;

    const slot = number === undefined ? emptyCellFor(name, attributes) : this.slots[Number(number)];
    if (!slot && name !== "span") return undefined;
    const holds = !slot || slot.isScaffold ? this.open.at(-1)?.holds : slot.holds;
    this.open.push({ name, slot, holds, values: [], start, attributes });
    if (kindOf(name).isVoid) this.close(name);
    return undefined;
  }

  private close(name: string): void {
    const index = this.open.findLastIndex((frame) => frame.name === name);
    while (index >= 0 && this.open.length > index) {
      const frame = this.open.pop();
      if (frame) this.add(frame.slot ? this.refill(frame.slot, frame) : this.passageOf(frame));
    }
  }

  private refill({ value, list, attr, update, isScaffold }: Slot, { values, attributes }: Frame): unknown[] {
    if (attr) updateAttr(attr, attributes, this.additions.takesAttributes);
    update?.(attributes);
    for (const part of values) list?.push(part);
    return value !== undefined ? [value] : isScaffold ? values : [];
  }

  private passageOf({ holds, values, start, attributes }: Frame): unknown[] {
    const wrap = (content: Inline[]): Inline[] => {
      const attr = noAttr();
      updateAttr(attr, attributes, this.additions.takesAttributes);
      // Only the first stretch has the id.
      delete attributes.id;
      return this.additions.passage(this.elements.get(start), attr, content);
    };
    if (holds === "inlines") return wrap(values as Inline[]);
    // HTML has no element for the text of a tight list's item, so a passage may hold all of one.
    for (const node of values as Node[]) if (node.t === "Plain") node.c = wrap(node.c);
    return values;
  }
}

/** Where an edition has taken the closing comment along, only the tags before the cut are left. */
function endOfRaw(html: string, start: number, original: string): number {
  AFTER_RAW.lastIndex = start;
  const next = AFTER_RAW.exec(html);
  if (next?.[0] === RAW_END) return next.index;
  let length = 0;
  while (length < original.length && original[length] === html[start + length]) length++;
  return start + original.slice(0, length).lastIndexOf(">") + 1;
}

function parseAttributes(written: string): Attributes {
  const pairs = written.matchAll(/([^\s=]+)(?:="([^"]*)")?/g);
  return Object.fromEntries(Array.from(pairs, ([, name = "", raw = ""]) => [name, decodeAttribute(raw)]));
}

/** An edition leaves one where it drops a cell. */
function emptyCellFor(name: string, { rowspan = "1", colspan = "1" }: Attributes): Slot | undefined {
  if (name !== "td" && name !== "th") return undefined;
  const cell: PandocCell = [noAttr(), { t: "AlignDefault" }, Number(rowspan), Number(colspan), []];
  return { value: cell };
}
