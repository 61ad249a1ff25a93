import { excerpt } from "../../../base/diagnostics.js";
import type { Warn } from "../../../page/draft.js";
import { contrastOf, isDarkColor, POOR_CONTRAST } from "../../../styling/color/contrast.js";
import { BLACK, composite, hexOf, type Rgba, WHITE } from "../../../styling/color/rgba.js";
import { shadeOn } from "../../../styling/color/shade.js";
import type { Pair } from "../in-page/samples.js";
import { contrastIn, type FaintText, MODES } from "./faint-text.js";

/** APCA's least contrast for text that is meant to be read through. */
const ADVISED_CONTRAST = 60;
const DARKENING_STEPS = 50;

/** One warning for a highlight on light grounds and one on dark ones, since each needs its own remedy. */
export function warnOfFaintText(
  found: readonly FaintText[],
  offsetOf: (faint: FaintText) => number,
  warn: Warn,
): void {
  const groups = new Map<string, { worst: FaintText; modes: Set<string> }>();
  for (const faint of found) {
    const key = `${faint.number ?? faint.text} ${String(isDarkColor(faint.ground))}`;
    const group = groups.get(key) ?? { worst: faint, modes: new Set() };
    groups.set(key, group);
    if (contrastIn(faint) < contrastIn(group.worst)) group.worst = faint;
    group.modes.add(faint.mode);
  }
  for (const { worst, modes } of groups.values()) {
    warn("unreadable-highlight", offsetOf(worst), () => {
      const where = MODES.filter((mode) => modes.has(mode))
        .join(", ")
        .replace(/, (?!.*,)/, " and ");
      const figure = `Lc ${Math.round(contrastIn(worst))} in ${where} (${colorsOf(worst)})`;
      return `"${excerpt(worst.text)}" has ${figure}, below ${POOR_CONTRAST}; text in ${hexOf(readableInk(worst))} would read there`;
    });
  }
}

function colorsOf({ ink, ground }: Pair): string {
  return `${hexOf({ ...ink, a: 1 })} on ${hexOf({ ...ground, a: 1 })}`;
}

/** The nearest shade of the ink that reads well, or else white or black. */
function readableInk({ ink, ground }: Pair): Rgba {
  const reads = (color: Rgba): boolean => contrastOf(color, ground, ground) >= ADVISED_CONTRAST;
  if (isDarkColor(ground)) return [shadeOn(ground, ink, ADVISED_CONTRAST)].find(reads) ?? WHITE;
  const shades = Array.from({ length: DARKENING_STEPS }, (_, step) =>
    composite({ ...BLACK, a: step / DARKENING_STEPS }, ink),
  );
  return shades.find(reads) ?? BLACK;
}
