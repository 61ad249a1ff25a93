import { groupBy } from "../../base/collections.js";
import type { Place } from "../../base/diagnostics.js";

/** One selector of a rule's list. */
export interface Selector {
  /** Up to the pseudo-element. */
  element: string;
  /** Such as `::after`, or empty. */
  pseudo: string;
  /** What its last compound names: a `#tag`, a class, the whole page, or none of these. */
  subject: "tag" | "class" | "page" | "other";
  /** What stands before its last compound names a dark mode, as `[data-theme="dark"]` does. */
  isForDark?: boolean;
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
  /** Without `file`, a place in the source's own text. */
  place?: Place;
}

export const isBackground = ({ property }: Declaration): boolean => /^(?:-webkit-)?background/.test(property);
export const isTextColor = ({ property }: Declaration): boolean => property === "color";
export const isTextLine = ({ property }: Declaration): boolean =>
  /^text-decoration(?:-line)?$/.test(property);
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

/** A rule of our own making, for every medium. */
export function styleRule(elements: readonly string[], values: Record<string, string>): StyleRule {
  return {
    selectors: elements.map((element) => selector(element)),
    conditions: [],
    declarations: declare(values),
  };
}

export function declare(values: Record<string, string>): Declaration[] {
  return Object.entries(values).map(([property, value]) => ({ property, value }));
}

/** What rules select, apart from pseudo-elements. */
export function elementsOf(rules: readonly StyleRule[]): string[] {
  const selectors = rules.flatMap((rule) => rule.selectors);
  return [...new Set(selectors.flatMap(({ element, pseudo }) => (pseudo ? [] : element)))];
}

/** One selector for all that rules select. It has no specificity, and a browser skips what it does not know in it. */
export function anyOf(rules: readonly StyleRule[]): string {
  return `:where(${elementsOf(rules).join(", ")})`;
}

/** Calls `write` for the rules under each set of at-rules, and puts what it gives under the same. */
export function byConditions(
  rules: readonly StyleRule[],
  write: (group: StyleRule[]) => StyleRule[],
): StyleRule[] {
  const selecting = rules.filter(({ selectors }) => selectors.some(({ pseudo }) => !pseudo));
  return [...groupBy(selecting, ({ conditions }) => conditions.join()).values()].flatMap((group) =>
    write(group).map((rule) => ({ ...rule, conditions: group[0].conditions })),
  );
}

/** The rule with more after each of its selectors. */
export function withTail(rule: StyleRule, tail: string): StyleRule {
  return { ...rule, selectors: rule.selectors.map((entry) => ({ ...entry, element: entry.element + tail })) };
}
