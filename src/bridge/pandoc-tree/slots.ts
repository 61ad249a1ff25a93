import type { TreeElement } from "../../page/tree.js";
import type { Attr, Node } from "./pandoc-nodes.js";

/** Numbers each tag that stands for a part of the tree, so that the part is found again in the core's answer. */
export const SLOT_ATTRIBUTE = "data-hh-node";
/** A link's or picture's own title, apart from any among its attributes. */
export const TITLE_ATTRIBUTE = "data-hh-title";
/** Holds inline content, and means nothing to the core. */
export const NEUTRAL_TAG = "hh-inline";

/** Raw HTML is written as it is, between comments of a kind that an edition leaves alone. */
export const rawStart = (number: number): string => `<!--!hh ${number}-->`;
export const RAW_END = "<!--!hh-->";

export type Attributes = Record<string, string>;

/** What a numbered tag stands for. */
export interface Slot {
  /** What it adds to the list of the tag around it. */
  value?: unknown;
  /** Takes the values of the tags inside it. */
  list?: unknown[];
  holds?: "inlines" | "blocks";
  /** It is only there for selectors: it gets no look, and what it holds goes to the list around it. */
  isScaffold?: boolean;
  attr?: Attr;
  /** Takes back what the tree keeps outside of `attr`. */
  update?: (attributes: Attributes) => void;
}

export function nodeOf(slot: Slot | undefined): Node | undefined {
  const value = slot?.value;
  return typeof value === "object" && value !== null && "t" in value ? (value as Node) : undefined;
}

export function slotOf({ attribs }: TreeElement, slots: readonly Slot[]): Slot | undefined {
  return slots[Number(attribs[SLOT_ATTRIBUTE])];
}
