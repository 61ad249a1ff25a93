import path from "node:path";
import { inFile } from "../base/files/errors.js";
import { isInside, PIPE } from "../base/files/paths.js";
import { IndexCleaner } from "../run/index-cleaner.js";
import { findIndexes, prepareIndex } from "../run/indexes.js";
import { mirrorOf } from "../run/jobs.js";
import type { Prepared } from "../run/prepared.js";
import type { SiteTags } from "../run/site-tags.js";
import type { Job } from "../sources/job.js";
import type { Reporter } from "./reporter.js";
import type { Settings } from "./settings.js";

/** Beside a single page, an index is in its folder or in `search/`. */
const DEPTH_BESIDE_PAGES = 2;

/**
 * Cleans the search indexes and feeds of the site in `roots`, or without `--indexes` names those that hold markers.
 * Beside single pages they are only looked for with `--indexes`.
 */
export async function finishIndexes(
  { options, ignore }: Settings,
  { roots, jobs, tags }: { roots: readonly string[]; jobs: readonly Job[]; tags: SiteTags },
  reporter: Reporter,
  deliver: (prepared: Prepared) => Promise<void>,
): Promise<void> {
  const outputs = jobs.map(({ output }) => output).filter((output) => output !== PIPE);
  const isSite = roots.length > 0;
  const outputFolder = isSite ? options.output : undefined;
  // Where `-o` names one file, there is no copy of the site for an index to go to.
  if (outputs.length === 0 || outputs.some((output) => output === outputFolder)) return;
  const folders = isSite ? roots : [...new Set(outputs.map((output) => path.dirname(output)))];
  const outputOf = mirrorOf(roots, outputFolder);
  const cleaner = new IndexCleaner(tags);

  const indexes = findIndexes(folders, isSite ? Infinity : DEPTH_BESIDE_PAGES, ignore, outputFolder);
  // The earlier version is only read, even where it lies inside the site.
  const { since } = options;
  const isEarlier = (file: string): boolean =>
    since !== undefined && isInside(file, since) && !folders.every((folder) => isInside(folder, since));
  const cleaned = indexes.flatMap((source) => {
    if (isEarlier(source)) return [];
    try {
      const prepared = prepareIndex(source, outputOf(source), cleaner);
      return prepared ? { source, prepared } : [];
    } catch (error) {
      // Only a file that was asked for can fail the run.
      if (options.indexes) reporter.error(inFile(error, source));
      return [];
    }
  });
  for (const { source, prepared } of cleaned) {
    if (!options.indexes) {
      reporter.mentionIndex(source);
      continue;
    }
    const job: Job = { sources: [source], output: prepared.output };
    try {
      await deliver(prepared);
      reporter.done(job, prepared);
    } catch (error) {
      reporter.failed(job, error);
    }
  }
}
