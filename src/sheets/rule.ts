import type { Place } from "../base/diagnostics.js";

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
