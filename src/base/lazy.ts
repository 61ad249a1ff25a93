import { createRequire } from "node:module";
import { explainLoadFailure, ownUrl } from "./installation.js";

const requireHere = createRequire(ownUrl());

/**
 * Loads a dependency without `await`. `process()` is synchronous, yet only the page tells whether
 * Sass or PostCSS is needed, and loading them costs more than the whole everyday run.
 */
export const load = Object.assign(explaining<unknown>(requireHere), {
  resolve: explaining(requireHere.resolve),
});

function explaining<T>(find: (name: string) => T): (name: string) => T {
  return (name) => {
    try {
      return find(name);
    } catch (error) {
      throw explainLoadFailure(error);
    }
  };
}

/** A value that is made on first use. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/**
 * Like `memoize`, for a short name that is written in a range of a page. A hit makes no string and hashes
 * only the name's length and ends, which matters since the scan looks up every tag and attribute.
 */
export function memoizeRange<T>(
  compute: (name: string) => T,
): (source: string, start: number, end: number) => T {
  const computeOnce = memoize((name) => ({ name, value: compute(name) }));
  const recent = Array<ReturnType<typeof computeOnce>>(1024).fill(computeOnce(""));
  return (source, start, end) => {
    const slot = (source.charCodeAt(start) * 97 + source.charCodeAt(end - 1) * 7 + end - start) & 1023;
    const entry = recent[slot];
    let isSame = entry?.name.length === end - start;
    for (let index = start; isSame && index < end; index++) {
      isSame = source.charCodeAt(index) === entry?.name.charCodeAt(index - start);
    }
    return (isSame && entry ? entry : (recent[slot] = computeOnce(source.slice(start, end)))).value;
  };
}

/** Remembers results. The store is bounded, so memory stays flat over a site or a long watch. */
export function memoize<T>(compute: (key: string) => T, capacity = 10_000): (key: string) => T {
  const results = new Map<string, T>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as T;
    if (results.size >= capacity) results.clear();
    const ownKey = detached(key);
    const result = compute(ownKey);
    results.set(ownKey, result);
    return result;
  };
}

/** Remembers the latest result, for long arguments that a site's pages mostly share. Comparing is quicker than hashing. */
export function rememberLast<A extends unknown[], T>(
  compute: (...parameters: A) => T,
): (...parameters: A) => T {
  let last: { parameters: A; result: T } | undefined;
  return (...parameters) => {
    if (!last?.parameters.every((value, index) => value === parameters[index])) {
      last = { parameters, result: compute(...parameters) };
    }
    return last.result;
  };
}

/** A copy of a string: in V8 a slice of a page keeps the whole page alive, but a slice of a join does not. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
