import { type Declaration, isLayer, type StyleRule } from "../sheets/style-rule.js";

/**
 * An important declaration in a layer beats every unlayered one, whatever its specificity, and among
 * layers the earliest wins. So this is the order of precedence, and it repeats the order on screen.
 */
export const LAYERS = [
  "hh-user-print",
  "hh-tints",
  "hh-cells",
  "hh-important",
  "hh-inline",
  "hh-inner",
  "hh-styles",
  "hh-layered",
  "hh-attributes",
  "hh-inside",
  "hh-reset",
] as const;

/** Weak engines skip all that stands under this, and are left with the plain rules. */
export const HAS_LAYERS = "@supports (color: revert-layer)";

/** Empty blocks, because juice loses the rule that follows an `@layer a, b;` statement. */
export const LAYER_ORDER = LAYERS.map((name) => `@layer ${name} {}`).join(" ");

export type Layer = (typeof LAYERS)[number];

/**
 * A copy of a rule that holds these declarations against any theme. `media` limits it to screen or print.
 *
 *     @media print { @layer hh-styles { .a { color: red !important } } }
 */
export function forced(
  rule: StyleRule,
  declarations: Declaration[],
  layer: Layer,
  media?: string,
): StyleRule {
  const outer = [...(media === undefined ? [] : [`@media ${media}`]), `@layer ${layer}`];
  return {
    selectors: rule.selectors,
    conditions: [...outer, ...rule.conditions.filter((condition) => !isLayer(condition))],
    // Within the copy all are important, so those that already were go last, to keep winning.
    declarations: declarations
      .toSorted((a, b) => Number(a.important ?? false) - Number(b.important ?? false))
      .map((declaration) => ({ ...declaration, important: true })),
  };
}
