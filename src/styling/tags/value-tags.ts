import { parseCssColor } from "../color/css-color.js";
import { hexOf, type Rgba } from "../color/rgba.js";
import type { Tag } from "./tag.js";

/*
 * Scales and bars paint each cell by its value. The value is spelt in the cell's tag, so a later run can
 * write the CSS again without the rule.
 */

const SCALE = /^#-scale-([\dA-F]{6}|[\dA-F]{8})$/;
const BAR = /^#-bar-([\dA-F]{6}|[\dA-F]{8})-(\d+)-(\d+)$/;

export function scaleTag(color: Rgba): Tag {
  return `#-scale-${hexOf(color).slice(1)}`;
}

/** A bar between two shares of the cell's width, each from 0 to 1. */
export function barTag(color: Rgba, from: number, to: number): Tag {
  return `#-bar-${hexOf(color).slice(1)}-${Math.round(from * 1000)}-${Math.round(to * 1000)}`;
}

export function colorOfScaleTag(tag: Tag): Rgba | undefined {
  const hex = SCALE.exec(tag)?.[1];
  return hex === undefined ? undefined : parseCssColor(`#${hex}`);
}

/** A bar's colour, and its ends in per cent of the cell. */
export function readBarTag(tag: Tag): { color: Rgba; start: number; end: number } | undefined {
  const [, hex, from, to] = BAR.exec(tag) ?? [];
  const color = hex === undefined ? undefined : parseCssColor(`#${hex}`);
  return color && { color, start: Number(from) / 10, end: Number(to) / 10 };
}
