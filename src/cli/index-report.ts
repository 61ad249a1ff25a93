import path from "node:path";
import { PIPE } from "../base/files/paths.js";
import { type CleanedIndex, cleanIndexes } from "../run/indexes.js";
import { ignoreTest } from "../run/inputs.js";
import { mirrorOf } from "../run/jobs.js";
import type { SiteTags } from "../run/site-tags.js";
import type { Job } from "../sources/job.js";
import { withQuartoRoot } from "./quarto.js";
import type { Settings } from "./settings.js";

/** Beside a single page, an index is in its folder or in `search/`. */
const DEPTH_BESIDE_PAGES = 2;

/** The cleaned indexes and feeds of the site that a run was given. Single pages have one only on request. */
export function indexesOf(
  { options, ignore }: Settings,
  roots: readonly string[],
  jobs: readonly Job[],
  tags: SiteTags,
  failed: (error: unknown) => void,
): CleanedIndex[] {
  const pages = jobs.filter(({ output }) => output !== PIPE);
  const siteRoots = options.quarto ? withQuartoRoot(roots) : roots;
  const isSite = siteRoots.length > 0;
  if (pages.length === 0 || (!isSite && !options.indexes)) return [];
  const folders = isSite ? siteRoots : [...new Set(pages.map(({ output }) => path.dirname(output)))];
  const isOneFile = pages.some(({ output }) => output === options.output);
  if (isSite && isOneFile) return [];
  const outputFolder = isSite ? options.output : undefined;
  return cleanIndexes(folders, isSite ? Infinity : DEPTH_BESIDE_PAGES, tags, {
    outputFolder,
    outputOf: outputFolder === undefined ? (file) => file : mirrorOf(siteRoots, outputFolder),
    isIgnored: ignoreTest(ignore),
    // Only a file that was asked for can fail the run.
    failed: options.indexes ? failed : () => undefined,
  });
}
