import { HighlightError } from "../base/diagnostics.js";
import { isOtherSource, kindOfSource } from "../base/files/paths.js";
import { readSource } from "../base/files/read.js";
import { type OptionLayers, resolveOptions } from "../base/options/options.js";
import { decodePage } from "../page/decode.js";
import { type Job, type LoadedPage, pathsOf } from "./job.js";

/** Reads a job's page, or renders its pages. */
export async function loadPages(job: Job, layers: OptionLayers): Promise<[LoadedPage, ...LoadedPage[]]> {
  const options = resolveOptions(layers);
  const [source] = job.sources;
  refuseOtherFiles(source);
  const kind = kindOfSource(source);
  if (kind === "markdown") return [(await import("./markdown/page-template.js")).loadMarkdown(job, layers)];
  if (kind === "rmarkdown") return (await import("./r/pages.js")).loadRMarkdown(job, layers);
  const original = await readSource(source);
  const { text, ...codec } = decodePage(original.bytes, options.encoding);
  return [{ page: { text, ...pathsOf(job, original.stamp !== undefined) }, options, codec, original }];
}

export function refuseOtherFiles(file: string): void {
  if (!isOtherSource(file)) return;
  const reason = /\.qmd$/i.test(file)
    ? 'Quarto renders .qmd files; add "post-render: npx highlight-html --quarto" under "project:" in _quarto.yml'
    : /ss$/i.test(file)
      ? "this is a stylesheet, not a page; put --tags before it"
      : "this is not an HTML, Markdown or R Markdown file; render it to HTML first";
  throw new HighlightError("not-a-page", reason, { file });
}
