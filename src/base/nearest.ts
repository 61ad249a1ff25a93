import { lazy, load } from "./lazy.js";

const levenshtein = lazy(() => load("fastest-levenshtein") as typeof import("fastest-levenshtein"));

const sortedLetters = (word: string): string => word.split("").sort().join("");

/** Edit distance without regard to case. Two swapped letters count as one slip. */
function slips(typed: string, known: string): number {
  const [a, b] = [typed.toLowerCase(), known.toLowerCase()];
  const distance = levenshtein().distance(a, b);
  return distance === 2 && sortedLetters(a) === sortedLetters(b) ? 1 : distance;
}

/** The candidates, most like `typed` first. */
export function byLikeness(typed: string, candidates: Iterable<string>): string[] {
  const head = typed.slice(0, 100);
  return Array.from(candidates, (name) => ({ name, distance: slips(head, name) }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ name }) => name);
}

/** Whether two words differ in at most half of their letters. */
export function resembles(typed: string, known: string): boolean {
  return 2 * slips(typed.slice(0, 100), known) <= Math.max(typed.length, known.length);
}

/** The candidate that `typed` is probably a typing slip for. Words under three letters are never slips. */
export function nearMiss(typed: string, candidates: Iterable<string>): string | undefined {
  let allowed = typed.length < 3 ? 0 : typed.length < 8 ? 1 : 2;
  let best: string | undefined;
  for (const name of candidates) {
    if (Math.abs(name.length - typed.length) > allowed) continue;
    const distance = slips(typed, name);
    if (distance > allowed) continue;
    best = name;
    allowed = distance - 1;
  }
  return best;
}
