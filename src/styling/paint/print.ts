import { groupBy } from "../../base/collections.js";
import {
  anyOf,
  byConditions,
  type Declaration,
  declare,
  isLayer,
  isPaint,
  type StyleRule,
  styleRule,
} from "../sheets/style-rule.js";
import { forced, type Layer, LAYERS } from "./layers.js";
import { type Look, refinedRule } from "./looks.js";

const EXACT = declare({ "-webkit-print-color-adjust": "exact", "print-color-adjust": "exact" });
const INHERITED_TEXT: Declaration = { property: "color", value: "inherit" };
const NO_FILL: Declaration = { property: "background-color", value: "transparent" };
/** Themes give the others colours of their own, which read well enough on a light ground. */
export const NOT_SELF_COLORED =
  ":where(:not(a, code, kbd, mark, pre, pre *, button, input, select, textarea, svg, svg *))";

/** The most that a page's theme may do in print: nothing, have rules of its own, or force colours on everything. */
export type ThemePrint = "none" | "rules" | "reset";

interface PrintedRule {
  rule: StyleRule;
  /** Gives it the rank that it has on screen, where that is not a stylesheet's. */
  layer?: Layer;
  /** It differs from the rule on screen, and so is needed under any theme. */
  isAdapted?: boolean;
}

/** What is to print as it looks. */
export interface Printed {
  rules: PrintedRule[];
  /** The elements that have a colour or a fill, and those whose fill may be dark. */
  colored: StyleRule[];
  dark: StyleRule[];
  /** The elements with only a bar behind their text. */
  decorated?: StyleRule[];
}

export function printedLooks(looks: readonly Look[], inner: readonly StyleRule[]): Printed {
  const rulesOf = (test: (look: Look) => unknown): StyleRule[] => looks.filter(test).map(({ rule }) => rule);
  return {
    rules: [...looks.map(refinedRule), ...inner].map((rule) => ({ rule })),
    colored: rulesOf(({ fill, hasColor }) => fill ?? hasColor),
    dark: rulesOf(({ isDark }) => isDark),
    decorated: rulesOf(({ isBar }) => isBar),
  };
}

/**
 * Repeats each colour for print, strongly enough to beat a theme's `* { color: #000 !important }`.
 * A forced copy cannot know where it lost on screen, so no more is forced than this theme calls for.
 *
 *     @media print { @layer hh-styles { .note { color: red !important } } }
 */
export function printRules(parts: readonly Printed[], theme: ThemePrint): StyleRule[] {
  const repeated = parts
    .flatMap(({ rules }) => rules)
    .filter(({ rule, isAdapted }) => theme !== "none" || rule.isPrintOnly || isAdapted)
    .flatMap(repeat);
  const rank = ({ conditions }: StyleRule): number =>
    LAYERS.findIndex((name) => conditions[1] === `@layer ${name}`);
  const colored = parts.flatMap((part) => part.colored);
  const decorated = parts.flatMap((part) => part.decorated ?? []);
  return [
    ...repeated.sort((a, b) => rank(a) - rank(b)),
    ...[...colored, ...decorated].map((rule) => forced(rule, EXACT, "hh-inside", "print")),
    ...(theme === "reset" ? inside(colored, NOT_SELF_COLORED) : []),
    ...(theme === "none"
      ? []
      : inside(
          parts.flatMap(({ dark }) => dark),
          "*",
        )),
    ...(theme === "reset" ? generatedText(colored) : []),
  ];
}

function repeat({ rule, layer, isAdapted }: PrintedRule): StyleRule[] {
  const paint = rule.declarations.filter(
    (entry) => isPaint(entry) || (isAdapted && entry.property.startsWith("--hh-")),
  );
  const normalLayer = rule.conditions.some(isLayer) ? "hh-layered" : "hh-styles";
  const layerOf = ({ important }: Declaration): Layer =>
    layer ?? (rule.isPrintOnly ? "hh-user-print" : important ? "hh-important" : normalLayer);
  return [...groupBy(paint, layerOf)].map(([name, declarations]) =>
    forced(rule, declarations, name, "print"),
  );
}

/**
 * A reset also hits the children of a coloured element, which would then print black, or white-backed.
 *
 *     :where(.hh-bgnavy) * { color: inherit !important; background-color: transparent !important }
 */
function inside(containers: readonly StyleRule[], descendant: string): StyleRule[] {
  return byConditions(containers, (group) => [styleRule([`${anyOf(group)} ${descendant}`], {})]).map((rule) =>
    forced(rule, [INHERITED_TEXT, NO_FILL], "hh-inside", "print"),
  );
}

/**
 * It hits what `::before` and `::after` add too, such as the address that Bootstrap 3 prints after a link.
 *
 *     :where(.hh-bgnavy) *::after { color: inherit !important }
 */
function generatedText(containers: readonly StyleRule[]): StyleRule[] {
  const hosts = (group: StyleRule[]): string[] =>
    ["::before", "::after", " ::before", " ::after"].map((pseudo) => anyOf(group) + pseudo);
  return byConditions(containers, (group) => [styleRule(hosts(group), {})]).map((rule) =>
    forced(rule, [INHERITED_TEXT], "hh-inside", "print"),
  );
}
