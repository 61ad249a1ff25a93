import type { Selector as SelectorNode } from "postcss-selector-parser";
import { groupBy } from "../../base/collections.js";
import { lazy, load } from "../../base/lazy.js";
import { select } from "../../page/select.js";
import type { Tree, TreeElement } from "../../page/tree.js";
import type { Cascade } from "../sheets/cascade.js";
import { selectorParser } from "../sheets/css-libraries.js";
import { bearsOnLook, readPageRules } from "../sheets/parse-css.js";
import { type Declaration, isLayer, type StyleRule } from "../sheets/style-rule.js";

const specificity = lazy(
  () =>
    load("@csstools/selector-specificity") as {
      selectorSpecificity: (node: SelectorNode) => Record<"a" | "b" | "c", number>;
    },
);

/** The at-rules that hold in mail or on paper, where there is no window size or colour scheme to ask for. */
const ALWAYS_HOLDS = /^@(?:layer\b|supports\s(?!not\b)|media\s+(?:only\s+)?(?:screen|all)$)/i;
const FONT_OR_PADDING = /^(?:font(?:-weight|-style)?|padding(?:-(?:top|right|bottom|left))?)$/;

/** Of two declarations the higher rank wins, and else the later. */
export interface RankedDeclaration extends Declaration {
  rank: number;
}

/** A weight is a specificity, with ten bits each for ids, classes and types. A `style` attribute outweighs all. */
export const CLASS_WEIGHT = 2 ** 10;
export const STYLE_ATTRIBUTE_WEIGHT = 2 ** 31;
/** The rank of a declaration that is not important, in no layer, and of weight 0. */
export const PLAIN_RANK = 2 ** 32;

/** Ranks by https://www.w3.org/TR/css-cascade-5/#cascade-sort, except that all layers count as one. */
export function ranked(declarations: Declaration[], weight: number, isLayered = false): RankedDeclaration[] {
  return declarations.map((entry) => {
    const tier = entry.important ? (isLayered ? 3 : 2) : isLayered ? 0 : 1;
    return { ...entry, rank: tier * PLAIN_RANK + weight };
  });
}

function bearsOnAppearance(entry: Declaration): boolean {
  return bearsOnLook(entry) || FONT_OR_PADDING.test(entry.property);
}

/** The user's rules, with the declarations that `keeps` allows. */
export function userRulesOf({ user, page }: Cascade, keeps = bearsOnAppearance): StyleRule[] {
  return [...user, ...page].flatMap(({ css }) => readPageRules(css, keeps)).filter(alwaysHolds);
}

export function alwaysHolds({ conditions }: StyleRule): boolean {
  return conditions.every((condition) => ALWAYS_HOLDS.test(condition));
}

/** The declarations that rules give each element, in the order of the sheets. */
export function matchRules(tree: Tree, rules: readonly StyleRule[]): Map<TreeElement, RankedDeclaration[]> {
  const matched = new Map<TreeElement, RankedDeclaration[]>();
  // pandas writes a selector for each cell, and trying each on every element would take minutes.
  const byId = lazy(() => groupBy(tree.elements, ({ attribs }) => `#${attribs.id ?? ""}`));
  const elementsFor = (selector: string): readonly TreeElement[] =>
    /^#[\w-]+$/.test(selector) ? (byId().get(selector) ?? []) : selectAtRest(tree, selector);
  for (const { selectors, declarations, conditions } of rules) {
    for (const { element: selector } of selectors.filter(({ pseudo }) => !pseudo)) {
      const { a, b, c } = specificity().selectorSpecificity(selectorParser()().astSync(selector).first);
      const added = ranked(declarations, (a * CLASS_WEIGHT + b) * CLASS_WEIGHT + c, conditions.some(isLayer));
      for (const element of elementsFor(selector)) {
        matched.set(element, [...(matched.get(element) ?? []), ...added]);
      }
    }
  }
  return matched;
}

/** A state that only a browser knows, such as `:focus-visible`, matches no element here. */
function selectAtRest(tree: Tree, selector: string): TreeElement[] {
  try {
    // In a fragment, each outermost element would pass for the root.
    return selector === ":root" ? select(tree, "html") : select(tree, selector);
  } catch {
    return [];
  }
}
