import { isDeepStrictEqual } from "node:util";
import type { Page as Tab } from "playwright-core";
import { groupBy } from "../../../base/collections.js";
import { excerpt } from "../../../base/diagnostics.js";
import { MAX_PHOTOGRAPHS } from "../../../base/limits.js";
import type { ContrastStandard } from "../../../base/options/options.js";
import type { Warn } from "../../../page/draft.js";
import { contrastOf, isDarkColor, MEASURES, readsOn } from "../../../styling/color/contrast.js";
import { composite, hexOf, type Rgba } from "../../../styling/color/rgba.js";
import { readableShade } from "../../../styling/color/shade.js";
import { type Pair, type Sample, takeSamples } from "../in-page/samples.js";
import type { TextSearch } from "../in-page/shown-text.js";
import { finishAnimations } from "../in-page/waiting.js";
import { photographGround } from "./photograph.js";

const MODES = ["light mode", "dark mode", "print"] as const;
export type AuditMode = (typeof MODES)[number];

export interface FaintText extends Pair, Pick<Sample, "number" | "text"> {
  mode: AuditMode;
}

/** The APCA contrast below which text cannot be made out at all. */
const ILLEGIBLE = 15;

function contrastIn({ ink, ground }: Pair): number {
  return contrastOf(ink, ground, ground);
}

/** Finds highlighted text that is hard to read. Computed styles pick the suspects, and a screenshot decides. */
export async function findFaintText(
  tab: Tab,
  marking: TextSearch,
  mode: AuditMode,
  standard: ContrastStandard,
): Promise<FaintText[]> {
  const isFaint = ({ ink, ground }: Pair): boolean => !readsOn(ground, ink, standard);
  await tab.evaluate(finishAnimations);
  const survey = await tab.evaluateHandle(takeSamples, marking);
  const samples = await survey.evaluate((taken) => taken.samples);
  const suspects = [...samples.entries()]
    .filter(([, sample]) => (!sample.isPlain || isFaint(sample)) && !isThemesDoing(sample, mode))
    .sort(([, a], [, b]) => contrastIn(a) - contrastIn(b));

  const grounds = new Map<string, Rgba[]>();
  const found: FaintText[] = [];
  for (const [index, sample] of suspects) {
    if (sample.looksAsPainted && !grounds.has(sample.kind) && grounds.size < MAX_PHOTOGRAPHS) {
      grounds.set(sample.kind, await photographGround(tab, survey, index));
    }
    const pair = typicalPair(sample, grounds.get(sample.kind) ?? []) ?? (sample.isPlain ? sample : undefined);
    if (!pair || !isFaint(pair)) continue;
    found.push({ number: sample.number, text: sample.text, ink: pair.ink, ground: pair.ground, mode });
  }
  return found;
}

/** The tag is not at fault: it changes no colour, or the theme's own text is illegible in dark mode too. */
function isThemesDoing({ ink, ground, around, isPlain }: Sample, mode: AuditMode): boolean {
  if (!isPlain || !isDeepStrictEqual(ground, around.ground)) return false;
  return isDeepStrictEqual(ink, around.ink) || (mode === "dark mode" && contrastIn(around) < ILLEGIBLE);
}

/** The pair with the median contrast, so that an underline or a speck in a picture does not decide. */
function typicalPair(sample: Sample, pixels: readonly Rgba[]): Pair | undefined {
  const inkOn = (ground: Rgba): Rgba =>
    sample.isPlain && contrastIn({ ink: ground, ground: sample.ground }) === 0
      ? sample.ink
      : composite(sample.ownInk, ground);
  const pairs = pixels.map((ground) => ({ ink: inkOn(ground), ground }));
  return pairs.sort((a, b) => contrastIn(a) - contrastIn(b))[pairs.length >> 1];
}

/** A highlight gets one warning for light grounds and one for dark ones, since each needs its own remedy. */
export function warnOfFaintText(
  found: readonly FaintText[],
  offsetOf: (faint: FaintText) => number,
  standard: ContrastStandard,
  warn: Warn,
): void {
  const { of, write, limit } = MEASURES[standard];
  const measured = ({ ink, ground }: Pair): number => of(ink, ground, ground);
  const keyOf = ({ number, text, ground }: FaintText): string =>
    `${number ?? text} ${String(isDarkColor(ground))}`;
  for (const group of groupBy(found, keyOf).values()) {
    const worst = group.reduce((a, b) => (measured(b) < measured(a) ? b : a));
    warn("unreadable-highlight", offsetOf(worst), () => {
      const modes = MODES.filter((mode) => group.some((faint) => faint.mode === mode));
      const where = modes.join(", ").replace(/, (?!.*,)/, " and ");
      const colors = `${hexOf({ ...worst.ink, a: 1 })} on ${hexOf({ ...worst.ground, a: 1 })}`;
      const figure = `${write(measured(worst))} in ${where} (${colors})`;
      const better = hexOf(readableShade(worst.ground, worst.ink, standard));
      return `"${excerpt(worst.text)}" has ${figure}, below ${limit}; text in ${better} would read there`;
    });
  }
}
