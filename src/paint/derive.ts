import { type TextColors, textColorsOf } from "../color/contrast.js";
import { type Length, parsePadding } from "../color/padding.js";
import type { Options } from "../options/options.js";
import type { StyleRule } from "../sheets/rule.js";
import { cellRules } from "./cells.js";
import { type InlineColors, inlineRules } from "./inline-colors.js";
import { blackOnTags, fillsOnFills, textAfterReset, withWhiteOnlyOnFills } from "./inline-context.js";
import { Looks } from "./looks.js";
import { printRules, type ThemePrint } from "./print.js";
import { readableRules } from "./readable.js";

/** The options that bear on derived rules. */
export interface PaintSettings {
  colors: TextColors;
  padding: Length;
  contrast: boolean;
  printCss: boolean;
}

export function paintSettingsOf(options: Options): PaintSettings {
  const { contrast = true, printCss = true } = options;
  return { colors: textColorsOf(options), padding: parsePadding(options.padding), contrast, printCss };
}

/** All the rules that follow from the given ones and from a page's inline colours. */
export function deriveRules(
  given: readonly StyleRule[],
  inlineColors: InlineColors,
  themePrint: ThemePrint,
  { colors, contrast, printCss }: PaintSettings,
): StyleRule[] {
  const looks = new Looks(given, colors);
  const printedInline = inlineRules(inlineColors);
  const inline = printedInline.map(({ rule }) => rule);
  const media = printCss ? undefined : "screen";
  const readable = contrast ? [...readableRules(given, looks), ...fillsOnFills(given, inline, looks)] : [];
  const all = [...given, ...readable];
  const onScreen = [
    ...readable,
    ...cellRules(all, looks, media),
    ...(contrast ? blackOnTags(given, inline, looks, media) : []),
  ];
  if (!printCss) return onScreen;

  const printed = [...all.map((rule) => ({ rule })), ...withWhiteOnlyOnFills(given, printedInline, looks)];
  return [
    ...onScreen,
    ...(themePrint === "reset" && contrast ? textAfterReset(inline, looks) : []),
    ...printRules(printed, looks, themePrint),
  ];
}
