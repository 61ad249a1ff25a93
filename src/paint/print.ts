import { groupBy } from "../base/collections.js";
import { type Declaration, isLayer, isPaint, selector, type StyleRule } from "../sheets/rule.js";
import { forced, type Layer, LAYERS } from "./layers.js";
import type { Looks } from "./looks.js";

const EXACT: Declaration[] = [
  { property: "-webkit-print-color-adjust", value: "exact" },
  { property: "print-color-adjust", value: "exact" },
];
const INHERITED_TEXT: Declaration = { property: "color", value: "inherit" };
const NO_FILL: Declaration = { property: "background-color", value: "transparent" };
/** Themes give these colours of their own, which read well enough on a light ground. */
const SELF_COLORED = "a, code, kbd, mark, pre, pre *, button, input, select, textarea, svg, svg *";

/** A rule to keep in print, and the layer that gives it the rank it has on screen. */
export interface PrintedRule {
  rule: StyleRule;
  layer?: Layer;
}

/** The most that a page's theme may do in print: nothing, have rules of its own, or force colours on everything. */
export type ThemePrint = "none" | "rules" | "reset";

/**
 * Repeats each colour for print, strongly enough to beat a theme's `* { color: #000 !important }`.
 * A forced copy cannot know where it lost on screen, so nothing is forced further than the theme makes needful.
 *
 *     @media print { @layer hh-styles { .hh-colred { color: #FF0000 !important } } }
 */
export function printRules(printed: readonly PrintedRule[], looks: Looks, theme: ThemePrint): StyleRule[] {
  const painted = printed.filter(({ rule }) => rule.declarations.some(isPaint));
  const repeated = painted
    .filter(({ rule }) => theme !== "none" || rule.isPrintOnly)
    .flatMap(({ rule, layer }) => repeat(rule, layer));
  const rank = ({ conditions }: StyleRule): number =>
    LAYERS.findIndex((name) => conditions[1] === `@layer ${name}`);
  const containers = painted.map(({ rule }) => rule).filter(({ isInner }) => !isInner);
  const dark = theme === "none" ? [] : containers.filter((rule) => looks.isDark(rule));
  const colored =
    theme === "reset" ? containers.filter((rule) => setsColor(rule, looks) && !looks.isDark(rule)) : [];
  return [
    ...repeated.sort((a, b) => rank(a) - rank(b)),
    ...containers.map((rule) => forced(rule, EXACT, "hh-inside", "print")),
    ...inside(colored, `:where(:not(${SELF_COLORED}))`),
    ...inside(dark, "*"),
  ];
}

function repeat(rule: StyleRule, layer?: Layer): StyleRule[] {
  const paint = rule.declarations.filter(isPaint);
  if (layer ?? rule.isPrintOnly) return [forced(rule, paint, layer ?? "hh-user-print", "print")];
  const normalLayer = rule.conditions.some(isLayer) ? "hh-layered" : "hh-styles";
  return [
    forced(
      rule,
      paint.filter(({ important }) => important),
      "hh-important",
      "print",
    ),
    forced(
      rule,
      paint.filter(({ important }) => !important),
      normalLayer,
      "print",
    ),
  ].filter(({ declarations }) => declarations.length > 0);
}

function setsColor(rule: StyleRule, looks: Looks): boolean {
  return looks.textDeclaration(rule) !== undefined || looks.hasFill(rule);
}

/**
 * A reset also hits the children of a coloured element, which would then print black, or white-backed.
 *
 *     :where(.hh-bgnavy) * { color: inherit !important; background-color: transparent !important }
 */
function inside(containers: readonly StyleRule[], descendant: string): StyleRule[] {
  return [...groupBy(containers, (rule) => rule.conditions.join()).values()].flatMap((group) => {
    const [{ conditions }] = group;
    const selectors = group.flatMap((rule) => rule.selectors);
    const elements = new Set(selectors.flatMap(({ element, pseudo }) => (pseudo ? [] : element)));
    if (elements.size === 0) return [];
    const container = `:where(${[...elements].join(", ")})`;
    const child = selector(`${container} ${descendant}`);
    const generated = [selector(container), child].flatMap((host) =>
      ["::before", "::after"].map((pseudo) => ({ ...host, pseudo })),
    );
    return [
      forced(
        { conditions, selectors: [child], declarations: [] },
        [INHERITED_TEXT, NO_FILL],
        "hh-inside",
        "print",
      ),
      forced({ conditions, selectors: generated, declarations: [] }, [INHERITED_TEXT], "hh-inside", "print"),
    ];
  });
}
