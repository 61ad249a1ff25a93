import { groupBy } from "../../base/collections.js";
import type { Range } from "../../base/positions.js";
import { remainderOf } from "../markers/markers.js";
import type { PieceRange } from "../prose/piece-ranges.js";
import type { Hit } from "./search.js";

/**
 * What is left of each hit once the later matches and the `taken` ranges have had their part. Each part is a list
 * of ranges with nothing missing between them. `taken` must be in order.
 */
export function forEachPartsLeft(
  hits: readonly Hit[],
  taken: readonly Range[],
  isBarred: (pieceRange: PieceRange) => boolean,
  take: (hit: Hit, parts: PieceRange[][]) => void,
): void {
  // Hits that touch the same text are settled together, so that the work grows with the page and not its square.
  for (const cluster of clustersOf(hits)) {
    const [only] = cluster;
    if (only && cluster.length === 1) {
      take(only, partsOf(only, [taken, []], isBarred));
      continue;
    }
    let covered: Range[] = [];
    for (const ofMatch of [...groupBy(cluster, ({ owner }) => owner)]
      .sort(([a], [b]) => b - a)
      .map(([, each]) => each)) {
      for (const hit of ofMatch) take(hit, partsOf(hit, [taken, covered], isBarred));
      if (ofMatch.length < cluster.length) {
        covered = union([...covered, ...ofMatch.flatMap(({ pieceRanges }) => pieceRanges)]);
      }
    }
  }
}

/** The same text as the ranges hold, in order and without overlaps. */
export function union(ranges: Range[]): Range[] {
  const joined: Range[] = [];
  for (const { start, end } of ranges.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

function clustersOf(hits: readonly Hit[]): Hit[][] {
  const startOf = ({ pieceRanges }: Hit): number => pieceRanges[0]?.start ?? 0;
  const clusters: Hit[][] = [];
  let reached = -1;
  for (const hit of hits.toSorted((a, b) => startOf(a) - startOf(b))) {
    if (startOf(hit) < reached) clusters.at(-1)?.push(hit);
    else clusters.push([hit]);
    reached = Math.max(reached, hit.pieceRanges.at(-1)?.end ?? 0);
  }
  return clusters;
}

function partsOf(
  { pieceRanges }: Hit,
  [taken, covered]: [readonly Range[], readonly Range[]],
  isBarred: (pieceRange: PieceRange) => boolean,
): PieceRange[][] {
  const parts: PieceRange[][] = [];
  let isOpen = false;
  for (const pieceRange of pieceRanges) {
    const free = isBarred(pieceRange) ? [] : remainderOf(pieceRange, taken);
    const ranges = covered.length > 0 ? free.flatMap((range) => remainderOf(range, covered)) : free;
    for (const range of ranges) {
      const kept = { start: range.start, end: range.end, piece: pieceRange.piece };
      if (isOpen && range.start === pieceRange.start) parts.at(-1)?.push(kept);
      else parts.push([kept]);
    }
    isOpen = ranges.at(-1)?.end === pieceRange.end;
  }
  return parts;
}
