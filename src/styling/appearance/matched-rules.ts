import type { Selector as SelectorNode } from "postcss-selector-parser";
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

/** A medium without a window or a colour scheme meets only these conditions. */
const ALWAYS_HOLDS = /^@(?:layer\b|supports\s(?!not\b)|media\s+(?:only\s+)?(?:screen|all)$)/i;
const OF_TEXT = /^(?:font(?:-weight|-style)?|padding(?:-(?:top|right|bottom|left))?)$/;

export interface RankedDeclaration extends Declaration {
  rank: number;
}

/** Orders declarations as the cascade does, but for their order in the sheets. Layers count as one. */
export function rankOf(
  { important = false }: Declaration,
  selectorWeight: number,
  isLayered = false,
): number {
  const origin = important ? (isLayered ? 3 : 2) : isLayered ? 0 : 1;
  return origin * 2 ** 32 + selectorWeight;
}

export const CLASS_WEIGHT = 2 ** 10;
export const STYLE_ATTRIBUTE_WEIGHT = 2 ** 31;

function bearsOnAppearance(entry: Declaration): boolean {
  return bearsOnLook(entry) || OF_TEXT.test(entry.property);
}

/** The user's rules, with the declarations that `keeps` allows. */
export function userRulesOf({ user, page }: Cascade, keeps = bearsOnAppearance): StyleRule[] {
  return [...user, ...page]
    .flatMap(({ css }) => readPageRules(css, keeps))
    .filter(({ conditions }) => conditions.every((condition) => ALWAYS_HOLDS.test(condition)));
}

/** The declarations that rules give each element, in the order of the sheets. */
export function matchRules(tree: Tree, rules: readonly StyleRule[]): Map<TreeElement, RankedDeclaration[]> {
  const matched = new Map<TreeElement, RankedDeclaration[]>();
  for (const { selectors, declarations, conditions } of rules) {
    for (const { element: selector } of selectors.filter(({ pseudo }) => !pseudo)) {
      const { a, b, c } = specificity().selectorSpecificity(selectorParser()().astSync(selector).first);
      const weight = (a * CLASS_WEIGHT + b) * CLASS_WEIGHT + c;
      const ranked = declarations.map((entry) => ({
        ...entry,
        rank: rankOf(entry, weight, conditions.some(isLayer)),
      }));
      for (const element of selectAtRest(tree, selector)) {
        matched.set(element, [...(matched.get(element) ?? []), ...ranked]);
      }
    }
  }
  return matched;
}

/** A state that only a browser knows, such as `:focus-visible`, holds for nothing here. */
function selectAtRest(tree: Tree, selector: string): TreeElement[] {
  try {
    // In a fragment, each outermost element would pass for the root.
    return selector === ":root" ? select(tree, "html") : select(tree, selector);
  } catch {
    return [];
  }
}
