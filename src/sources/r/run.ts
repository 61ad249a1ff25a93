import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { MAX_WARNINGS } from "../../base/limits.js";
import { packagePath } from "../../base/package.js";
import { isRecord } from "../../options/catalog.js";
import { type FileOptions, listOf, type OneOrMany } from "../../options/options.js";
import { findRscript } from "./find.js";

/** By the exit status of `r/render.R`. */
const MISSING: Record<number, string> = {
  3: 'R lacks the rmarkdown package; install it with install.packages("rmarkdown")',
  4: "rmarkdown cannot find Pandoc; install it, or set RSTUDIO_PANDOC to its folder",
};
const LOG_KEPT = 1_000_000;
const LOG_TAIL = 4000;

/** As Pandoc prints a warning, and `r/render.R` one of R's. Further lines are indented. */
const WARNING = /^\[WARNING\] (.*(?:\n {2}.*)*)/gm;
/** The author can do nothing about the options that rmarkdown gives Pandoc, and a last line needs no end. */
const HARMLESS = /^Deprecated: |incomplete final line/;
const RENDERED = /^\[RENDERED\] (.*)/m;

export interface Rendering {
  /** The page that `render()` returned. A format may change the name it was asked for. */
  main: string;
  warnings: Warning[];
}

const running = new Set<ChildProcess>();

/** Interrupts R as Ctrl-C would, so that it removes its own files, and waits for its end. */
export async function interruptR(): Promise<void> {
  await Promise.allSettled(
    [...running].map((child) => (child.kill("SIGINT") ? once(child, "close") : Promise.resolve())),
  );
}

/** Renders with the user's own R. A page that will stand alone must embed all that it needs. */
export async function runR(
  file: string,
  output: string,
  param: FileOptions["param"],
  standsAlone: boolean,
): Promise<Rendering> {
  const words = [
    packagePath("r/render.R"),
    path.resolve(file),
    path.resolve(output),
    String(standsAlone),
    ...assignmentsOf(param),
  ];
  const child = spawn(findRscript(), words, { stdio: ["ignore", "ignore", "pipe"] });
  running.add(child.once("close", () => running.delete(child)));
  let written = "";
  child.stderr
    .setEncoding("utf8")
    .on("data", (chunk: string) => (written = (written + chunk).slice(-LOG_KEPT)));
  const [status] = (await once(child, "close").catch(() => {
    const reason =
      'Rscript was not found; install R and then install.packages("rmarkdown"), or render the page first';
    throw new HighlightError("r-missing", reason, { file });
  })) as [number | null];
  const log = written.replaceAll("\r", "");
  const main = RENDERED.exec(log)?.[1];
  if (status === 0 && main !== undefined) return { main, warnings: warningsIn(log, file) };

  const missing = MISSING[status ?? 0];
  if (missing !== undefined) throw new HighlightError("r-missing", missing, { file });
  const lines = log
    .slice(-LOG_TAIL)
    .split("\n")
    .filter((line) => line.trim() !== "" && !/^(?:Calls: |Execution halted)/.test(line));
  throw new HighlightError(
    "r-failed",
    `R could not render this file:\n${lines.map((line) => `  ${line}`).join("\n")}`,
    { file },
  );
}

function warningsIn(log: string, file: string): Warning[] {
  const messages = Array.from(log.matchAll(WARNING), ([, message = ""]) =>
    message.replace(/\s+/g, " ").trim(),
  );
  return [...new Set(messages)]
    .filter((message) => !HARMLESS.test(message))
    .slice(0, MAX_WARNINGS)
    .map((message) => ({ code: "renderer-warning", message, file, line: 1, column: 1 }));
}

function assignmentsOf(param: FileOptions["param"]): readonly string[] {
  return isRecord(param)
    ? Object.entries(param).map(([key, value]) => `${key}=${String(value)}`)
    : listOf(param as OneOrMany<string>);
}
