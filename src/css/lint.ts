import { contrastOf, POOR_CONTRAST, textColorOn } from "../color/contrast.js";
import { describeUnknownColor, parseColor } from "../color/parse.js";
import { BLACK, hexOf, type Rgba, WHITE } from "../color/rgba.js";
import type { Warning } from "../diagnostics.js";
import { isMistakenColor, type Palette } from "./palette.js";
import type { StyleRule } from "./sheet.js";

/** Warns of colours in the user's rules that will not show, or will not read. */
export function lintRules(rules: readonly StyleRule[], palette: Palette): Warning[] {
  return rules.flatMap((rule) => {
    const { place } = rule;
    if (!place) return [];
    const warnings = rule.declarations
      .filter(
        ({ property, value }) => /^(?:color|background(?:-color)?)$/.test(property) && isMistakenColor(value),
      )
      .map(({ value }) => ({ code: "unknown-color", message: describeMistake(value), ...place }));
    const poorPair = describePoorPair(rule, palette);
    return poorPair === undefined
      ? warnings
      : [...warnings, { code: "low-contrast", message: poorPair, ...place }];
  });
}

function describeMistake(value: string): string {
  const rColor = parseColor(value);
  return rColor
    ? `"${value}" is a colour in R but not in CSS; write ${hexOf(rColor)}`
    : describeUnknownColor(value);
}

function describePoorPair(rule: StyleRule, palette: Palette): string | undefined {
  const [text, fill] = [palette.textColor(rule), palette.fill(rule)];
  // Transparent text is hidden on purpose.
  if (!text || text.a === 0 || typeof fill !== "object") return undefined;
  const contrast = (color: Rgba): number => contrastOf(color, fill, palette.colors.page);
  if (contrast(text) >= POOR_CONTRAST) return undefined;
  const preferred = textColorOn(fill, palette.colors);
  const better =
    contrast(preferred) >= POOR_CONTRAST ? preferred : contrast(BLACK) > contrast(WHITE) ? BLACK : WHITE;
  const lc = (color: Rgba): string => `Lc ${Math.floor(contrast(color))}`;
  return (
    `${hexOf(text)} on ${hexOf(fill)} is hard to read (${lc(text)}, below ${POOR_CONTRAST}); ` +
    `use color: ${hexOf(better)} (${lc(better)})`
  );
}
