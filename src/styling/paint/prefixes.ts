import { countLeading } from "../../base/collections.js";

/** A stretch of an attribute's value to select an element by. `least` is the shortest start of it that may be used. */
export interface Key {
  text: string;
  least: number;
}

/**
 * For each key, its shortest start that none of the other texts begins with, or `undefined` if there is none.
 * Many keys then share a start, which keeps a selector list short however many elements it is for.
 */
export function distinctStarts(
  keys: readonly Key[],
  sortedOthers: readonly string[],
): (string | undefined)[] {
  return keys.map(({ text, least }) => {
    const next = firstNotBefore(sortedOthers, text);
    const shared = [next - 1, next].map((index) => sharedLength(text, sortedOthers[index] ?? ""));
    const length = Math.max(least, Math.max(...shared) + 1);
    return length <= text.length ? text.slice(0, length) : undefined;
  });
}

/** The rest of each text from every match of `anchor`, where a key could begin. `anchor` must be global. */
export function sortedTails(texts: Iterable<string>, anchor: RegExp): string[] {
  return [...texts]
    .flatMap((text) => Array.from(text.matchAll(anchor), ({ index }) => text.slice(index)))
    .sort();
}

export function firstNotBefore(sorted: readonly string[], text: string): number {
  return countLeading(sorted, (entry) => entry < text);
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
