import { groupBy } from "../../base/collections.js";
import type { Place } from "../../base/diagnostics.js";

/** One selector of a rule's list. */
export interface Selector {
  /** The selector without its pseudo-element. */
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
  /** Where the rule was written. Without `file`, that is in the source's own text. */
  place?: Place;
}

export const isBackground = ({ property }: Declaration): boolean => /^(?:-webkit-)?background/.test(property);
export const isTextColor = ({ property }: Declaration): boolean => property === "color";
export const isTextLine = ({ property }: Declaration): boolean =>
  /^text-decoration(?:-line)?$/.test(property);
export const isPaint = (declaration: Declaration): boolean =>
  isTextColor(declaration) || isBackground(declaration);
/** True for a selector of what a marker or a table rule can tag. */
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

/** Declarations by property. A value of `false` or `undefined` leaves its property out. */
export type PropertyValues = Record<string, string | false | undefined>;

export function declare(values: PropertyValues): Declaration[] {
  return Object.entries(values).flatMap(([property, value]) =>
    typeof value === "string" ? { property, value } : [],
  );
}

/** A rule of our own making, under no at-rule. */
export function styleRule(
  elements: string | readonly string[],
  values: PropertyValues,
  subject: Selector["subject"] = "other",
): StyleRule {
  const selectors = [elements].flat().map((element) => ({ element, pseudo: "", subject }));
  return { selectors, conditions: [], declarations: declare(values) };
}

/** The distinct selectors of rules, without those for pseudo-elements. */
export function elementsOf(rules: readonly StyleRule[]): string[] {
  const selectors = rules.flatMap((rule) => rule.selectors);
  return [...new Set(selectors.flatMap(({ element, pseudo }) => (pseudo ? [] : element)))];
}

/** One selector for all that rules select. It has no specificity, and a browser skips what it does not know in it. */
export function anyOf(rules: readonly StyleRule[]): string {
  return `:where(${elementsOf(rules).join(", ")})`;
}

/** New rules, whose selectors `select` builds from `anyOf` the given rules: one for each set of at-rules. */
export function basedOn(
  rules: readonly StyleRule[],
  select: (any: string) => string | string[],
  values: PropertyValues,
): StyleRule[] {
  const selecting = rules.filter(({ selectors }) => selectors.some(({ pseudo }) => !pseudo));
  const groups = [...groupBy(selecting, ({ conditions }) => conditions.join()).values()];
  return groups.map((group) => ({
    ...styleRule(select(anyOf(group)), values),
    conditions: group[0].conditions,
  }));
}

/** The rules with only the declarations that pass a test, and without the rules that this leaves empty. */
export function keepingOnly<Rule extends StyleRule>(
  rules: readonly Rule[],
  test: (declaration: Declaration, rule: Rule) => boolean,
): StyleRule[] {
  return rules.flatMap((rule) => {
    const declarations = rule.declarations.filter((entry) => test(entry, rule));
    return declarations.length > 0 ? { ...rule, declarations } : [];
  });
}

/** The rule with `tail` after each of its selectors. */
export function withTail(rule: StyleRule, tail: string): StyleRule {
  return { ...rule, selectors: rule.selectors.map((entry) => ({ ...entry, element: entry.element + tail })) };
}
