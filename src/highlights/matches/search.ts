import { getOrAdd } from "../../base/collections.js";
import { excerpt } from "../../base/diagnostics.js";
import { MAX_PATTERN_SECONDS } from "../../base/limits.js";
import { PageFault, type Range } from "../../base/positions.js";
import { type PieceRange, pieceRangesOf } from "../prose/piece-ranges.js";
import type { TextBlock } from "../prose/text-blocks.js";
import type { Match } from "./parse-match.js";
import { Phrases } from "./phrases.js";
import { endsWithin } from "./time-limit.js";

/** One place where a match was found. */
export interface Hit {
  /** The match's number. Where hits overlap, the higher wins. */
  owner: number;
  pieceRanges: PieceRange[];
}

/** Each time limit starts a thread, so blocks are searched in batches. A small batch is cheap to collect as garbage. */
const BATCH = { length: 100_000, blocks: 2_000, first: 50 };
/** Patterns get their time anew for each so many characters that they read. */
const TIMED_LENGTH = 1_000_000;

interface OwnedPattern {
  pattern: RegExp;
  owner: number;
  /** The whole match, for a message. */
  source: string;
}

/** The matches that look in the same place. */
export class Searcher {
  private readonly phrases: Phrases | undefined;
  private readonly patterns: OwnedPattern[];

  constructor(matches: readonly { match: Match; owner: number }[]) {
    this.patterns = matches.flatMap(({ match, owner }) =>
      match.patterns.map((pattern) => ({ pattern, owner, source: match.source })),
    );
    const phrases = matches.flatMap(({ match, owner }) => match.phrases.map((text) => ({ text, owner })));
    this.phrases = phrases.length > 0 ? new Phrases(phrases) : undefined;
  }

  /** For one page. `take` is given each block in turn, and `finish` is called after the last. */
  begin(source: string, hits: Hit[]): { take: (block: TextBlock) => void; finish: () => void } {
    let [batch, length]: [TextBlock[], number] = [[], 0];
    // If the first collection of garbage finds all blocks alive, V8 makes every later one in its old generation.
    let searched = 0;
    const finish = (): void => {
      this.search(source, batch, hits);
      searched += batch.length;
      [batch, length] = [[], 0];
    };
    const take = (block: TextBlock): void => {
      batch.push(block);
      length += block.text.length;
      if (length > BATCH.length || batch.length > Math.min(searched + BATCH.first, BATCH.blocks)) finish();
    };
    return { take, finish };
  }

  private search(source: string, blocks: readonly TextBlock[], hits: Hit[]): void {
    const found = new Map<TextBlock, (Range & { owner: number })[]>();
    const add = (block: TextBlock, owner: number, start: number, end: number): void => {
      getOrAdd(found, block, () => []).push({ owner, start, end });
    };
    for (const block of blocks) this.phrases?.find(block, add);
    findPatterns(this.patterns, blocks, add);
    for (const [block, ranges] of found) {
      for (const range of joinOverlaps(ranges)) {
        hits.push({ owner: range.owner, pieceRanges: pieceRangesOf(source, block, range) });
      }
    }
  }
}

function findPatterns(
  patterns: readonly OwnedPattern[],
  blocks: readonly TextBlock[],
  found: (block: TextBlock, owner: number, start: number, end: number) => void,
): void {
  let [running, reached] = [patterns[0], blocks[0]];
  if (!running || !reached) return;
  const work = patterns.length * blocks.reduce((sum, { text }) => sum + text.length, 0);
  const seconds = MAX_PATTERN_SECONDS * Math.max(1, Math.ceil(work / TIMED_LENGTH));
  const isDone = endsWithin(seconds, () => {
    for (running of patterns) {
      const { pattern, owner } = running;
      for (reached of blocks) {
        const { text } = reached;
        // A search is much quicker than the copy of the pattern that `matchAll` makes.
        if (text.search(pattern) < 0) continue;
        for (const { 0: hit, index } of text.matchAll(pattern)) {
          if (hit !== "") found(reached, owner, ...wholeCharacters(text, index, index + hit.length));
        }
      }
    }
  });
  if (isDone) return;
  const reason = `the pattern in ${excerpt(running.source)} was stopped here after ${seconds} seconds; look for a repeat inside a repeat, such as (\\w+\\s*)+`;
  throw new PageFault("runaway-match", reached.pieces[0]?.start ?? 0, reason);
}

/** Without the flag `u`, a pattern may end between the two halves of a character, or before its accent. */
function wholeCharacters(text: string, start: number, end: number): [number, number] {
  const continues = (offset: number): boolean => {
    const code = text.charCodeAt(offset);
    return code >= 0x300 && ((code & 0xfc00) === 0xdc00 || /^\p{M}/u.test(text.slice(offset, offset + 2)));
  };
  let [from, to] = [start, end];
  while (from > 0 && continues(from)) from--;
  while (continues(to)) to++;
  return [from, to];
}

/** Where one match finds the same text twice, as "New" and "New York" do, that is one hit. */
function joinOverlaps<T extends Range & { owner: number }>(ranges: T[]): T[] {
  const joined: T[] = [];
  for (const range of ranges.sort((a, b) => a.owner - b.owner || a.start - b.start)) {
    const last = joined.at(-1);
    if (last?.owner === range.owner && range.start < last.end) last.end = Math.max(last.end, range.end);
    else joined.push(range);
  }
  return joined;
}
