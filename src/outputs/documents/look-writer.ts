import type { Attr, Document } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Appearance } from "../../styling/appearance/appearance.js";

/** A document whose markers are gone, with what they came to. */
export interface DocumentLooks {
  document: Document;
  /** Pandoc's name for the output format. */
  format: string;
  /** By the attributes of a `Span` or a table cell. No other node has a look, and none reaches into a `Note`. */
  looks: ReadonlyMap<Attr, Appearance>;
  /** Names something that the format leaves out, such as "overlines". Each is said once. */
  cannotShow: (what: string) => void;
}

/** Rewrites the document in place, so that its format shows the looks. It is only called if there are any. */
export type LookWriter = (painting: DocumentLooks) => void;

const LEAST_BOLD_WEIGHT = 600;

/** LaTeX and Word know only two weights. */
export function isBold(weight: string): boolean {
  return weight.startsWith("bold") || Number(weight) >= LEAST_BOLD_WEIGHT;
}
