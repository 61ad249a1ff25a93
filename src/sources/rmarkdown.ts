import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { HighlightError } from "../base/diagnostics.js";
import { packagePath } from "../base/package.js";
import { decodePage } from "../files/encoding.js";
import { fileError } from "../files/errors.js";
import { PIPE } from "../files/paths.js";
import { readFile, readTextFile, statOf } from "../files/read.js";
import { isRecord } from "../options/catalog.js";
import { type FileOptions, listOf, type OneOrMany } from "../options/options.js";
import { type Job, type LoadedPage, pathsOf } from "./job.js";
import { locateByText } from "./source-map.js";

/** By the exit status of `r/render.R`. */
const MISSING: Record<number, string> = {
  3: 'R lacks the rmarkdown package; install it with install.packages("rmarkdown")',
  4: "rmarkdown cannot find Pandoc; install it, or set RSTUDIO_PANDOC to its folder",
};
const LOG_TAIL = 4000;

/** Renders an R Markdown file with the user's own R. */
export async function loadRMarkdown(job: Job, options: FileOptions): Promise<LoadedPage> {
  const [file] = job.sources;
  const source = { file, text: readTextFile(file) };
  const isKept = job.output !== PIPE && !options.check && statOf(job.output)?.isFile() !== false;
  const render = (output: string): Promise<Buffer> => runR(file, output, assignmentsOf(options.param));
  const bytes = await (isKept ? inPlaceOf(job.output, render) : inScratchFolder(file, render));

  const { text: html, ...codec } = decodePage(bytes);
  return { page: { text: html, locate: locateByText(html, source), ...pathsOf(job) }, options, codec };
}

function assignmentsOf(param: FileOptions["param"]): readonly string[] {
  return isRecord(param)
    ? Object.entries(param).map(([key, value]) => `${key}=${String(value)}`)
    : listOf(param as OneOrMany<string>);
}

/**
 * R has to write under the page's real name, since figures, libraries and knitr's cache are filed by it.
 * What was there is then put back, so that a later failure leaves no half-finished page.
 */
async function inPlaceOf(output: string, render: (output: string) => Promise<Buffer>): Promise<Buffer> {
  const stats = statOf(output);
  const before = stats && readFile(output).bytes;
  try {
    fs.mkdirSync(path.dirname(output), { recursive: true });
  } catch (error) {
    throw fileError(error, "write", output);
  }
  try {
    return await render(output);
  } finally {
    if (!before) {
      fs.rmSync(output, { force: true });
    } else if (statOf(output)?.mtimeMs !== stats.mtimeMs) {
      fs.writeFileSync(output, before);
      fs.utimesSync(output, stats.atime, stats.mtime);
    }
  }
}

async function inScratchFolder(file: string, render: (output: string) => Promise<Buffer>): Promise<Buffer> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "highlight-html-"));
  try {
    return await render(path.join(folder, `${path.parse(file).name}.html`));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

async function runR(file: string, output: string, assignments: readonly string[]): Promise<Buffer> {
  const words = [packagePath("r/render.R"), path.resolve(file), path.resolve(output), ...assignments];
  const child = spawn("Rscript", words, { stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => (log = (log + chunk).slice(-LOG_TAIL)));
  const [status] = (await once(child, "close").catch(() => {
    const reason =
      'Rscript is not on the PATH; install R and then install.packages("rmarkdown"), or render the page first';
    throw new HighlightError("r-missing", reason, { file });
  })) as [number | null];
  if (status === 0) return readFile(output).bytes;
  const missing = MISSING[status ?? 0];
  if (missing !== undefined) throw new HighlightError("r-missing", missing, { file });
  const lines = log
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "" && !/^(?:Calls: |Execution halted)/.test(line));
  throw new HighlightError(
    "r-failed",
    `R could not render this file:\n${lines.map((line) => `  ${line}`).join("\n")}`,
    { file },
  );
}
