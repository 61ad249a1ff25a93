import { groupBy } from "../../base/collections.js";
import { readsOn } from "../color/contrast.js";
import { hexOf, WHITE } from "../color/rgba.js";
import { type Declaration, declare, isPaint, type StyleRule, winning } from "../sheets/style-rule.js";
import { baseColorOf, fillDeclaration } from "./fill.js";
import { backedFill, type Following, followingText } from "./ground.js";
import { forced } from "./layers.js";
import type { Look } from "./looks.js";
import { ON_BARE, type PageColors, TOO_DARK_FOR_BLACK } from "./page-colors.js";
import type { Printed } from "./print.js";

/** Inherited, to tell a fill which of the page's colours its text has from an ancestor. */
const INHERITED = "--hh-inherited";
const MOST_PLAIN_STYLES = 100;
const IN_PRINT = "--hh-print";
/** Channels from this up are white, to all intents. */
const NEAR_WHITE = 0xe0;

/**
 * A reset turns the theme's light text black. On a dark fill that now prints, it needs a colour again, which
 * a light fill inside must not inherit.
 *
 *     :where([bgcolor="navy"]) { color: var(--hh-inherited, var(--hh-bare)) !important }
 */
export function textAfterReset(page: PageColors): StyleRule[] {
  const dark = page.bareFills().filter((rule) => page.colors.isDark(rule, TOO_DARK_FOR_BLACK));
  if (dark.length === 0) return [];
  const inherited = page.all.flatMap((rule) => {
    const text = page.colors.textDeclaration(rule);
    return text ? { ...page.inline.narrow(rule), declarations: declare({ [INHERITED]: text.value }) } : [];
  });
  const rescued = { color: `var(${INHERITED}, var(${ON_BARE}))` };
  return [...inherited, ...page.on(dark, "", rescued), ...page.inside(dark, page.bareFills(), rescued)].map(
    (rule) => forced(rule, rule.declarations, "hh-attributes", "print"),
  );
}

/**
 * A dark page's light text cannot be read on a light fill that prints. Darker text keeps its colour.
 *
 *     :where([bgcolor="yellow"]):where(td, th) { color: oklch(from currentcolor ...) !important }
 */
export function textOnLightCells(page: PageColors): StyleRule[] {
  const light = page.bareFills().filter((rule) => !page.colors.isDark(rule));
  const isDark = "clamp(0, (0.75 - l) * 999, 1)";
  const color = `oklch(from currentcolor calc(l * ${isDark}) calc(c * ${isDark}) h)`;
  return page
    .on(light, ":where(td, th, span:not([class]))", { color })
    .map((rule) => forced(rule, rule.declarations, "hh-inside", "print"));
}

/** For weak engines: the rules that read without any other, unless they are so many as to double the block. */
export function readableAlone(page: PageColors): { rules: StyleRule[]; colored: StyleRule[] } {
  const { colors } = page;
  const isSafe = (rule: StyleRule): boolean => {
    const [text, isPlain] = [
      colors.textColor(rule),
      rule.declarations.every(({ value }) => /^(?:#?\w+|rgba?\([\d.,\s]+\))$/.test(value)),
    ];
    return (
      isPlain &&
      (colors.hasFill(rule)
        ? text !== undefined || !colors.isDark(rule)
        : text !== undefined && readsOn(WHITE, text))
    );
  };
  const isFew = page.inline.ofStyles.length <= MOST_PLAIN_STYLES;
  const rules = page.all.filter((rule) => (isFew || page.layers.get(rule) !== "hh-inline") && isSafe(rule));
  return {
    rules: rules.map(page.inline.narrow),
    colored: page.inline.shorten(rules.filter((rule) => colors.textDeclaration(rule))),
  };
}

/**
 * White text is kept in print only on a fill that prints. One that only the theme paints may be dropped.
 *
 *     :where([bgcolor="navy"]) :where(font[color="white"]) { color: #FFFFFF }
 */
export function printedPageColors(page: PageColors, looks: readonly Look[], contrast: boolean): Printed {
  const isWhite = (rule: StyleRule): boolean => page.hasBareText(rule, (channel) => channel >= NEAR_WHITE);
  const kept = page.all.filter((rule) => !isWhite(rule));
  const fills = [
    ...looks.filter(({ fill }) => fill).map(({ rule }) => rule),
    ...kept.filter((rule) => page.colors.hasFill(rule)),
  ];
  const whiteGroups = groupBy(page.all.filter(isWhite), (rule) =>
    [page.layers.get(rule), page.colors.textDeclaration(rule)?.value].join(),
  );
  const white = [...whiteGroups.values()].flatMap((group) => {
    const color = { color: page.colors.textDeclaration(group[0])?.value ?? "" };
    const rules = [...page.inside(fills, group, color), ...page.inside(fills, group, color, "")];
    return rules.map((rule) => ({ rule, layer: page.layers.get(group[0]) }));
  });
  const copies = kept.map((rule) => {
    const adapted = contrast ? forDarkPages(page, rule) : undefined;
    const declarations = adapted ?? rule.declarations;
    return {
      rule: { ...page.inline.narrow(rule), declarations },
      layer: page.layers.get(rule),
      isAdapted: adapted !== undefined,
    };
  });
  const isColored = (rule: StyleRule): boolean =>
    page.colors.hasFill(rule) || page.colors.textDeclaration(rule) !== undefined;
  return {
    rules: [...copies, ...white],
    colored: [...page.inline.shorten(kept.filter(isColored)), ...white.map(({ rule }) => rule)],
    dark: page.inline.shorten(kept.filter((rule) => page.colors.isDark(rule))),
  };
}

/** Light text must still read when a dark page's background is dropped: darker, or on its faint fill made opaque. */
function forDarkPages(page: PageColors, rule: StyleRule): Declaration[] | undefined {
  const { colors } = page;
  const text = colors.textColor(rule);
  const isPale = text !== undefined && text.a > 0 && !readsOn(WHITE, text);
  const adding = (property: string, { needs, value }: Following): Declaration[] => [
    ...rule.declarations.filter((entry) => entry.property !== property),
    ...needs,
    { property, value, important: winning(rule, isPaint)?.important },
  ];
  if (isPale && !colors.hasFill(rule)) {
    return adding("color", followingText(text, hexOf(text), colors.grounds.dark, IN_PRINT));
  }
  if (!page.isFaint(rule) || (colors.textDeclaration(rule) && !isPale)) return undefined;
  const base = baseColorOf(fillDeclaration(rule)?.value ?? "") ?? { ...WHITE, a: 0 };
  return adding("background-color", backedFill(base, hexOf(base), colors.grounds.dark, IN_PRINT));
}
