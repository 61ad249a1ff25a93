import type { Warning } from "../../base/diagnostics.js";
import { MEASURES, textColorOn, type TextColors } from "../color/contrast.js";
import { describeUnknownColor, parseColor } from "../color/parse.js";
import { BLACK, hexOf, type Rgba, WHITE } from "../color/rgba.js";
import type { Cascade } from "../sheets/cascade.js";
import type { Sheet } from "../sheets/sheet.js";
import type { StyleRule } from "../sheets/style-rule.js";
import { isMistakenColor, RuleColors } from "./rule-colors.js";

const COLOR_PROPERTY = /^(?:color|background(?:-color)?)$/;

/** Sass's warnings about `sheets`, and ours. The rest of the cascade may define their variables. */
export function checkSheets(sheets: readonly Sheet[], cascade: Cascade, textColors: TextColors): Warning[] {
  if (sheets.length === 0) return [];
  const colors = new RuleColors(cascade.rules, textColors);
  return sheets.flatMap(({ rules, warnings }) => [...warnings, ...checkColors(rules, colors)]);
}

/** Warns of colours in the user's rules that will not show, or will not read. */
function checkColors(rules: readonly StyleRule[], colors: RuleColors): Warning[] {
  return rules.flatMap((rule) => {
    const { place } = rule;
    if (!place) return [];
    const warnings = rule.declarations
      .filter(({ property, value }) => COLOR_PROPERTY.test(property) && isMistakenColor(value))
      .map(({ value }) => ({ code: "unknown-color", message: describeMistake(value), ...place }));
    const [text, fill] = [colors.textColor(rule), colors.fillColor(rule)];
    // Transparent text is hidden on purpose.
    const poorPair = text?.a && fill && describePoorPair(text, fill, colors.candidates);
    return poorPair ? [...warnings, { code: "low-contrast", message: poorPair, ...place }] : warnings;
  });
}

function describeMistake(value: string): string {
  const rColor = parseColor(value);
  return rColor
    ? `"${value}" is a colour in R but not in CSS; write ${hexOf(rColor)}`
    : describeUnknownColor(value);
}

/** Says how hard a pair is to read and what would read, or gives `undefined` for a pair that reads. */
export function describePoorPair(text: Rgba, fill: Rgba, candidates: TextColors): string | undefined {
  const { of, least, write, limit } = MEASURES[candidates.standard];
  const contrast = (color: Rgba): number => of(color, fill, candidates.page);
  if (contrast(text) >= least) return undefined;
  const preferred = textColorOn(fill, candidates);
  const better = contrast(preferred) >= least ? preferred : contrast(BLACK) > contrast(WHITE) ? BLACK : WHITE;
  return (
    `${hexOf(text)} on ${hexOf(fill)} is hard to read (${write(contrast(text))}, below ${limit}); ` +
    `use color: ${hexOf(better)} (${write(contrast(better))})`
  );
}
