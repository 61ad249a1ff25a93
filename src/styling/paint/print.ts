import {
  basedOn,
  type Declaration,
  declare,
  isLayer,
  isPaint,
  keepingOnly,
  type StyleRule,
} from "../sheets/style-rule.js";
import { HELD_FILL } from "./held-content.js";
import type { PageRule } from "./inline-colors.js";
import { forced, type Layer, LAYERS } from "./layers.js";
import { isColored, type Look, refinedRule, rulesWhere } from "./looks.js";
import type { ThemePrint } from "./paint-settings.js";

/** Keeps backgrounds in print: https://www.w3.org/TR/css-color-adjust-1/#print-color-adjust */
const EXACT = declare({ "-webkit-print-color-adjust": "exact", "print-color-adjust": "exact" });
const INHERITED = { color: "inherit", "background-color": HELD_FILL };
const GENERATED_TEXT = ["::before", "::after", " ::before", " ::after"];
/** All but the elements that themes give colours of their own, which read well enough on a light ground. */
export const NOT_SELF_COLORED =
  ":where(:not(a, code, kbd, mark, pre, pre *, button, input, select, textarea, svg, svg *))";

export interface PrintedRule extends PageRule {
  /** The rule differs from the one on screen, and so is needed under any theme. */
  isAdapted?: boolean;
}

/** The page's own colours that are to print. */
export interface PrintedColors {
  rules: PrintedRule[];
  /** Rules that select the elements with a colour or a fill, and those whose fill may be dark. */
  colored: StyleRule[];
  dark: StyleRule[];
}

/**
 * Repeats each colour for print, strongly enough to beat a theme's `* { color: #000 !important }`.
 * A forced copy wins even where its original lost on screen, so no more is forced than the theme calls for.
 *
 *     @media print { @layer hh-styles { .note { color: red !important } } }
 */
export function printRules(
  looks: readonly Look[],
  onFills: readonly StyleRule[],
  page: PrintedColors,
  theme: ThemePrint,
): StyleRule[] {
  const rules: PrintedRule[] = [...page.rules, ...looks.map(refinedRule), ...onFills];
  const needed = rules.filter((rule) => theme !== "none" || rule.isPrintOnly || rule.isAdapted);
  const copies = LAYERS.flatMap((layer) => {
    const ofLayer = keepingOnly(needed, (entry, rule) => layerOf(entry, rule) === layer);
    return forced(ofLayer, layer, "print");
  });
  const colored = [...page.colored, ...rulesWhere(looks, isColored)];
  const exact = [...colored, ...rulesWhere(looks, (look) => look.isBar)];
  // A reset also hits what is inside a coloured element, which would then print black, or on white. That includes
  // generated text, such as the address that Bootstrap 3 prints after a link.
  const underReset = theme === "reset" ? colored : [];
  const dark = theme === "none" ? [] : [...page.dark, ...rulesWhere(looks, (look) => look.isDark)];
  const inside = [
    ...exact.map((rule) => ({ ...rule, declarations: EXACT })),
    ...basedOn(underReset, (box) => `${box} ${NOT_SELF_COLORED}`, INHERITED),
    ...basedOn(dark, (box) => `${box} *`, INHERITED),
    ...basedOn(underReset, (box) => GENERATED_TEXT.map((pseudo) => box + pseudo), { color: "inherit" }),
  ];
  return [...copies, ...forced(inside, "hh-inside", "print")];
}

/** The layer that keeps a declaration's rank in print, or `undefined` if the declaration needs no copy. */
function layerOf(entry: Declaration, rule: PrintedRule): Layer | undefined {
  if (!isPaint(entry) && !(rule.isAdapted && entry.property.startsWith("--hh-"))) return undefined;
  if (rule.layer) return rule.layer;
  if (rule.isPrintOnly) return "hh-user-print";
  return entry.important ? "hh-important" : rule.conditions.some(isLayer) ? "hh-layered" : "hh-styles";
}
