import { groupBy } from "../../base/collections.js";
import { aroundAnchors, commonItems, type IndexPair, inOrder, uniquePlaces } from "./common-items.js";

/** What is needed to tell which old paragraph, row or column has become which new one. */
export interface Likeness<T> {
  /** Equal for items that have not changed. */
  keyOf: (item: T) => string;
  /** From 0 for items that cannot be a pair, to 1. */
  scoreOf: (old: T, now: T) => number;
  /** Features so rare that two items with the same one are likely a pair. */
  cluesOf: (item: T) => string[];
  /** Whether items with nothing in common are a pair all the same, when as many old as new ones are left over. */
  takesPlace: (old: T, now: T, count: number) => boolean;
}

/** The most pairs of items to score in one gap. A larger gap is first divided by clues. */
const MOST_SCORES = 2_500;

/** Pairs old items with new ones, in order: first the unchanged ones, then the likest, then what is left. */
export function align<T>(old: readonly T[], now: readonly T[], likeness: Likeness<T>): IndexPair[] {
  const { keyOf, takesPlace } = likeness;
  const byPlace = (left: T[], right: T[]): IndexPair[] =>
    left.length === right.length && left.every((item, at) => takesPlace(item, right[at] as T, left.length))
      ? left.map((_, at) => [at, at])
      : [];
  const isSmall = (left: readonly T[], right: readonly T[]): boolean =>
    left.length * right.length <= MOST_SCORES;
  const byScore = (left: T[], right: T[]): IndexPair[] =>
    aroundAnchors(isSmall(left, right) ? bestPairs(left, right, likeness) : [], left, right, byPlace);
  const byLikeness = (left: T[], right: T[]): IndexPair[] =>
    aroundAnchors(isSmall(left, right) ? [] : pairsByClues(left, right, likeness), left, right, byScore);
  return aroundAnchors(unchangedPairs(old.map(keyOf), now.map(keyOf)), old, now, byLikeness);
}

/**
 * An item that stands twice can be paired with the wrong copy, which parts an edited copy from its old self. So a run
 * of pairs with a surplus of old items on one side, and of new items on the other, moves to other copies if it can.
 */
function unchangedPairs(old: readonly string[], now: readonly string[]): IndexPair[] {
  const runs: { left: number; right: number; count: number }[] = [];
  for (const [left, right] of commonItems(old, now)) {
    const run = runs.at(-1);
    if (run && run.left + run.count === left && run.right + run.count === right) run.count++;
    else runs.push({ left, right, count: 1 });
  }
  return runs.flatMap((run, index) => {
    const before = runs[index - 1] ?? { left: 0, right: 0 };
    const after = runs[index + 1] ?? { left: old.length, right: now.length };
    const lead = run.left - run.right;
    const [rise, fall] = [lead - (before.left - before.right), lead - (after.left - after.right)];
    const steps = Array.from({ length: run.count }, (_, step) => step);
    for (let by = rise * fall > 0 ? Math.min(Math.abs(rise), Math.abs(fall)) : 0; by > 0; by--) {
      const shift = Math.sign(rise) * by;
      const starts: IndexPair[] = [
        [run.left - shift, run.right],
        [run.left, run.right + shift],
      ];
      const start = starts.find(([left, right]) =>
        steps.every((step) => old[left + step] === now[right + step]),
      );
      if (!start) continue;
      [run.left, run.right] = start;
      break;
    }
    return steps.map((step): IndexPair => [run.left + step, run.right + step]);
  });
}

/** The pairs in order whose scores add up to the most, as in Needleman and Wunsch's alignment. */
function bestPairs<T>(old: readonly T[], now: readonly T[], { scoreOf }: Likeness<T>): IndexPair[] {
  const width = now.length + 1;
  const best = new Float64Array((old.length + 1) * width);
  const at = (left: number, right: number): number => best[left * width + right] ?? 0;
  for (let left = old.length - 1; left >= 0; left--) {
    for (let right = now.length - 1; right >= 0; right--) {
      const score = scoreOf(old[left] as T, now[right] as T);
      best[left * width + right] = Math.max(
        at(left + 1, right),
        at(left, right + 1),
        score + at(left + 1, right + 1),
      );
    }
  }
  const pairs: IndexPair[] = [];
  for (let [left, right] = [0, 0]; at(left, right) > 0;) {
    if (at(left, right) === at(left + 1, right)) left++;
    else if (at(left, right) === at(left, right + 1)) right++;
    else pairs.push([left++, right++]);
  }
  return pairs;
}

/** Each new item is tried only against the old one with which it shares the most clues. */
function pairsByClues<T>(
  old: readonly T[],
  now: readonly T[],
  { cluesOf, scoreOf }: Likeness<T>,
): IndexPair[] {
  const owners = uniquePlaces(
    old.flatMap((item, place) => cluesOf(item).map((clue): [number, string] => [place, clue])),
  );
  return inOrder(
    now.flatMap((item, right): IndexPair[] => {
      const votes = groupBy(
        cluesOf(item)
          .map((clue) => owners.get(clue) ?? -1)
          .filter((owner) => owner >= 0),
        Number,
      );
      const [left] = [...votes.values()].sort((a, b) => b.length - a.length)[0] ?? [];
      return left !== undefined && scoreOf(old[left] as T, item) > 0 ? [[left, right]] : [];
    }),
  );
}

/** How many items two lists share, each counted as often as both have it. */
export function sharedCount(tally: ReadonlyMap<string, number>, other: ReadonlyMap<string, number>): number {
  if (tally.size > other.size) return sharedCount(other, tally);
  let shared = 0;
  for (const [key, count] of tally) shared += Math.min(count, other.get(key) ?? 0);
  return shared;
}

export function tallyOf(keys: readonly string[]): Map<string, number> {
  const tally = new Map<string, number>();
  for (const key of keys) tally.set(key, (tally.get(key) ?? 0) + 1);
  return tally;
}
