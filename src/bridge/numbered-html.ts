/*
 * The core reads only HTML, so a foreign tree makes a round trip:
 *
 * 1. A `NumberedHtml` writes the tree as HTML. The number on each tag leads to a slot: the adapter's note of which
 *    node the tag stands for. A node that HTML does not have gets a stand-in, such as a `div`.
 * 2. The pipeline processes that HTML like any page. Its result is the answer.
 * 3. An `AnswerReader` builds the tree again from the answer. An element with a slot gives back its own node, with
 *    all that HTML could not carry. An element without a slot is the core's addition, such as a passage's span.
 *
 * An adapter extends both classes, as hast/ does. One that only needs the look of each node can skip step 3, and
 * call `slotOf` on the elements of the answer's tree.
 */

import { kindOf } from "../page/kinds.js";
import { decodeAttribute, escapeHtml } from "../page/text.js";
import type { TreeElement } from "../page/tree.js";

export type Attributes = Record<string, string>;

export const NUMBER_ATTRIBUTE = "data-hh-node";
/** The stand-in for an inline node. It means nothing to the core. */
export const NEUTRAL_TAG = "hh-inline";
/** A numbered comment, a tag, other markup or text. Adapters and the core write no more of HTML's syntax than this. */
const TOKEN = /<!--!hh (\d+)-->|<(\/?)([a-z][\w-]*)([^>]*)>|<![^>]*>|[^<]+/y;

export abstract class NumberedHtml<Slot> {
  readonly slots: Slot[] = [];

  protected startTag(name: string, slot: Slot, attributes: Attributes): string {
    const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeHtml(value)}"`);
    return `<${name}${pairs.join("")} ${NUMBER_ATTRIBUTE}="${this.slots.push(slot) - 1}">`;
  }

  /** For a node that must not count as an element. An edition keeps comments that start with `!`. */
  protected comment(slot: Slot): string {
    return `<!--!hh ${this.slots.push(slot) - 1}-->`;
  }
}

export function slotOf<Slot>({ attribs }: TreeElement, slots: readonly Slot[]): Slot | undefined {
  return slots[Number(attribs[NUMBER_ATTRIBUTE])];
}

export interface AnswerElement<Slot, Value> {
  name: string;
  /** Missing if the core added the element. */
  slot: Slot | undefined;
  attributes: Attributes;
  /** The offset of the start tag. */
  start: number;
  children: Value[];
}

/**
 * Turns each text, comment and element of the answer into the values that its parent holds, innermost first. Tags
 * nest as they are written: HTML's rules would rearrange what a tree may well hold, such as a block in a paragraph.
 */
export abstract class AnswerReader<Slot, Value> {
  protected readonly open: AnswerElement<Slot, Value>[] = [];
  /** Where the next token starts. An adapter may move it on, to skip a stretch. */
  protected offset = 0;
  private readonly outermost: Value[] = [];

  constructor(
    protected readonly html: string,
    private readonly slots: readonly Slot[],
  ) {}

  protected abstract fromText(html: string): Value[];
  protected abstract fromComment(slot: Slot): Value[];
  protected abstract fromElement(element: AnswerElement<Slot, Value>): Value[];

  /** Reads on to the offset `end`, and returns the values that no element holds. */
  read(end = this.html.length): Value[] {
    while (this.offset < end) {
      const start = (TOKEN.lastIndex = this.offset);
      const [token = "<", number, isEndTag, name, pairs = ""] = TOKEN.exec(this.html) ?? [];
      const commentSlot = this.slots[Number(number)];
      this.offset += token.length;
      if (commentSlot) this.add(this.fromComment(commentSlot));
      else if (!token.startsWith("<")) this.add(this.fromText(token));
      else if (name && isEndTag) this.close(name);
      else if (name) {
        const { [NUMBER_ATTRIBUTE]: own, ...attributes } = parseAttributes(pairs);
        this.enter({ name, slot: this.slots[Number(own)], attributes, start, children: [] });
      }
    }
    return this.outermost;
  }

  protected enter(element: AnswerElement<Slot, Value>): void {
    this.open.push(element);
    if (kindOf(element.name).isVoid) this.close(element.name);
  }

  protected add(values: readonly Value[]): void {
    for (const value of values) (this.open.at(-1)?.children ?? this.outermost).push(value);
  }

  private close(name: string): void {
    const index = this.open.findLastIndex((element) => element.name === name);
    while (index >= 0 && this.open.length > index) {
      const element = this.open.pop();
      if (element) this.add(this.fromElement(element));
    }
  }
}

function parseAttributes(html: string): Attributes {
  const pairs = html.matchAll(/([^\s=]+)(?:="([^"]*)")?/g);
  return Object.fromEntries(Array.from(pairs, ([, name = "", raw = ""]) => [name, decodeAttribute(raw)]));
}
