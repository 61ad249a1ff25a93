import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { packagePath } from "../../base/package.js";
import type { DocumentFormat } from "../../files/paths.js";
import { isRecord } from "../../options/catalog.js";
import { type FileOptions, listOf, type OneOrMany } from "../../options/options.js";
import { runProgram, tailOf, warningsIn } from "../programs.js";
import { findRscript } from "./find.js";

/** By the exit status of `r/render.R`. */
const MISSING: Record<number, string> = {
  3: 'R lacks the rmarkdown package; install it with install.packages("rmarkdown")',
  4: "rmarkdown cannot find Pandoc; install it, or set RSTUDIO_PANDOC to its folder",
};
const RENDERED = /^\[RENDERED\] (.*)/m;

export interface Rendering {
  /** The page that `render()` returned. A format may change the name it was asked for. */
  main: string;
  warnings: Warning[];
}

/** Renders with the user's own R. A lone page will stand alone, and so must embed all that it needs. */
export async function runR(
  file: string,
  output: string,
  param: FileOptions["param"],
  kind: "page" | "lone-page" | DocumentFormat,
  env = process.env,
): Promise<Rendering> {
  const words = [
    packagePath("r/render.R"),
    path.resolve(file),
    path.resolve(output),
    kind,
    ...assignmentsOf(param),
  ];
  const ending = await runProgram(findRscript(), words, { env });
  if (!ending) {
    const reason =
      'Rscript was not found; install R and then install.packages("rmarkdown"), or render the page first';
    throw new HighlightError("r-missing", reason, { file });
  }
  const { status, log } = ending;
  const main = RENDERED.exec(log)?.[1];
  if (status === 0 && main !== undefined) return { main, warnings: warningsIn(log, file) };

  const missing = MISSING[status ?? 0];
  if (missing !== undefined) throw new HighlightError("r-missing", missing, { file });
  throw new HighlightError("r-failed", `R could not render this file:\n${tailOf(log)}`, { file });
}

function assignmentsOf(param: FileOptions["param"]): readonly string[] {
  return isRecord(param)
    ? Object.entries(param).map(([key, value]) => `${key}=${String(value)}`)
    : listOf(param as OneOrMany<string>);
}
