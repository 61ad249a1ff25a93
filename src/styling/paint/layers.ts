import { isLayer, type StyleRule } from "../sheets/style-rule.js";

/**
 * Our cascade layers, strongest first. An important declaration in a layer beats every unlayered one, and the
 * earliest layer wins: https://www.w3.org/TR/css-cascade-5/#cascade-layering
 * All the copies for print are important, so only their layers keep them in the order that they have on screen.
 */
export const LAYERS = [
  "hh-user-print", // Copies of `@media print` rules, which have the last word on paper; placeholders of clipboard.ts.
  "hh-tints", // A strong tint made opaque under dark text. It must beat the fill that `hh-cells` forces.
  "hh-cells", // A tag's colours on a cell, where they beat even a `style` attribute.
  "hh-important", // Copies of the declarations that a stylesheet makes important.
  "hh-inline", // Copies of `style` attributes.
  "hh-inner", // A look's text colour on the links, code and plain text inside its element.
  "hh-styles", // Copies of ordinary rules.
  "hh-layered", // Copies of rules in the user's own layers, which lose to ordinary ones.
  "hh-attributes", // Copies of `bgcolor` and `<font color>`, which lose to any rule; text on a bare fill.
  "hh-inside", // `print-color-adjust`, and the printed colour of inner elements that have none of their own.
  "hh-reset", // Defaults. They alone are not important, so every rule of the user's or the theme's wins.
] as const;

export type Layer = (typeof LAYERS)[number];

/** Engines without layers skip all that stands under this condition, and are left with the plain rules. */
export const HAS_LAYERS = "@supports (color: revert-layer)";

/** Empty blocks, because juice loses the rule that follows an `@layer a, b;` statement. */
export const LAYER_ORDER = LAYERS.map((name) => `@layer ${name} {}`).join(" ");

/**
 * Copies of rules that hold against any theme. `media` limits them to screen or print.
 *
 *     @media print { @layer hh-styles { .a { color: red !important } } }
 */
export function forced(rules: readonly StyleRule[], layer: Layer, media?: string): StyleRule[] {
  // The declarations that were important already go last, to keep winning.
  const sorted = rules.map((rule) => ({
    ...rule,
    declarations: rule.declarations.toSorted((a, b) => Number(!!a.important) - Number(!!b.important)),
  }));
  return madeImportant(sorted, media, layer);
}

/** Rules in the layer of defaults, and outside the user's layers. */
export function asDefaults(rules: readonly StyleRule[]): StyleRule[] {
  return rules.map((rule) => ({
    ...rule,
    conditions: ["@layer hh-reset", ...rule.conditions.filter((condition) => !isLayer(condition))],
  }));
}

/** Copies of rules, with every declaration important, and outside the user's layers. */
export function madeImportant(rules: readonly StyleRule[], media?: string, layer?: Layer): StyleRule[] {
  const outer = [...(media ? [`@media ${media}`] : []), ...(layer ? [`@layer ${layer}`] : [])];
  return rules.map(({ selectors, conditions, declarations }) => ({
    selectors,
    conditions: [...outer, ...conditions.filter((condition) => !isLayer(condition))],
    declarations: declarations.map((declaration) => ({ ...declaration, important: true })),
  }));
}
