import path from "node:path";
import { firstTimes } from "../base/collections.js";
import { inFile } from "../base/files/errors.js";
import { readFile } from "../base/files/read.js";
import { decodePage } from "../page/decode.js";
import { applyEdits, removal } from "../page/edits.js";
import { NO_COUNTS } from "../pipeline.js";
import { IndexCleaner } from "./index-cleaner.js";
import { filesBelow } from "./inputs.js";
import { staleTwins } from "./neighbours.js";
import { type Prepared, presentContent } from "./prepared.js";
import type { SiteTags } from "./site-tags.js";

const SEARCH_INDEX =
  /^(?:search(?:[_-]?index)?(?:[._-][\w-]+)?\.json|search[_-]?index\.js|(?:index|feed|listings)\.json)$/i;
const MAY_BE_FEED = /\.(?:xml|rss|atom)$/i;
const FEED_ROOT = /<(?:rss|feed|rdf:RDF)[\s>]/;

/** A search index or a feed that holds markers, and its cleaned bytes. */
export interface CleanedIndex {
  source: string;
  prepared: Prepared;
}

/**
 * Cleans the indexes and feeds below some folders. With `outputFolder`, each result goes to its place there,
 * as a page's does.
 */
export function cleanIndexes(
  roots: readonly string[],
  depth: number,
  tags: SiteTags,
  plan: IndexPlan,
): CleanedIndex[] {
  const cleaner = new IndexCleaner(tags);
  const isFirst = firstTimes();
  return roots
    .flatMap((root) => filesBelow(root, depth, plan.outputFolder).map((found) => ({ ...found, root })))
    .filter(({ file }) => SEARCH_INDEX.test(path.basename(file)) || MAY_BE_FEED.test(file))
    .filter(({ file, identity, root }) => isFirst(identity) && !plan.isIgnored(file, root))
    .flatMap((input) => {
      try {
        const prepared = prepareIndex(input.file, plan.outputOf(input.file), cleaner);
        return prepared ? { source: input.file, prepared } : [];
      } catch (error) {
        plan.failed(inFile(error, input.file));
        return [];
      }
    });
}

export interface IndexPlan {
  outputFolder: string | undefined;
  outputOf: (file: string) => string;
  isIgnored: (file: string, root: string) => boolean;
  failed: (error: unknown) => void;
}

function prepareIndex(file: string, output: string, cleaner: IndexCleaner): Prepared | undefined {
  const { bytes, stamp } = readFile(file);
  const isXml = MAY_BE_FEED.test(file);
  if (isXml && !FEED_ROOT.test(bytes.toString("latin1", 0, 2000))) return undefined;
  const { text, encode, tail = Buffer.alloc(0) } = decodePage(bytes, isXml ? undefined : "utf-8");
  const signs = isXml ? cleaner.inXml(text) : cleaner.inJson(text);
  if (signs.length === 0) return undefined;
  const parts = [encode(applyEdits(text, signs.map(removal))), tail];
  const changed = output === file || !presentContent(output)?.equals(Buffer.concat(parts));
  const warnings = changed ? staleTwins(output) : [];
  return {
    output,
    parts,
    changed,
    stamp: output === file ? stamp : undefined,
    backup: undefined,
    counts: NO_COUNTS,
    warnings,
  };
}
