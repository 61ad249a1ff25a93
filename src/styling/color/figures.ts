import { contrastOf, MEASURES, textColorOn, type TextColors } from "./contrast.js";
import { requireColor } from "./parse.js";
import { hexOf, type Rgba } from "./rgba.js";

const CHANNELS = /^\s*\d+\s*,\s*\d+\s*,\s*\d+\s*$/;

/** A colour as a fill, and how well the text chosen for it reads. */
export interface ColorFigures {
  hex: string;
  text: string;
  /** Absolute APCA Lc of the text on the colour. */
  lc: number;
  /** WCAG 2 contrast ratio of the same pair. */
  wcag: number;
}

/** Reads a colour that was typed alone, so that it may also be bare channels: `213,94,0`. */
export function readColor(input: string): Rgba {
  return requireColor(CHANNELS.test(input) ? input.split(",").map(Number) : input);
}

export function figuresOf(color: Rgba, colors: TextColors, text = textColorOn(color, colors)): ColorFigures {
  return {
    hex: hexOf(color),
    text: hexOf(text),
    lc: Math.round(contrastOf(text, color, colors.page) * 10) / 10,
    wcag: Math.floor(MEASURES.wcag.of(text, color, colors.page) * 100) / 100,
  };
}
