import type { TextColorOptions } from "../../base/options/options.js";
import { apca } from "./color-libraries.js";
import { requireColor } from "./parse.js";
import { BLACK, composite, type Rgba, WHITE } from "./rgba.js";

/** The two candidates for text on a background. */
export interface TextColors {
  main: Rgba;
  page: Rgba;
}

/** APCA's least Lc for large or bold text: https://git.apcacontrast.com/documentation/APCA_in_a_Nutshell.html */
export const POOR_CONTRAST = 45;

export function textColorsOf({ mainColor, pageColor }: TextColorOptions): TextColors {
  return {
    main: mainColor === undefined ? BLACK : requireColor(mainColor, "main colour"),
    page: pageColor === undefined ? WHITE : requireColor(pageColor, "page colour"),
  };
}

/** The absolute APCA lightness contrast, Lc: from 0 (none) to about 108. */
export function contrastOf(text: Rgba, background: Rgba, page: Rgba): number {
  const { APCAcontrast, sRGBtoY } = apca();
  const luminance = ({ r, g, b }: Rgba): number => sRGBtoY([r, g, b]);
  const ground = composite(background, page);
  return Math.abs(APCAcontrast(luminance(composite(text, ground)), luminance(ground)));
}

/** Whichever candidate has the larger contrast on the background. */
export function textColorOn(background: Rgba, { main, page }: TextColors): Rgba {
  return contrastOf(main, background, page) >= contrastOf(page, background, page) ? main : page;
}

/** True if white text reads better on the colour than black. */
export function isDarkColor(color: Rgba): boolean {
  return textColorOn(color, { main: BLACK, page: WHITE }) === WHITE;
}

export function readsOn(ground: Rgba, text: Rgba): boolean {
  return contrastOf(text, ground, ground) >= POOR_CONTRAST;
}
