import { getOrAdd } from "../../base/collections.js";
import { lazy } from "../../base/lazy.js";
import type { Range } from "../../base/positions.js";
import { align, type Likeness, sharedCount, tallyOf } from "./align.js";
import type { Difference } from "./difference.js";
import { hunksBetween } from "./hunks.js";
import { Paragraph, type WordToken } from "./paragraph.js";
import { Renumbering } from "./renumbering.js";
import { compareTables } from "./table-comparison.js";
import { keyOfParts, tokensIn, type VersionCell, type VersionPart } from "./version.js";

/** Paragraphs that have less in common than this are different paragraphs. */
const LEAST_SHARE = 0.4;
/** A paragraph with this share of its word pairs in another has been split from it, or joined to it. */
const CONTAINED_SHARE = 0.6;

/** So many shared pairs of words are no accident, so half of `CONTAINED_SHARE` is then enough. */
const MANY_PAIRS = 8;

interface Features {
  count: number;
  words: Map<string, number>;
  pairs: () => Map<string, number>;
}

/** Finds the differences between two versions, in reading order. */
export function differencesBetween(old: readonly VersionPart[], now: readonly VersionPart[]): Difference[] {
  const comparison = new Comparison();
  comparison.compareParts(old, now, undefined);
  // Words are compared last, when every new number is known.
  return comparison.steps.flatMap((step) => (typeof step === "function" ? step() : step));
}

class Comparison {
  readonly steps: (Difference | (() => Difference[]))[] = [];
  private readonly renumbering = new Renumbering();
  private readonly features = new Map<VersionPart, Features>();

  private readonly likeness: Likeness<VersionPart> = {
    keyOf: (part) => (part instanceof Paragraph ? part.key : `\0${keyOfParts([part])}`),
    scoreOf: (old, now) => {
      if (old instanceof Paragraph !== now instanceof Paragraph) return 0;
      const [a, b] = [this.featuresOf(old), this.featuresOf(now)];
      const shared = sharedCount(a.words, b.words);
      const share = (2 * shared) / (a.count + b.count || 1);
      if (!(old instanceof Paragraph)) return share;
      const isShort = Math.min(a.count, b.count) < 8;
      // Long paragraphs share their small words in any case, so they must share some pairs of words too.
      if (share >= LEAST_SHARE && (isShort || share > 0.8 || this.containment(old, now) > 0.15)) return share;
      return shared > 3 &&
        shared > CONTAINED_SHARE * Math.min(a.count, b.count) &&
        this.containment(old, now) >= CONTAINED_SHARE
        ? share
        : 0;
    },
    cluesOf: (part) => [...this.featuresOf(part).pairs().keys()],
    takesPlace: (old, now, count) =>
      old instanceof Paragraph === now instanceof Paragraph &&
      (count === 1 || !(old instanceof Paragraph)) &&
      roleOfPart(old) === roleOfPart(now),
  };

  compareParts(
    old: readonly VersionPart[],
    now: readonly VersionPart[],
    cell: VersionCell | undefined,
  ): void {
    const pairs = align(old, now, this.likeness);
    let [oldFrom, nowFrom] = [0, 0];
    for (const [index, [oldAt, nowAt]] of [...pairs, [old.length, now.length] as const].entries()) {
      const [oldLimit, nowLimit] = pairs[index + 1] ?? [old.length, now.length];
      const [left, right] = [old[oldAt], now[nowAt]];
      const [a, b] =
        left && right && this.likeness.keyOf(left) !== this.likeness.keyOf(right)
          ? [
              this.withFragments(old, oldAt, oldFrom, oldLimit, right),
              this.withFragments(now, nowAt, nowFrom, nowLimit, left),
            ]
          : [
              { start: oldAt, end: oldAt + 1 },
              { start: nowAt, end: nowAt + 1 },
            ];
      if (a.start > oldFrom || b.start > nowFrom) {
        const [removed, added] = [old.slice(oldFrom, a.start), now.slice(nowFrom, b.start)];
        const [before, after] = [
          pairAt(old, oldFrom - 1, now, nowFrom - 1),
          pairAt(old, a.start, now, b.start),
        ];
        this.steps.push({
          removed: tokensIn(removed),
          added: tokensIn(added),
          site: { kind: "parts", removed, added, before, after, cell },
        });
      }
      if (left instanceof Paragraph && right instanceof Paragraph) {
        this.renumbering.note(left, right);
        if (left.key !== right.key) {
          this.steps.push(() =>
            this.compareWords(tokensIn(old.slice(a.start, a.end)), tokensIn(now.slice(b.start, b.end))),
          );
        }
      } else if (left && right && !(left instanceof Paragraph) && !(right instanceof Paragraph)) {
        compareTables(left, right, {
          compareCells: (from, to) => {
            this.compareParts(from.parts, to.parts, to);
          },
          differs: (difference) => this.steps.push(difference),
        });
      }
      [oldFrom, nowFrom] = [a.end, b.end];
    }
  }

  private compareWords(old: WordToken[], now: WordToken[]): Difference[] {
    const isNoChange = (left: number, right: number): boolean =>
      old[left] !== undefined && this.renumbering.follows(old[left], now, right);
    return hunksBetween(old, now, isNoChange).map((hunk) => ({
      removed: old.slice(hunk.old.start, hunk.old.end),
      added: now.slice(hunk.now.start, hunk.now.end),
      site: {
        kind: "text",
        before: pairAt(old, hunk.old.start - 1, now, hunk.now.start - 1),
        after: pairAt(old, hunk.old.end, now, hunk.now.end),
      },
    }));
  }

  /** The part at an index, with the neighbours whose words come from the same paragraph of the other version. */
  private withFragments(
    parts: readonly VersionPart[],
    at: number,
    least: number,
    limit: number,
    other: VersionPart,
  ): Range {
    const isFragment = (part: VersionPart | undefined): boolean => {
      if (!(part instanceof Paragraph) || !(other instanceof Paragraph)) return false;
      const [own, whole, sibling] = [part, other, parts[at] ?? part].map((each) =>
        this.featuresOf(each).pairs(),
      );
      const isMissing = ([pair]: [string, number]): boolean =>
        (whole?.get(pair) ?? 0) > (sibling?.get(pair) ?? 0);
      const shared = [...(own ?? [])].filter(isMissing).length;
      return (
        shared > 0 &&
        shared >= (shared >= MANY_PAIRS ? CONTAINED_SHARE / 2 : CONTAINED_SHARE) * (own?.size ?? 0)
      );
    };
    let [start, end] = [at, at + 1];
    while (start > least && isFragment(parts[start - 1])) start--;
    while (end < limit && isFragment(parts[end])) end++;
    return { start, end };
  }

  /** The share of the shorter part's pairs of words that the longer one has too. */
  private containment(old: VersionPart, now: VersionPart): number {
    const [a, b] = [this.featuresOf(old), this.featuresOf(now)];
    return sharedCount(a.pairs(), b.pairs()) / Math.max(1, Math.min(a.count, b.count) - 1);
  }

  private featuresOf(part: VersionPart): Features {
    return getOrAdd(this.features, part, () => {
      const keys = tokensIn([part])
        .filter(({ isWord }) => isWord)
        .map(({ key }) => key);
      return {
        count: keys.length,
        words: tallyOf(keys),
        pairs: lazy(() => tallyOf(keys.slice(1).map((key, at) => `${keys[at] ?? ""} ${key}`))),
      };
    });
  }
}

function pairAt<T>(
  old: readonly T[],
  oldAt: number,
  now: readonly T[],
  nowAt: number,
): { old: T; now: T } | undefined {
  const [left, right] = [old[oldAt], now[nowAt]];
  return left === undefined || right === undefined ? undefined : { old: left, now: right };
}

/** A heading is not rewritten into a paragraph, nor code into prose. */
function roleOfPart({ element }: VersionPart): string {
  return element?.kind.isHeading ? "heading" : element?.isProtected ? "code" : "text";
}
