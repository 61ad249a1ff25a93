import { groupBy } from "../../base/collections.js";
import { hexOf, WHITE } from "../color/rgba.js";
import { declare, isPaint, type StyleRule, winning } from "../sheets/style-rule.js";
import { type AdaptiveColor, backedFill, followingText } from "./ground.js";
import { forced } from "./layers.js";
import { type Look, rulesWhere } from "./looks.js";
import { ON_BARE, type PageColors, TOO_DARK_FOR_BLACK } from "./page-colors.js";
import type { PrintedColors, PrintedRule } from "./print.js";
import { baseColorOf, fillDeclaration, type RuleColors, textDeclaration } from "./rule-colors.js";

/** The text colour that the page gave an ancestor. A reset wipes out `color`, but not this variable. */
const INHERITED = "--hh-inherited";
const IN_PRINT = "--hh-print";
/** Text with all its channels from this up has Lc 16 or less on white paper. */
const NEAR_WHITE = 0xe0;

/**
 * A reset turns the theme's light text black. On a dark fill that now prints, the text needs a colour again,
 * which a light fill inside must not inherit.
 *
 *     :where([bgcolor="navy"]) { color: var(--hh-inherited, var(--hh-bare)) !important }
 */
export function textAfterReset(page: PageColors): StyleRule[] {
  const dark = page.bareFills().filter((rule) => page.colors.isDark(rule, TOO_DARK_FOR_BLACK));
  if (dark.length === 0) return [];
  const inherited = page.rules.flatMap((rule) => {
    const text = textDeclaration(rule);
    return text ? { ...page.inline.narrow(rule), declarations: declare({ [INHERITED]: text.value }) } : [];
  });
  const rescued = { color: `var(${INHERITED}, var(${ON_BARE}))` };
  const rules = [
    ...inherited,
    ...page.on(dark, "", rescued),
    ...page.inside(dark, page.bareFills(), rescued),
  ];
  return forced(rules, "hh-attributes", "print");
}

/**
 * A dark page's light text cannot be read on a light fill that prints, so it turns black. Text keeps its colour
 * up to an OKLCH lightness of 0.75, where a grey has Lc 44 on white.
 */
export function textOnLightCells(page: PageColors): StyleRule[] {
  const light = page.bareFills().filter((rule) => !page.colors.isDark(rule));
  const isDark = "clamp(0, (0.75 - l) * 999, 1)";
  const color = `oklch(from currentcolor calc(l * ${isDark}) calc(c * ${isDark}) h)`;
  return forced(page.on(light, ":where(td, th, span:not([class]))", { color }), "hh-inside", "print");
}

/**
 * The page's colours as they print. White text is kept only on a fill that prints, since a fill that only the
 * theme paints may be dropped.
 *
 *     :where([bgcolor="navy"]) :where(font[color="white"]) { color: #FFFFFF }
 */
export function printedPageColors(
  page: PageColors,
  looks: readonly Look[],
  contrast: boolean,
): PrintedColors {
  const { colors, inline } = page;
  const isWhite = (rule: StyleRule): boolean => page.hasBareText(rule, (channel) => channel >= NEAR_WHITE);
  const kept = page.rules.filter((rule) => !isWhite(rule));
  const fills = [...rulesWhere(looks, (look) => look.fill), ...kept.filter((rule) => colors.hasFill(rule))];
  const whites = groupBy(page.rules.filter(isWhite), (rule) =>
    [rule.layer, textDeclaration(rule)?.value].join(),
  );
  const white = [...whites.values()].flatMap((group) => {
    const text = { color: textDeclaration(group[0])?.value };
    const rules = [...page.inside(fills, group, text), ...page.inside(fills, group, text, "")];
    return rules.map((rule) => ({ ...rule, layer: group[0].layer }));
  });
  const copies = kept.map(inline.narrow).map((rule) => (contrast ? forDarkPages(rule, colors) : rule));
  return {
    rules: [...copies, ...white],
    colored: [
      ...inline.shorten(kept.filter((rule) => colors.hasFill(rule) || textDeclaration(rule))),
      ...white,
    ],
    dark: inline.shorten(kept.filter((rule) => colors.isDark(rule))),
  };
}

/** Pale text must still read when a dark page's background is dropped: it darkens, or its faint fill turns opaque. */
function forDarkPages(rule: PrintedRule, colors: RuleColors): PrintedRule {
  const text = colors.textColor(rule);
  const isPale = text !== undefined && text.a > 0 && !colors.readsOn(WHITE, text);
  const adapted = (property: string, { needs = {}, value }: AdaptiveColor): PrintedRule => {
    const others = rule.declarations.filter((entry) => entry.property !== property);
    const changed = { property, value, important: winning(rule, isPaint)?.important };
    return { ...rule, isAdapted: true, declarations: [...others, ...declare(needs), changed] };
  };
  if (isPale && !colors.hasFill(rule)) {
    return adapted(
      "color",
      followingText(text, hexOf(text), colors.grounds.dark, colors.candidates.standard, IN_PRINT),
    );
  }
  if (!colors.isFaint(rule) || (textDeclaration(rule) && !isPale)) return rule;
  const base = baseColorOf(fillDeclaration(rule)?.value ?? "");
  return adapted("background-color", backedFill(base, hexOf(base), colors.grounds.dark, IN_PRINT));
}
