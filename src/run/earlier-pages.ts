import path from "node:path";
import { HighlightError } from "../base/diagnostics.js";
import { kindOfSource, PIPE } from "../base/files/paths.js";
import { isStream, readTextFile, statOf } from "../base/files/read.js";
import { isLiteralStyle } from "../base/options/option-paths.js";
import { listOf, type OptionLayers } from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { folderOf, type Page, type StyleSource } from "../page/page.js";
import type { Outcome, Pipeline } from "../pipeline.js";
import { type Job, type LoadedPage, makesPdf } from "../sources/job.js";
import { loadPages } from "../sources/load.js";
import { picturesIn } from "../sources/picture-digests.js";
import type { EarlierVersions } from "./earlier-version.js";

/** Like `loadPages`, but each page that has an earlier version carries it. */
export async function loadWithEarlier(
  job: Job,
  layers: OptionLayers,
  versions: EarlierVersions,
): Promise<[LoadedPage, ...LoadedPage[]]> {
  // The earlier version comes first: if it fails, R has not yet written today's figures.
  const olds = (await versions.use(job, (sources) => loadEarlier(job, sources, layers))) ?? [];
  const [first, ...others] = await loadPages(job, layers);
  const nameOf = ({ output }: LoadedPage): string => path.basename(output ?? "");
  const paired = (now: LoadedPage): LoadedPage => {
    const isAlone = olds.length === 1 && others.length === 0;
    const old = isAlone ? olds[0] : olds.find((each) => nameOf(each) === nameOf(now));
    if (!old) return now;
    // A copy is gone or has no Sass partials, so its styles load from today's folder.
    const isCopy = kindOfSource(job.sources[0]) === "rmarkdown" || !statOf(now.options.since ?? "");
    const folder = folderOf(now.page);
    const chunks = (old.page.chunks ?? []).map((chunk) => (isCopy ? { ...chunk, folder } : chunk));
    const earlier = {
      ...old.page,
      path: isCopy ? now.page.path : old.page.path,
      chunks: [...formerStyles(old, now), ...chunks],
    };
    return { ...now, page: { ...withPictures(now.page), earlier } };
  };
  return [paired(first), ...others.map(paired)];
}

async function loadEarlier(job: Job, sources: Job["sources"], layers: OptionLayers): Promise<LoadedPage[]> {
  const isStreamed = makesPdf(job) || isStream(job.output);
  const output = isStreamed ? PIPE : path.join(path.dirname(sources[0]), path.basename(job.output));
  const pages = await loadPages({ sources, output }, { ...layers, flags: { ...layers.flags, check: false } });
  return pages.map((loaded) => ({ ...loaded, page: withPictures(loaded.page) }));
}

function withPictures(page: Page): Page {
  return { ...page, pictures: page.pictures ?? picturesIn(page.text, [folderOf(page)]) };
}

/** The CSS that only the earlier front matter names. Without it, that version's markers would count as words. */
function formerStyles(old: LoadedPage, now: LoadedPage): StyleSource[] {
  const present = listOf(now.options.tags);
  return listOf(old.options.tags)
    .filter((tag) => !present.includes(tag))
    .filter((tag) => isLiteralStyle(tag) || (tag.endsWith(".css") && statOf(tag)?.isFile()))
    .map((tag) => ({
      text: isLiteralStyle(tag) ? tag : readTextFile(tag),
      syntax: isLiteralStyle(tag) ? "scss" : "css",
      folder: folderOf(now.page),
      origin: { line: 1, column: 1 },
    }));
}

/** Processes a page. If only the earlier version is at fault, as by its broken styles, the error says so. */
export function processCompared(pipeline: Pipeline, page: Page, unmatched: UnmatchedNames): Outcome {
  try {
    return pipeline.process(page, unmatched);
  } catch (error) {
    if (!(error instanceof HighlightError) || !page.earlier) throw error;
    pipeline.process({ ...page, earlier: undefined }, new UnmatchedNames());
    throw new HighlightError(error.code, `the earlier version failed: ${error.reason}`);
  }
}
