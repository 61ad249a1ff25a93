import fs from "node:fs";
import path from "node:path";
import {
  countOf,
  formatPlace,
  HighlightError,
  messageOf,
  type Place,
  printable,
  type Warning,
} from "../base/diagnostics.js";
import { displayPath } from "../base/files/paths.js";
import { readTextFile } from "../base/files/read.js";
import { optionsWithin } from "../base/options/catalog.js";
import { checkOptions, refuseComparison } from "../base/options/check.js";
import { findConfig, optionsIn } from "../base/options/config.js";
import { type OptionLayers, resolveOptions } from "../base/options/options.js";
import { indexesWithoutMarkers } from "../run/indexes.js";
import { planJobs } from "../run/jobs.js";
import { type Prepared, writePrepared } from "../run/prepared.js";
import { Session } from "../run/session.js";
import { filterOptionsOf } from "../sources/conversion/conversion.js";
import type { Handover } from "../sources/conversion/handover.js";
import type { Job, Origin } from "../sources/job.js";
import { ownOptionsOf } from "../sources/markdown/front-matter.js";
import { styleChunksOf } from "../sources/markdown/render.js";
import { paramsOf } from "../sources/params.js";
import { fillKnittedPage, knittedMarkdownIn, type KnittedSource } from "../sources/placeholders/knitted.js";
import { locateInSources, type Source } from "../sources/source-map.js";
import type { Filtered } from "./pandoc/filter-document.js";

/* The other end of the R package: r/highlight.html/R/job.R writes a request, and reads the report. */

/** The package and the program are installed apart, so these fields must keep their meaning. */
interface KnitRequest {
  /** The files that messages point into. The last one was knitted. */
  sources: [string, ...string[]];
  /** The arguments of `highlight_html()`. */
  flags?: Record<string, unknown>;
  notes: string;
  report: string;
  /** The pages that rmarkdown has just written. */
  pages?: string[];
  /** In place of `pages`: where the one source, a finished file, is to go. */
  output?: string;
}

interface KnitReport {
  warnings: string[];
  error?: string;
}

type Work = (request: KnitRequest, layers: OptionLayers) => Promise<Warning[]>;

/** Colours a format's pages, or one finished file. */
export function finishKnit(requestFile: string): Promise<number> {
  return answer(requestFile, async (request, layers) => {
    const { sources, pages = [], output } = request;
    if (output === undefined) return writeJobs(renderedJobs(request, layers), layers, pages.length > 1);
    const [file] = sources;
    const jobs = planJobs([{ file, root: path.dirname(file), isListed: false }], output);
    return writeJobs(jobs, { ...layers, flags: { ...layers.flags, output } }, false);
  });
}

/** Gives the Pandoc filter what the command would, and passes its warnings on to R. */
export function filterForKnit(
  requestFile: string,
  filter: (handover: Handover) => Promise<Filtered>,
): Promise<number> {
  return answer(requestFile, async (request, layers) => {
    // Paths in the metadata count from here. rmarkdown runs Pandoc elsewhere if the file's name has a space.
    process.chdir(path.dirname(request.sources.at(-1) ?? "."));
    const { sources, knitted } = readSources(request, layers);
    const ownLayers = { flags: filterOptionsOf(layers.flags), config: filterOptionsOf(layers.config) };
    const chunks = styleChunksOf(knitted.source);
    return (await filter({ layers: ownLayers, sources, knitted, chunks, hasSections: true })).warnings;
  });
}

async function answer(requestFile: string, work: Work): Promise<number> {
  const request = JSON.parse(readTextFile(requestFile)) as KnitRequest;
  const report = (content: KnitReport): void => {
    fs.writeFileSync(request.report, JSON.stringify(content));
  };
  const describe = (message: string, { file, line, column }: Partial<Place>): string => {
    // An error in the options names the page that they were for, but the author must mend the source.
    const isAboutSource = file === undefined || (line === undefined && request.pages?.includes(file));
    const place = { file: displayPath(isAboutSource ? request.sources[0] : file), line, column };
    return printable(`${formatPlace(place)}: ${message}`);
  };
  try {
    const config = await optionsIn(findConfig(path.dirname(request.sources[0])));
    const { strict: given, ...flags } = request.flags ?? {};
    const { strict = config.strict } = checkOptions({ strict: given }, "run");
    const layers = { flags: checkOptions(flags, "source"), config: optionsWithin("source", config) };
    refuseComparison(layers.flags, layers.config);
    const found = await work(request, layers);
    const warnings = [...new Set(found.map((warning) => describe(warning.message, warning)))];
    const stop = `highlight-html gave ${countOf(warnings.length, "warning")}, and "strict" is set`;
    report({ warnings, ...(strict && warnings.length > 0 && { error: stop }) });
    return 0;
  } catch (error) {
    const bug = `unexpected failure, which is a bug in highlight-html: ${messageOf(error)}`;
    report({ warnings: [], error: error instanceof HighlightError ? describe(error.reason, error) : bug });
    return 2;
  }
}

function readSources(
  { sources: files, notes }: KnitRequest,
  layers: OptionLayers,
): { sources: Source[]; knitted: KnittedSource } {
  const read = (file: string): Source => ({ file, text: readTextFile(file) });
  const source = read(files.at(-1) ?? files[0]);
  const params = paramsOf(resolveOptions(layers).param);
  return { sources: [...files.slice(0, -1).map(read), source], knitted: { source, notes, params } };
}

function renderedJobs(request: KnitRequest, layers: OptionLayers): Job[] {
  const { sources, knitted } = readSources(request, layers);
  const { file, text: typed } = knitted.source;
  const origin: Origin = {
    // An option may be the result of inline R code.
    options: ownOptionsOf({ file, text: knittedMarkdownIn(knitted.notes) ?? typed }),
    finish(html) {
      const warnings: Warning[] = [];
      const text = fillKnittedPage(html, knitted, warnings);
      return { text, locate: locateInSources(text, sources), warnings };
    },
  };
  return (request.pages ?? []).map((page) => ({ sources: [page], output: page, origin }));
}

/** Nothing is written until every page is ready. A book's search index quotes its pages, and is cleaned too. */
async function writeJobs(jobs: readonly Job[], layers: OptionLayers, isBook: boolean): Promise<Warning[]> {
  const session = new Session(layers);
  const results: Prepared[] = [];
  try {
    for (const job of jobs) results.push(...(await session.prepare(job)));
  } finally {
    await session.close();
  }
  const folder = isBook ? path.dirname(jobs[0]?.output ?? ".") : undefined;
  if (folder !== undefined) results.push(...indexesWithoutMarkers(folder, 1, session.tags));
  for (const result of results) if (result.changed) await writePrepared(result);
  return [
    ...results.flatMap(({ warnings }) => warnings),
    ...session.unmatched.warnings(),
    ...(await session.leaks(folder)),
  ];
}
