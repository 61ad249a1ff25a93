import path from "node:path";
import { HighlightError, usageError } from "../../base/diagnostics.js";
import { isInside, PIPE } from "../../base/files/paths.js";
import { identityOf, readTextFile, statOf } from "../../base/files/read.js";
import { type FileOptions, type OptionLayers, resolveOptions } from "../../base/options/options.js";
import { decodePage } from "../../page/decode.js";
import { type Job, type LoadedPage, makesPdf, pathsOf } from "../job.js";
import { ownOptionsOf } from "../markdown/front-matter.js";
import { fillKnittedPage, type KnittedSource, knittedSourceOf } from "../placeholders/knitted.js";
import { inScratchFolder } from "../programs.js";
import { locateByText } from "../source-map.js";
import { checkChunkSpaces } from "./chunk-spaces.js";
import { type RRendering, runR } from "./run-r.js";
import { renderInPlace } from "./written-pages.js";

/** Renders an R Markdown file to its page, or to a book's pages. */
export async function loadRMarkdown(job: Job, layers: OptionLayers): Promise<[LoadedPage, ...LoadedPage[]]> {
  const [file] = job.sources;
  const source = { file, text: readTextFile(file) };
  const options = resolveOptions(layers, ownOptionsOf(source));
  return inScratchFolder((scratch) =>
    inScratchFolder((trialFolder) =>
      renderPages(job, options, knittedSourceOf(source, options, scratch), trialFolder),
    ),
  );
}

async function renderPages(
  job: Job,
  options: FileOptions,
  knitted: KnittedSource,
  trialFolder: string,
): Promise<[LoadedPage, ...LoadedPage[]]> {
  const { source } = knitted;
  const { file } = source;
  // A page that is piped or printed has no folder of its own, so it must embed all that it needs.
  const isStream = job.output === PIPE || makesPdf(job) || statOf(job.output)?.isFile() === false;
  const render = (output: string): Promise<RRendering> =>
    runR(knitted, output, isStream ? "lone-page" : "page");
  const name = isStream ? `${path.parse(file).name}.html` : path.basename(job.output);
  const isTrial = isStream || options.check === true;
  const rendered = isTrial ? path.join(trialFolder, name) : job.output;
  const { pages, warnings } = await renderInPlace(file, rendered, render);
  if (isStream && pages.size > 1) {
    const target = makesPdf(job) ? "PDF" : "stream";
    throw usageError(`this book has ${pages.size} pages, which cannot go to one ${target}; give -o a folder`);
  }

  const keepsName = isStream || (pages.size === 1 && job.output === options.output);
  const folder = path.dirname(job.output);
  // A trial's figures are gone once this function returns, so they are read here.
  const digests = options.since === undefined ? undefined : await import("../picture-digests.js");
  const [first, ...others] = [...pages].map(([pageName, bytes]): LoadedPage => {
    const { text, ...codec } = decodePage(bytes);
    const placed = isTrial && !isStream ? asIfRenderedIn(folder, text, file) : text;
    const html = fillKnittedPage(placed, knitted, warnings);
    const pictures = digests?.picturesIn(html, [path.dirname(rendered), folder, path.dirname(file)]);
    const page = { text: html, pictures, locate: locateByText(html, source), ...pathsOf(job) };
    return { page, options, codec, output: keepsName ? job.output : path.join(folder, pageName) };
  });
  if (!first) throw new HighlightError("r-failed", "R wrote no page", { file });
  return [
    { ...first, page: { ...first.page, warnings: [...checkChunkSpaces(source), ...warnings] } },
    ...others,
  ];
}

/** Shortens a trial's absolute paths as rmarkdown would have, had it rendered the page in `folder`. */
function asIfRenderedIn(folder: string, html: string, file: string): string {
  const [sourceFolder, outputFolder] = [identityOf(path.dirname(file)), identityOf(folder)];
  if (!isInside(sourceFolder, outputFolder)) return html;
  const prefix = `${outputFolder.replaceAll(path.sep, "/")}/`;
  return html.replaceAll(`="${prefix}`, '="').replaceAll(`="${encodeURI(prefix)}`, '="');
}
