import type { ContrastStandard } from "../../base/options/options.js";
import type { Attr, Document } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Appearance } from "../../styling/appearance/appearance.js";

/** A document without its markers, and the looks that the core gave its parts. */
export interface DocumentLooks {
  document: Document;
  /** Pandoc's name for the output format. */
  format: string;
  /** By the `Attr` of a `Span` or a table cell. No other node has a look, and the text of a `Note` has spans of its own. */
  looks: ReadonlyMap<Attr, Appearance>;
  standard: ContrastStandard;
  /** Names something that the format leaves out, such as "overlines". Repeats make no second warning. */
  cannotShow: (what: string) => void;
}

/** Rewrites the document in place, so that its format shows the looks. A document without looks gets no call. */
export type LookWriter = (input: DocumentLooks) => void;

const LEAST_BOLD_WEIGHT = 600;

/** LaTeX and Word know only two weights. */
export function isBold(weight: string): boolean {
  return weight.startsWith("bold") || Number(weight) >= LEAST_BOLD_WEIGHT;
}
