import type { Place, Warning } from "../diagnostics.js";
import type { Tag } from "../markers/tag.js";

/** Styles as the user gave them: a file, a literal, a block in a page or a Markdown chunk. */
export interface StyleSource {
  text: string;
  syntax: "css" | "scss" | "indented";
  /** Relative loads and `url()` start here. */
  folder: string;
  /** Set for a file of its own. */
  path?: string;
  /** It came with a page, so it may load only from `folder` and the load paths. */
  isConfined?: boolean;
  /** Where `text` begins. */
  origin: Place;
}

/** One selector of a rule's list. */
export interface Selector {
  /** Up to the pseudo-element. */
  element: string;
  /** Such as `::after`, or empty. */
  pseudo: string;
  /** What its last compound names: a `#tag`, a class, the whole page, or none of these. */
  subject: "tag" | "class" | "page" | "other";
}

export interface Declaration {
  property: string;
  value: string;
  important?: boolean;
}

/** A rule with nesting resolved, reduced to what bears on colour. */
export interface StyleRule {
  selectors: Selector[];
  /** The at-rules around it, outermost first, such as `@media print`. */
  conditions: string[];
  declarations: Declaration[];
  isPrintOnly?: boolean;
  /** Its background lies faintly behind the text and calls for no text colour. */
  isDecoration?: boolean;
  /** It only carries another rule's colour further, and is no coloured element in its own right. */
  isInner?: boolean;
  /** Without `file`, a place in the source's own text. */
  place?: Place;
}

/** A compiled source. It is plain data, so a cached one needs neither Sass nor PostCSS. */
export interface Sheet {
  /** `@import` rules, which must stand before all others. */
  imports: string[];
  css: string;
  tags: Tag[];
  rules: StyleRule[];
  warnings: Warning[];
}

export const isBackground = ({ property }: Declaration): boolean => /^(?:-webkit-)?background/.test(property);
export const isTextColor = ({ property }: Declaration): boolean => property === "color";
export const isPaint = (declaration: Declaration): boolean =>
  isTextColor(declaration) || isBackground(declaration);
/** It selects what a marker or rule can tag. */
export const isTagLike = ({ subject, pseudo }: Selector): boolean =>
  !pseudo && (subject === "tag" || subject === "class");
export const isLayer = (condition: string): boolean => /^@layer\b/i.test(condition);

/** The declaration that wins among those that match. */
export function winning(
  rule: StyleRule,
  matches: (declaration: Declaration) => boolean,
): Declaration | undefined {
  const candidates = rule.declarations.filter(matches);
  return candidates.findLast(({ important }) => important) ?? candidates.at(-1);
}

export function selector(element: string, subject: Selector["subject"] = "other"): Selector {
  return { element, pseudo: "", subject };
}

/** A place in a source's text, as a place in the user's file. */
export function placeIn({ origin }: StyleSource, place: Place): Place {
  if (place.file !== undefined) return place;
  const column = place.line === 1 ? origin.column + place.column - 1 : place.column;
  return { ...origin, line: origin.line + place.line - 1, column };
}
