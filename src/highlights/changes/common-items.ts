import { countLeading } from "../../base/collections.js";
import { load } from "../../base/lazy.js";

const diffSequences = (load("@jest/diff-sequences") as typeof import("@jest/diff-sequences")).default;

/** An index in the old sequence, and one in the new. */
export type IndexPair = [old: number, now: number];

/** Myers's time grows with the square of the differences, so it gets this many comparisons for each item. */
const EFFORT = 400;

class TooDifferent extends Error {}

/**
 * The items that two sequences share, in order. That is a longest such list, unless the sequences are long and very
 * different. The limit counts steps and not seconds, so every machine gives the same answer.
 */
export function commonItems(old: readonly string[], now: readonly string[]): IndexPair[] {
  const [inOld, inNow] = [new Set(old), new Set(now)];
  const oldPlaces = [...old.keys()].filter((index) => inNow.has(old[index] ?? ""));
  const nowPlaces = [...now.keys()].filter((index) => inOld.has(now[index] ?? ""));
  const [a, b] = [oldPlaces.map((index) => old[index] ?? ""), nowPlaces.map((index) => now[index] ?? "")];
  const pairs =
    byMyers(a, b) ?? aroundAnchors(uniquePairs(a, b), a, b, (left, right) => byMyers(left, right) ?? []);
  return pairs.map(([left, right]) => [oldPlaces[left] ?? 0, nowPlaces[right] ?? 0]);
}

function byMyers(a: readonly string[], b: readonly string[]): IndexPair[] | undefined {
  const pairs: IndexPair[] = [];
  let steps = EFFORT * (a.length + b.length);
  const isCommon = (left: number, right: number): boolean => {
    if (--steps < 0) throw new TooDifferent();
    return a[left] === b[right];
  };
  try {
    diffSequences(a.length, b.length, isCommon, (count, left, right) => {
      for (let step = 0; step < count; step++) pairs.push([left + step, right + step]);
    });
  } catch (error) {
    if (error instanceof TooDifferent) return undefined;
    throw error;
  }
  return pairs;
}

/** Where each key stands, or -1 for one that stands in several places. */
export function uniquePlaces(keysOf: Iterable<[place: number, key: string]>): Map<string, number> {
  const places = new Map<string, number>();
  for (const [place, key] of keysOf) places.set(key, (places.get(key) ?? place) === place ? place : -1);
  return places;
}

/** Patience diff's anchors: the items that each sequence has once. */
function uniquePairs(a: readonly string[], b: readonly string[]): IndexPair[] {
  const inA = uniquePlaces(a.entries());
  const pairs = Array.from(uniquePlaces(b.entries()), ([key, right]): IndexPair => [
    inA.get(key) ?? -1,
    right,
  ]);
  return inOrder(pairs.filter(([left, right]) => left >= 0 && right >= 0));
}

/** Of pairs in the new order, the most that are in the old order too: a longest increasing subsequence. */
export function inOrder(pairs: readonly IndexPair[]): IndexPair[] {
  interface Link {
    pair: IndexPair;
    before: Link | undefined;
  }
  const ends: Link[] = [];
  for (const pair of pairs) {
    const length = countLeading(ends, (end) => end.pair[0] < pair[0]);
    ends[length] = { pair, before: ends[length - 1] };
  }
  const kept: IndexPair[] = [];
  for (let link = ends.at(-1); link; link = link.before) kept.push(link.pair);
  return kept.reverse();
}

/** The anchors, and between them the pairs that `pairUp` finds. */
export function aroundAnchors<T>(
  anchors: readonly IndexPair[],
  old: readonly T[],
  now: readonly T[],
  pairUp: (old: T[], now: T[]) => IndexPair[],
): IndexPair[] {
  const pairs: IndexPair[] = [];
  let [oldFrom, nowFrom] = [0, 0];
  for (const [oldTo, nowTo] of [...anchors, [old.length, now.length] as const]) {
    const between =
      oldTo > oldFrom && nowTo > nowFrom ? pairUp(old.slice(oldFrom, oldTo), now.slice(nowFrom, nowTo)) : [];
    for (const [left, right] of between) pairs.push([oldFrom + left, nowFrom + right]);
    if (oldTo < old.length) pairs.push([oldTo, nowTo]);
    [oldFrom, nowFrom] = [oldTo + 1, nowTo + 1];
  }
  return pairs;
}
