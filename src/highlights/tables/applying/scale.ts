import { getOrAdd } from "../../../base/collections.js";
import { colordWith } from "../../../styling/color/color-libraries.js";
import { BLACK, type Rgba, rgba } from "../../../styling/color/rgba.js";
import type { Tag } from "../../../styling/tags/tag.js";
import { barTag, scaleTag } from "../../../styling/tags/value-tags.js";
import type { Bar, Extent, Scale } from "../rules/rule-syntax.js";

const colord = colordWith("oklab");

/** The steps of a scale: far finer than 8-bit colour, yet a bound on the colours computed for a table of any length. */
const STEPS = 25_200;

/** Gives the tag for each value of a column. */
export type ValueTagger = (value: number) => Tag;

const tagsOfScale = new WeakMap<Scale, Map<number, Tag>>();

export function scaleTagger(scale: Scale, extent: Extent): ValueTagger {
  const tags = tagsOfScale.get(scale) ?? new Map<number, Tag>();
  tagsOfScale.set(scale, tags);
  const segments = scale.stops.length - 1;
  // A whole number of steps to each segment, so that every stop, and the middle, is hit exactly.
  const steps = 2 * Math.ceil(STEPS / segments / 2);
  const placed = scale.isLog ? Math.log : Number;
  const [from, to] = scale.range ?? extent;
  const range: Extent = [placed(from), placed(to)];
  const mid = scale.mid === undefined ? undefined : placed(scale.mid);
  return (value) => {
    const step = Math.round(positionOf(placed(value), range, mid) * segments * steps);
    return getOrAdd(tags, step, () => scaleTag(colorAt(scale.stops, step / steps)));
  };
}

/** A value's place on the scale, from 0 to 1. With `mid` each side has its own slope, so both ends reach their colour. */
function positionOf(value: number, [from, to]: Extent, mid: number | undefined): number {
  if (from === to || value === mid) return 0.5;
  const share = (start: number, end: number): number =>
    Math.min(1, Math.max(0, (value - start) / (end - start)));
  if (mid === undefined) return share(from, to);
  return value < mid === from < to ? 0.5 - share(mid, from) / 2 : 0.5 + share(mid, to) / 2;
}

/** Mixes in Oklab. Position 1.5 is half-way between the second stop and the third. */
export function colorAt(stops: readonly Rgba[], position: number): Rgba {
  const index = Math.floor(position);
  const share = position - index;
  const [from = BLACK, to] = [stops[index], stops[index + 1]];
  if (!to || share === 0) return from;
  const [start, end] = [colord()(from).toOklab(), colord()(to).toOklab()];
  const alpha = from.a + (to.a - from.a) * share;
  // Weighted by alpha, or `transparent` would darken the mix: https://www.w3.org/TR/css-color-4/#interpolation-alpha
  const weight = alpha === 0 ? share : (to.a * share) / alpha;
  const mix = (axis: "l" | "a" | "b"): number => start[axis] + (end[axis] - start[axis]) * weight;
  const { r, g, b } = colord()({ ...start, l: mix("l"), a: mix("a"), b: mix("b") }).toRgb();
  return rgba(r, g, b, alpha);
}

/** The values that a cell's width stands for. Bars start at zero, which moves right as far as negative values need. */
export function barRange({ range }: Bar, [min, max]: Extent): Extent {
  return range ?? [Math.min(0, min), Math.max(0, max)];
}

export function barTagger(bar: Bar, extent: Extent): ValueTagger {
  const [low, high] = barRange(bar, extent);
  const share = (value: number): number =>
    high === low ? 0 : Math.min(1, Math.max(0, (value - low) / (high - low)));
  return (value) =>
    barTag(value < 0 ? bar.negative : bar.positive, share(Math.min(0, value)), share(Math.max(0, value)));
}
