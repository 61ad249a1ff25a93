import { countOf } from "../../../base/diagnostics.js";
import type { Rgba } from "../../../styling/color/rgba.js";
import type { Tag } from "../../../styling/tags/tag.js";
import { scaleTag } from "../../../styling/tags/value-tags.js";
import type { Quantity } from "../reading/values.js";
import type { Bar, Categories, Effect, Extent, Scale, ValueEffect } from "../rules/rule-syntax.js";
import type { Member } from "./columns.js";
import type { Legend } from "./legend.js";
import type { Peers } from "./peers.js";
import type { ReportProblem } from "./problems.js";
import { barRange, barTagger, colorAt, scaleTagger, type ValueTagger } from "./scale.js";

/** What an effect makes of one set of peers. */
export interface EffectResult {
  tagOf: (member: Member) => Tag | undefined;
  legendEntries: () => Legend["entries"];
}

/** Enough swatches for a legend to look like a gradient. */
const SWATCHES = 21;

export function isValueEffect(effect: Effect): effect is ValueEffect {
  return effect.kind !== "tag" && effect.kind !== "style";
}

export function resultOf(effect: ValueEffect, peers: Peers, report: ReportProblem): EffectResult {
  if (effect.kind === "categories") return categories(effect, peers, report);
  const isLog = effect.kind === "scale" && effect.isLog === true;
  const finite = peers.amounts().filter((amount) => Number.isFinite(amount) && (!isLog || amount > 0));
  const extent: Extent = [finite[0] ?? 0, finite.at(-1) ?? 0];
  const tagFor = effect.kind === "bar" ? barTagger(effect, extent) : scaleTagger(effect, extent);
  const textOf = (amount: number): string =>
    (effect.range ? undefined : peers.textOf(amount)) ?? formatAmount(amount, peers.kind);
  return {
    tagOf(member) {
      const amount = peers.amountOf(member);
      if (amount === undefined) return undefined;
      if (isLog && amount <= 0) report(member, peers.kind, "is not above 0, as a log scale needs", true);
      else if (effect.kind === "bar" && peers.kind === "date") {
        report(member, "number", "is a date, which has no bar");
      } else return tagFor(amount);
      return undefined;
    },
    legendEntries: () =>
      effect.kind === "bar" ? barLegend(effect, extent, textOf) : scaleLegend(effect, extent, tagFor, textOf),
  };
}

function scaleLegend(
  { range, mid, isLog }: Scale,
  extent: Extent,
  tagFor: ValueTagger,
  textOf: (amount: number) => string,
): Legend["entries"] {
  const [from, to] = range ?? extent;
  const isInside = mid !== undefined && (mid - from) * (mid - to) < 0;
  const marks = isInside ? [from, mid, to] : from === to ? [from] : [from, to];
  const count = Math.ceil(SWATCHES / Math.max(1, marks.length - 1));
  const between = (start: number, end: number, share: number): number =>
    isLog ? start * (end / start) ** share : start + (end - start) * share;
  const entries = marks.flatMap((mark, index) => {
    const next = marks[index + 1];
    const strip =
      next === undefined
        ? []
        : [Array.from({ length: count }, (_, step) => tagFor(between(mark, next, step / (count - 1))))];
    return [textOf(mark), ...strip];
  });
  return [...entries, ...(from === to ? [[tagFor(from)]] : []), ...(isLog ? ["(log)"] : [])];
}

function barLegend(bar: Bar, extent: Extent, textOf: (amount: number) => string): Legend["entries"] {
  const { positive, negative } = bar;
  const [low, high] = barRange(bar, extent);
  const strip = (color: Rgba): Tag[] => Array<Tag>(SWATCHES >> 1).fill(scaleTag(color));
  const middle =
    low < 0 && high > 0 ? [strip(negative), "0", strip(positive)] : [strip(high > 0 ? positive : negative)];
  return [textOf(low), ...middle, textOf(high)];
}

/** Prints a figure that no cell shows, such as the end of a range that the rule gives. */
function formatAmount(amount: number, kind: Quantity["kind"] | undefined): string {
  return kind === "date"
    ? new Date(amount).toISOString().slice(0, 10)
    : `${amount}${kind === "duration" ? " s" : ""}`;
}

/** No colour is used twice, since two categories would then look like one. */
function categories({ colors, isGradient }: Categories, peers: Peers, report: ReportProblem): EffectResult {
  const groups = [...peers.byValue()];
  const colorOf = (index: number): Rgba | undefined =>
    isGradient
      ? colorAt(colors, ((colors.length - 1) * index) / Math.max(1, groups.length - 1))
      : colors[index];
  const tags = new Map(
    groups.flatMap(([key], index) => {
      const color = colorOf(index);
      return color ? [[key, scaleTag(color)] as const] : [];
    }),
  );
  const reason = `is one of ${groups.length} categories for ${countOf(colors.length, "colour")} (give categories() more)`;
  return {
    tagOf(member) {
      const key = peers.has(member.cell) ? peers.keyOf(member.cell) : undefined;
      if (key !== undefined && !tags.has(key)) report(member, undefined, reason, true);
      return tags.get(key);
    },
    legendEntries: () =>
      groups.flatMap(([key, [cell]]) => {
        const tag = tags.get(key);
        return tag === undefined ? [] : { swatch: tag, text: peers.textIn(cell) };
      }),
  };
}
