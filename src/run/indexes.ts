import { firstTimes } from "../base/collections.js";
import { readFile } from "../base/files/read.js";
import { decodePage } from "../page/decode.js";
import { applyEdits, removal } from "../page/edits.js";
import { NO_COUNTS } from "../pipeline.js";
import { staleTwins } from "./files-around.js";
import { IndexCleaner } from "./index-cleaner.js";
import { filesBelow, type Ignore, ignoreTest } from "./inputs.js";
import { type Prepared, presentContent } from "./prepared.js";
import type { SiteTags } from "./site-tags.js";

const SEARCH_INDEX =
  /^(?:search(?:[_-]?index)?(?:[._-][\w-]+)?\.json|search[_-]?index\.js|(?:index|feed|listings)\.json)$/i;
const MAY_BE_FEED = /\.(?:xml|rss|atom)$/i;
const FEED_ROOT = /<(?:rss|feed|rdf:RDF)[\s>]/;

/** The files below some folders whose names are those of search indexes or feeds. `outputFolder` is not searched. */
export function findIndexes(
  roots: readonly string[],
  depth: number,
  ignore: Ignore,
  outputFolder: string | undefined,
): string[] {
  const [isFirst, isIgnored] = [firstTimes(), ignoreTest(ignore)];
  const takes = (name: string): boolean => SEARCH_INDEX.test(name) || MAY_BE_FEED.test(name);
  return roots.flatMap((root) =>
    filesBelow(root, { depth, takes }, outputFolder).flatMap(({ file, identity }) =>
      isFirst(identity) && !isIgnored(file, root) ? file : [],
    ),
  );
}

/** An index or a feed without its markers, or `undefined` if it has none. */
export function prepareIndex(file: string, output: string, cleaner: IndexCleaner): Prepared | undefined {
  const { bytes, stamp } = readFile(file);
  const isXml = MAY_BE_FEED.test(file);
  if (isXml && !FEED_ROOT.test(bytes.toString("latin1", 0, 2000))) return undefined;
  const { text, encode, tail = Buffer.alloc(0) } = decodePage(bytes, isXml ? undefined : "utf-8");
  const signs = isXml ? cleaner.inXml(text) : cleaner.inJson(text);
  if (signs.length === 0) return undefined;
  const parts = [encode(applyEdits(text, signs.map(removal))), tail];
  const changed = output === file || !presentContent(output)?.equals(Buffer.concat(parts));
  const warnings = changed ? staleTwins(output) : [];
  return { output, parts, changed, stamp: output === file ? stamp : undefined, counts: NO_COUNTS, warnings };
}

/** The indexes and feeds in a folder that hold markers, each ready to replace itself. */
export function indexesWithoutMarkers(folder: string, depth: number, tags: SiteTags): Prepared[] {
  const cleaner = new IndexCleaner(tags);
  const indexes = findIndexes([folder], depth, { patterns: [], folder }, undefined);
  return indexes.flatMap((file) => prepareIndex(file, file, cleaner) ?? []);
}
