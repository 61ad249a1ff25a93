import type { Attributes } from "../numbered-html.js";
import type { RawCell, RawTable } from "../raw-tables/raw-table.js";
import type { Attr, Node } from "./pandoc-nodes.js";

/** Carries the title in the target of a link or picture, which may also have a `title` among its attributes. */
export const TITLE_ATTRIBUTE = "data-hh-title";
export const RAW_HTML = /^html[45]?$/i;
/** Raw HTML is written as it is, between a numbered comment and this one. */
export const RAW_END = "<!--!hh-->";

export interface PandocSlot {
  /** The node, row, cell or other part of the tree that the element adds to its parent's `list`. */
  value?: unknown;
  /** An array in the tree, to be filled again with the values of the element's children. */
  list?: unknown[];
  holds?: "inlines" | "blocks";
  /** The element is only there for selectors. It gets no look, and its children go to its parent's `list`. */
  isScaffold?: boolean;
  attr?: Attr;
  /** For a quotation that is written with its marks. */
  marks?: readonly [open: string, close: string];
  /** A table in a raw node, or its cell. Such a part is not read back into the tree. */
  rawPart?: RawTable | RawCell;
  /** Copies back the attributes that the tree keeps outside of `attr`. */
  update?: (attributes: Attributes) => void;
}

export function nodeOf(slot: PandocSlot | undefined): Node | undefined {
  const value = slot?.value;
  return typeof value === "object" && value !== null && "t" in value ? (value as Node) : undefined;
}
