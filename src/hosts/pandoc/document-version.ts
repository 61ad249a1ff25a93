import { RAW_FORMULA, RAW_PICTURE, wordingOfRaw } from "../../bridge/pandoc-tree/compared-raw.js";
import { type Document, isRaw, nodesWithin } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { RawFormat, RawTables } from "../../outputs/documents/raw-tables.js";
import { findImage } from "../../outputs/tex-images.js";
import type { DocumentVersion } from "../../sources/conversion/handover.js";
import { pictureDigests } from "../../sources/picture-digests.js";

/** What the numbered HTML does not tell of a version. Pictures are looked for in `folders`. */
export function unwrittenPartsOf(
  { blocks }: Document,
  format: RawFormat | undefined,
  rawTables: RawTables,
  folders: readonly string[],
): Pick<DocumentVersion, "pictures" | "rawWording"> {
  const [addresses, rawWording] = [new Set<string>(), new Set<string>()];
  for (const node of nodesWithin(blocks)) {
    if (node.t === "Image") addresses.add(node.c[2][0]);
    if (!isRaw(node) || !format?.raw.test(node.c[0])) continue;
    for (const [, address = ""] of node.c[1].matchAll(RAW_PICTURE)) addresses.add(address);
    if (node.t === "RawInline" && RAW_FORMULA.test(node.c[1])) continue;
    rawWording.add(wordingOfRaw(node.c[0], rawTables.restOf(node), rawTables.tablesOf(node) !== undefined));
  }
  rawWording.delete("");
  const digests = [...addresses].flatMap((address): [string, string][] => {
    // TeX finds a picture without its extension, as knitr names it.
    const name = findImage(address, folders) ?? address;
    const digest = pictureDigests([name], folders)[name];
    return digest === undefined ? [] : [[address, digest]];
  });
  return { pictures: Object.fromEntries(digests), rawWording: [...rawWording].sort() };
}
