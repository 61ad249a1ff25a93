import type {} from "colord/plugins/a11y";
import { colordWith } from "./color-libraries.js";
import { contrastOf, textColorOn, type TextColors } from "./contrast.js";
import { requireColor } from "./parse.js";
import { composite, hexOf, type Rgba } from "./rgba.js";

const colord = colordWith("a11y");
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
  const ground = composite(color, colors.page);
  return {
    hex: hexOf(color),
    text: hexOf(text),
    lc: Math.round(contrastOf(text, color, colors.page) * 10) / 10,
    wcag: colord()(composite(text, ground)).contrast(ground),
  };
}
