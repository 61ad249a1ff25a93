import { POINTS, pointsPer } from "../../base/css-units.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import type { Rgba } from "../../styling/color/rgba.js";
import { isBold } from "../documents/look-writer.js";
import { command } from "./commands.js";

/** The combined effect of all the looks around a place in the text. */
export interface Pen {
  color?: Rgba | undefined;
  /** A fill that each word must draw for itself. */
  fill?: Rgba | undefined;
  /** Also true in a filled cell, or within a word that has drawn its fill. */
  isOnFill?: boolean;
  /** Whether the paragraph may be set from right to left. There, even a text colour goes word by word. */
  isMirrored?: boolean;
  underline?: boolean;
  strike?: boolean;
  /** The fill's padding, in em. */
  above?: number;
  below?: number;
}

/** The other units are converted exactly. */
const ROUNDED_EMS: Record<string, number> = { mm: 0.236, cm: 2.36 };
/** In em. More padding would push words off the line. */
const MOST_PADDING = 2;

/** Top, right, bottom and left, in em. */
export function paddingOf({ fill, padding }: Appearance): number[] {
  return (fill && padding ? padding : []).map((length) => {
    const [, amount, unit = ""] = /^([\d.]+)([a-z]+)$/.exec(length.toLowerCase()) ?? [];
    return Math.min(Number(amount) * (ROUNDED_EMS[unit] ?? pointsPer(unit) / POINTS.em) || 0, MOST_PADDING);
  });
}

export function penWithin(around: Pen, look: Appearance): Pen {
  const pen = { ...around, color: look.color ?? around.color };
  if (look.fill) {
    const [above = 0, , below = 0] = paddingOf(look);
    Object.assign(pen, { fill: look.fill, isOnFill: true, above, below });
  }
  const lines = look.decoration?.split(" ") ?? [];
  if (lines.includes("none")) pen.underline = pen.strike = false;
  if (lines.includes("underline")) pen.underline = true;
  if (lines.includes("line-through")) pen.strike = true;
  return pen;
}

/** A band is the fill and lines that each word and space draws. Text without one is set as usual, with hyphenation. */
export function hasBand(pen: Pen): boolean {
  return Boolean(pen.fill ?? inkOf(pen) ?? (pen.underline || pen.strike));
}

/** On a fill, the text colour is part of the band, so that text which cannot be filled stays readable on the page. */
export function inkOf({ fill, color, isMirrored }: Pen): Rgba | undefined {
  return fill || isMirrored ? color : undefined;
}

export function bandCommand(pen: Pen): string {
  if (!hasBand(pen)) return "";
  const { fill, underline, strike, above = 0, below = 0 } = pen;
  const lines = (underline ? 1 : 0) + (strike ? 2 : 0);
  return command("Band", fill, inkOf(pen), lines, above, below) + (pen.isMirrored ? command("Mirror") : "");
}

export function fontCommands({ weight, style }: Appearance): string {
  const series = weight === undefined ? "" : isBold(weight) ? "\\bfseries " : "\\mdseries ";
  const shape = style === undefined ? "" : style === "normal" ? "\\upshape " : "\\itshape ";
  return series + shape;
}
