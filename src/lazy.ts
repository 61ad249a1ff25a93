import { createRequire } from "node:module";

/**
 * Loads a dependency without `await`. `process()` is synchronous, yet only the page tells whether
 * Sass or PostCSS is needed, and loading them costs more than the whole everyday run.
 */
export const load: (name: string) => unknown = createRequire(import.meta.url);

/** A value that is made on first use. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Remembers results. The store is bounded, so memory stays flat over a site or a long watch. */
export function memoize<T>(compute: (key: string) => T, capacity = 10_000): (key: string) => T {
  const results = new Map<string, T>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as T;
    if (results.size >= capacity) results.clear();
    // A slice of a page would keep the whole page alive; a copy does not.
    const ownKey = structuredClone(key);
    const result = compute(ownKey);
    results.set(ownKey, result);
    return result;
  };
}
