import { countLeading } from "./collections.js";
import type { Place } from "./diagnostics.js";

export interface Range {
  start: number;
  end: number;
}

export type Locate = (offset: number) => Place;

/** The index of the last entry that is at most `value`, or -1. */
export function lastAtOrBefore(sorted: readonly number[], value: number): number {
  return countLeading(sorted, (entry) => entry <= value) - 1;
}

/** Turns offsets into lines and columns. Lines are counted on demand, so a page without warnings pays nothing. */
export function createLocator(text: string): Locate {
  const lineStarts = [text.startsWith("\uFEFF") ? 1 : 0];
  const lineEnd = /\r\n?|\n/g;
  let counted = 0;
  return (offset) => {
    while (counted <= offset) {
      counted = lineEnd.test(text) ? lineEnd.lastIndex : Infinity;
      if (counted < Infinity) lineStarts.push(counted);
    }
    const index = Math.max(0, lastAtOrBefore(lineStarts, offset));
    return { line: index + 1, column: Math.max(0, offset - (lineStarts[index] ?? 0)) + 1 };
  };
}

/** An error at an offset in the text being read. `Draft` gives it a line and column. */
export class PageFault extends Error {
  constructor(
    readonly code: string,
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}
