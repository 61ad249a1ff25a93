/** Groups items by key, keeping the order of both. Node 20 lacks `Map.groupBy`. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The value for a key, which is made and stored if the map has none. */
export function getOrAdd<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

/** A copy without spare capacity. `push` reserves seventeen slots at once, which adds up where short lists are many. */
export function fitted<T>(list: readonly T[]): T[] {
  return list.slice();
}

/** A test that is true the first time it meets a key, and false after that. */
export function firstTimes(): (key: string | number) => boolean {
  const met = new Set<string | number>();
  return (key) => {
    if (met.has(key)) return false;
    met.add(key);
    return true;
  };
}

/** A binary search: how many items pass the test, in a list where all that pass come first. */
export function countLeading<T>(sorted: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Not `flat`, which is many times slower on the long lists of a large page. */
export function concatenate<T>(lists: readonly (readonly T[])[]): T[] {
  return ([] as T[]).concat(...lists);
}
