import type { ContrastStandard, TextColorOptions } from "../../base/options/options.js";
import { apca } from "./color-libraries.js";
import { requireColor } from "./parse.js";
import { BLACK, composite, type Rgba, WHITE } from "./rgba.js";

/** The two candidates for text on a background, and the standard that chooses between them. */
export interface TextColors {
  main: Rgba;
  page: Rgba;
  standard: ContrastStandard;
}

/** A way to measure contrast. */
interface Measure {
  of: (text: Rgba, background: Rgba, page: Rgba) => number;
  /** Text with less is hard to read. */
  least: number;
  /** What a colour that we suggest should reach. */
  advised: number;
  /** Rounds down, so that a figure that fails never looks like `least`. */
  write: (contrast: number) => string;
  /** `least`, as it follows a figure in a message. */
  limit: string;
}

export const MEASURES: Record<ContrastStandard, Measure> = {
  // Lc 45 is for large or bold text, and 60 for text that is read through:
  // https://git.apcacontrast.com/documentation/APCA_in_a_Nutshell.html
  apca: { of: contrastOf, least: 45, advised: 60, write: (lc) => `Lc ${Math.floor(lc)}`, limit: "45" },
  // Level AA: https://www.w3.org/TR/WCAG22/#contrast-minimum
  wcag: {
    of: wcagRatioOf,
    least: 4.5,
    advised: 4.5,
    write: (ratio) => `${(Math.floor(ratio * 100) / 100).toFixed(2)}:1`,
    limit: "4.5:1",
  },
};

export function textColorsOf({ mainColor, pageColor, contrast }: TextColorOptions): TextColors {
  return {
    main: mainColor === undefined ? BLACK : requireColor(mainColor, "main colour"),
    page: pageColor === undefined ? WHITE : requireColor(pageColor, "page colour"),
    standard: contrast === "wcag" ? "wcag" : "apca",
  };
}

/** The absolute APCA lightness contrast, Lc: from 0 (none) to about 108. */
export function contrastOf(text: Rgba, background: Rgba, page: Rgba): number {
  const { APCAcontrast, sRGBtoY } = apca();
  const luminance = ({ r, g, b }: Rgba): number => sRGBtoY([r, g, b]);
  const ground = composite(background, page);
  return Math.abs(APCAcontrast(luminance(composite(text, ground)), luminance(ground)));
}

/** From 1 (none) to 21: https://www.w3.org/TR/WCAG22/#dfn-contrast-ratio */
function wcagRatioOf(text: Rgba, background: Rgba, page: Rgba): number {
  const linear = (channel: number): number =>
    channel / 255 <= 0.04045 ? channel / 255 / 12.92 : ((channel / 255 + 0.055) / 1.055) ** 2.4;
  const luminance = ({ r, g, b }: Rgba): number =>
    0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b);
  const ground = composite(background, page);
  const ratio = (luminance(composite(text, ground)) + 0.05) / (luminance(ground) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Whichever candidate has the larger contrast on the background. Under WCAG, one that passes. */
export function textColorOn(background: Rgba, candidates: TextColors): Rgba {
  const { of, least } = MEASURES[candidates.standard];
  const contrast = (text: Rgba): number => of(text, background, candidates.page);
  const better = ({ main, page }: TextColors): Rgba => (contrast(main) >= contrast(page) ? main : page);
  const preferred = better(candidates);
  return contrast(preferred) >= least ? preferred : better(surestCandidates(candidates));
}

/** WCAG is a test to pass, so black and white stand in where the user's candidates may fail: one has 4.58:1 on any colour. */
export function surestCandidates(candidates: TextColors): TextColors {
  return candidates.standard === "wcag" ? { ...candidates, main: BLACK, page: WHITE } : candidates;
}

/** True if white text reads better on the colour than black. */
export function isDarkColor(color: Rgba): boolean {
  return textColorOn(color, { main: BLACK, page: WHITE, standard: "apca" }) === WHITE;
}

export function readsOn(ground: Rgba, text: Rgba, standard: ContrastStandard): boolean {
  const { of, least } = MEASURES[standard];
  return of(text, ground, ground) >= least;
}
