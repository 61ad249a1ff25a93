import { differencesBetween } from "./comparison.js";
import type { WordToken } from "./paragraph.js";
import type { VersionPart } from "./version.js";

/**
 * Tells which removed tokens may be shown in an edition. The old version has been through the same edition, but may
 * not have had the class that drops a passage now. So it is compared with the whole new page too, and whatever has
 * become a dropped part there, unchanged or rewritten, is withheld.
 */
export function showableTest(
  old: readonly VersionPart[],
  whole: readonly VersionPart[],
  edition: readonly VersionPart[],
): (token: WordToken) => boolean {
  const dropped = new Set(differencesBetween(whole, edition).flatMap(({ removed }) => removed));
  const gone = differencesBetween(old, whole)
    .filter(({ added }) => !added.some((token) => dropped.has(token)))
    .flatMap(({ removed }) => removed);
  // A paragraph may also have moved into a dropped part.
  const droppedKeys = new Set(Array.from(dropped, ({ paragraph }) => paragraph.key));
  const showable = new Set(gone.filter(({ paragraph }) => !droppedKeys.has(paragraph.key)));
  return (token) => showable.has(token);
}
