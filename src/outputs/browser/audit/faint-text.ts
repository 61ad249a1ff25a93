import { isDeepStrictEqual } from "node:util";
import type { Page as Tab } from "playwright-core";
import { MAX_PHOTOGRAPHS } from "../../../base/limits.js";
import { contrastOf, POOR_CONTRAST } from "../../../styling/color/contrast.js";
import { composite, type Rgba } from "../../../styling/color/rgba.js";
import { type Pair, type Sample, takeSamples } from "../in-page/samples.js";
import type { Marking } from "../in-page/shown-text.js";
import { finishAnimations } from "../in-page/waiting.js";
import { photographGround } from "./photograph.js";

export const MODES = ["light mode", "dark mode", "print"] as const;
export type AuditMode = (typeof MODES)[number];

export interface FaintText extends Pair, Pick<Sample, "number" | "text"> {
  mode: AuditMode;
}

/** Below this, even the theme's own text is lost. */
const ILLEGIBLE = 15;

export function contrastIn({ ink, ground }: Pair): number {
  return contrastOf(ink, ground, ground);
}

/** The highlighted text that is hard to read as the tab stands. Styles name the suspects, and pixels decide. */
export async function findFaintText(tab: Tab, marking: Marking, mode: AuditMode): Promise<FaintText[]> {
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

function isFaint(pair: Pair): boolean {
  return Math.round(contrastIn(pair)) < POOR_CONTRAST;
}

/** The tag changes no colour, or the page was never made for the dark that its framework offers. */
function isThemesDoing({ ink, ground, around, isPlain }: Sample, mode: AuditMode): boolean {
  if (!isPlain || !isDeepStrictEqual(ground, around.ground)) return false;
  return isDeepStrictEqual(ink, around.ink) || (mode === "dark mode" && contrastIn(around) < ILLEGIBLE);
}

/** By the median, so that an underline or a speck in a picture does not decide. */
function typicalPair(sample: Sample, pixels: readonly Rgba[]): Pair | undefined {
  const inkOn = (ground: Rgba): Rgba =>
    sample.isPlain && contrastIn({ ink: ground, ground: sample.ground }) === 0
      ? sample.ink
      : composite(sample.ownInk, ground);
  const pairs = pixels.map((ground) => ({ ink: inkOn(ground), ground }));
  return pairs.sort((a, b) => contrastIn(a) - contrastIn(b))[pairs.length >> 1];
}
