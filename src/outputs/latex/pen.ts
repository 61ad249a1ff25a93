import type { Appearance } from "../../styling/appearance/appearance.js";
import type { Rgba } from "../../styling/color/rgba.js";
import { isBold } from "../documents/look-writer.js";
import { command } from "./commands.js";

/** What the looks around a place in the text come to. */
export interface Pen {
  color?: Rgba | undefined;
  /** A fill that each word must draw for itself. */
  fill?: Rgba | undefined;
  /** Also true in a filled cell, or within a word that has drawn its fill. */
  isOnFill?: boolean;
  underline?: boolean;
  strike?: boolean;
  /** The fill's padding, in em. */
  above?: number;
  below?: number;
}

const EMS: Record<string, number> = {
  px: 1 / 16,
  pt: 1 / 12,
  em: 1,
  rem: 1,
  ex: 0.5,
  ch: 0.5,
  mm: 0.236,
  cm: 2.36,
  in: 6,
};
/** More would push words off the line. */
const MOST_PADDING = 2;

/** Top, right, bottom and left, in em. */
export function paddingOf({ fill, padding }: Appearance): number[] {
  return (fill && padding ? padding : []).map((length) => {
    const [, amount, unit = ""] = /^([\d.]+)([a-z]+)$/.exec(length.toLowerCase()) ?? [];
    return Math.min(Number(amount) * (EMS[unit] ?? 0) || 0, MOST_PADDING);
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

/** Whether words and spaces have anything to draw. If not, TeX sets them as usual, with hyphenation. */
export function hasBand({ fill, underline, strike }: Pen): boolean {
  return Boolean(fill ?? (underline || strike));
}

/** On a fill, only the words take the colour. So what cannot be filled stays readable on the page. */
export function bandCommand({ fill, color, underline, strike, above = 0, below = 0 }: Pen): string {
  return command("Band", fill, fill && color, (underline ? 1 : 0) + (strike ? 2 : 0), above, below);
}

export function fontCommands({ weight, style }: Appearance): string {
  const series = weight === undefined ? "" : isBold(weight) ? "\\bfseries " : "\\mdseries ";
  const shape = style === undefined ? "" : style === "normal" ? "\\upshape " : "\\itshape ";
  return series + shape;
}
