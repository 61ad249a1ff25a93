import type { Range } from "../../base/positions.js";
import { commonItems } from "./common-items.js";
import type { WordToken } from "./paragraph.js";

/* From the shortest edit between two texts to the one that a person would mark. */

/** Tokens of the old text, and those that have taken their place. Either range may be empty. */
interface Hunk {
  old: Range;
  now: Range;
}

const SENTENCE_END = /^[.!?…。！？؟।]$/;
/** The most words in a row that two texts on one subject share by chance, as in "of the same". */
const CHANCE_WORDS = 3;
/** A sentence that keeps less than this share of its words has been rewritten. */
const KEPT_SHARE = 0.4;

/** The `edgeScore` of the place between two sentences. */
const SENTENCE_EDGE = 3;

const sizeOf = ({ start, end }: Range): number => end - start;

/** `isNoChange` tells a token that has replaced another only in form, such as a figure's new number. */
export function hunksBetween(
  old: readonly WordToken[],
  now: readonly WordToken[],
  isNoChange: (old: number, now: number) => boolean,
): Hunk[] {
  const keysOf = (tokens: readonly WordToken[]): string[] => tokens.map(({ key }) => key);
  const hunks: Hunk[] = [];
  let [oldFrom, nowFrom] = [0, 0];
  for (const [oldTo, nowTo] of [
    ...commonItems(keysOf(old), keysOf(now)),
    [old.length, now.length] as const,
  ]) {
    const hunk = { old: { start: oldFrom, end: oldTo }, now: { start: nowFrom, end: nowTo } };
    const hasBoth = (): boolean => sizeOf(hunk.old) > 0 && sizeOf(hunk.now) > 0;
    while (hasBoth() && isNoChange(hunk.old.start, hunk.now.start)) {
      [hunk.old.start, hunk.now.start] = [hunk.old.start + 1, hunk.now.start + 1];
    }
    while (hasBoth() && isNoChange(hunk.old.end - 1, hunk.now.end - 1)) {
      [hunk.old.end, hunk.now.end] = [hunk.old.end - 1, hunk.now.end - 1];
    }
    if (sizeOf(hunk.old) + sizeOf(hunk.now) > 0) hunks.push(hunk);
    [oldFrom, nowFrom] = [oldTo + 1, nowTo + 1];
  }
  const texts = new Texts(old, now);
  return texts.joinRewritten(texts.joinAroundChance(texts.slide(hunks)));
}

function joined(first: Hunk, last: Hunk): Hunk {
  return {
    old: { start: first.old.start, end: last.old.end },
    now: { start: first.now.start, end: last.now.end },
  };
}

function shifted({ old, now }: Hunk, by: number): Hunk {
  return {
    old: { start: old.start + by, end: old.end + by },
    now: { start: now.start + by, end: now.end + by },
  };
}

class Texts {
  /** How many words come before each token. */
  private readonly wordsBefore: Record<keyof Hunk, number[]>;

  constructor(
    private readonly old: readonly WordToken[],
    private readonly now: readonly WordToken[],
  ) {
    const counted = (tokens: readonly WordToken[]): number[] => {
      let count = 0;
      return [0, ...tokens.map(({ isWord }) => (count += Number(isWord)))];
    };
    this.wordsBefore = { old: counted(old), now: counted(now) };
  }

  /**
   * An insertion or a deletion can often stand in several places: "We [fed them. We] weighed them." It moves to join
   * its neighbour if it can, and else to the edges of a sentence.
   */
  slide(hunks: readonly Hunk[]): Hunk[] {
    const settled: Hunk[] = [];
    for (const [index, hunk] of hunks.entries()) {
      const before = settled.at(-1);
      const side = sizeOf(hunk.old) === 0 ? "now" : sizeOf(hunk.now) === 0 ? "old" : undefined;
      const [tokens, { start, end }] = [this[side ?? "now"], hunk[side ?? "now"]];
      const floor = before?.[side ?? "now"].end ?? 0;
      const ceiling = hunks[index + 1]?.[side ?? "now"].start ?? tokens.length;
      let [least, most] = [0, 0];
      while (
        side &&
        start + least > floor &&
        tokens[start + least - 1]?.key === tokens[end + least - 1]?.key
      ) {
        least--;
      }
      while (side && end + most < ceiling && tokens[start + most]?.key === tokens[end + most]?.key) most++;
      if (before && start + least === floor) {
        settled[settled.length - 1] = joined(before, shifted(hunk, least));
        continue;
      }
      const scoreAt = (by: number): number => edgeScore(tokens, start + by) + edgeScore(tokens, end + by);
      let best = most;
      const joinsNext = end + most === ceiling && index + 1 < hunks.length;
      for (let by = most - 1; by >= least && !joinsNext; by--) if (scoreAt(by) > scoreAt(best)) best = by;
      settled.push(shifted(hunk, best));
    }
    return settled;
  }

  /** Joins the changes on both sides of a few kept words, if each change is the larger. */
  joinAroundChance(hunks: readonly Hunk[]): Hunk[] {
    const result: Hunk[] = [];
    for (let hunk of hunks) {
      for (let before = result.at(-1); before && this.isChance(before, hunk); before = result.at(-1)) {
        hunk = joined(before, hunk);
        result.pop();
      }
      result.push(hunk);
    }
    return result;
  }

  /** Joins all the changes of a sentence that has lost most of its words. */
  joinRewritten(hunks: readonly Hunk[]): Hunk[] {
    const groups: Hunk[][] = [];
    for (const [index, hunk] of hunks.entries()) {
      const before = hunks[index - 1];
      if (before && !this.areApart(before, hunk)) groups.at(-1)?.push(hunk);
      else groups.push([hunk]);
    }
    return groups.flatMap((group) => {
      const [first, last] = [group[0], group.at(-1)];
      if (!first || !last || first === last) return group;
      const whole = joined(first, last);
      const gaps = group
        .slice(1)
        .map(({ now }, at) => this.words("now", { start: group[at]?.now.end ?? 0, end: now.start }));
      const kept = gaps.reduce((sum, words) => sum + words, 0);
      const isRewritten =
        kept < KEPT_SHARE * Math.min(this.words("old", whole.old), this.words("now", whole.now));
      const isOfFigures = group.every((hunk) => this.isFigure(hunk));
      return isRewritten && !isOfFigures && gaps.every((words) => words <= 2 * CHANCE_WORDS)
        ? [whole]
        : group;
    });
  }

  private isChance(before: Hunk, after: Hunk): boolean {
    const gap = { start: before.now.end, end: after.now.start };
    const kept = this.words("now", gap);
    // Two insertions leave the words between them as they were, and each new figure is a change of its own.
    const replaces = (side: keyof Hunk): boolean => sizeOf(before[side]) + sizeOf(after[side]) > 0;
    if (
      kept > CHANCE_WORDS ||
      !replaces("old") ||
      !replaces("now") ||
      (this.isFigure(before) && this.isFigure(after))
    ) {
      return false;
    }
    if (kept > 0 && this.areApart(before, after)) return false;
    const sizes = [before, after].map(({ old, now }) =>
      Math.max(this.words("old", old), this.words("now", now)),
    );
    return Math.min(...sizes) >= kept && Math.max(...sizes) > kept;
  }

  private isFigure({ now }: Hunk): boolean {
    return sizeOf(now) === 1 && /^\D{0,2}\d/.test(this.now[now.start]?.key ?? "");
  }

  /** Whether a sentence or a line ends between two changes, or one of them is a whole one, added or removed. */
  private areApart(before: Hunk, after: Hunk): boolean {
    const isWhole = ({ old, now }: Hunk): boolean => {
      const [tokens, { start, end }] = sizeOf(old) === 0 ? [this.now, now] : [this.old, old];
      return (
        sizeOf(old) * sizeOf(now) === 0 &&
        Math.min(edgeScore(tokens, start), edgeScore(tokens, end)) >= SENTENCE_EDGE
      );
    };
    for (let at = before.now.end + 1; at <= after.now.start; at++) {
      if (edgeScore(this.now, at) >= SENTENCE_EDGE) return true;
    }
    return isWhole(before) || isWhole(after);
  }

  private words(side: keyof Hunk, { start, end }: Range): number {
    return (this.wordsBefore[side][end] ?? 0) - (this.wordsBefore[side][start] ?? 0);
  }
}

/** How good a place the edge before a token is for a change to start or end: a line's, a sentence's, or a clause's. */
function edgeScore(tokens: readonly WordToken[], at: number): number {
  const [before, after] = [tokens[at - 1], tokens[at]];
  if (!before || before.paragraph !== after?.paragraph) return SENTENCE_EDGE + 1;
  const space = before.paragraph.block.text.slice(before.end, after.start);
  if (space.includes("\n")) return SENTENCE_EDGE + 1;
  if (SENTENCE_END.test(before.key) && !/^[\p{Ll}\d]/u.test(after.key)) return SENTENCE_EDGE;
  return space === "" ? 0 : before.isWord ? 1 : 2;
}
