import path from "node:path";
import { HighlightError, type Warning } from "../base/diagnostics.js";
import { displayPath, isOtherSource, kindOfSource } from "../base/files/paths.js";
import { isStream, readSource } from "../base/files/read.js";
import { type OptionLayers, resolveOptions } from "../base/options/options.js";
import { packagePath } from "../base/package.js";
import { decodePage } from "../page/decode.js";
import { type Job, type LoadedPage, pathsOf } from "./job.js";

/** Reads a job's page, or renders its pages. */
export async function loadPages(job: Job, layers: OptionLayers): Promise<[LoadedPage, ...LoadedPage[]]> {
  const options = resolveOptions(layers, job.origin?.options);
  const [source] = job.sources;
  refuseOtherFiles(source);
  const kind = kindOfSource(source);
  if (kind === "markdown") return [(await import("./markdown/page-template.js")).loadMarkdown(job, layers)];
  if (kind === "rmarkdown") return (await import("./r/pages.js")).loadRMarkdown(job, layers);
  const original = await readSource(source);
  const { text, ...codec } = decodePage(original.bytes, options.encoding);
  const isFile = original.stamp !== undefined;
  const page = { text, ...pathsOf(job, isFile) };
  if (job.origin?.finish) return [{ page: { ...page, ...job.origin.finish(text) }, options, codec }];
  const isEmptyPipe = !isFile && !/\S/.test(text);
  return [{ page: isEmptyPipe ? { ...page, warnings: [emptyPipe(job)] } : page, options, codec, original }];
}

/** A command that fails leaves its pipe empty, and that must not replace a good page. */
function emptyPipe({ sources: [file], output }: Job): Warning {
  const advice = "check the command that feeds it";
  if (!isStream(output)) {
    throw new HighlightError("empty-input", `the input is empty, so nothing was written; ${advice}`, {
      file,
    });
  }
  return { code: "empty-input", message: `the input is empty; ${advice}`, file, line: 1, column: 1 };
}

export function refuseOtherFiles(file: string): void {
  if (!isOtherSource(file)) return;
  const reason = /\.qmd$/i.test(file)
    ? `Quarto renders .qmd files; run "quarto add ${displayPath(path.resolve(packagePath(".")))}" in the document's folder, and put "filters: [highlight-html]" in its front matter`
    : /ss$/i.test(file)
      ? "this is a stylesheet, not a page; put --tags before it"
      : "this is not an HTML, Markdown or R Markdown file; render it to HTML first";
  throw new HighlightError("not-a-page", reason, { file });
}
