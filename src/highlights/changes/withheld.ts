import { groupBy } from "../../base/collections.js";
import { differencesBetween } from "./comparison.js";
import type { Paragraph, WordToken } from "./paragraph.js";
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
  const keysOf = (tokens: Iterable<WordToken>): Map<Paragraph, string> =>
    new Map(
      [...groupBy(tokens, ({ paragraph }) => paragraph).keys()].map((paragraph) => [
        paragraph,
        paragraph.key,
      ]),
    );
  const gone = differencesBetween(old, whole)
    .filter(({ added }) => !added.some((token) => dropped.has(token)))
    .flatMap(({ removed }) => removed);
  // A paragraph may also have moved into a dropped part.
  const [droppedKeys, goneKeys] = [new Set(keysOf(dropped).values()), keysOf(gone)];
  const showable = new Set(gone.filter(({ paragraph }) => !droppedKeys.has(goneKeys.get(paragraph) ?? "")));
  return (token) => showable.has(token);
}
