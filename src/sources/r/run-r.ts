import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { readFile, statOf } from "../../base/files/read.js";
import { packagePath } from "../../base/package.js";
import type { KnittedSource } from "../placeholders/knitted.js";
import { findPlaceholders } from "../placeholders/placeholder-syntax.js";
import { installVariables, runProgram, tailOf, warningsIn } from "../programs.js";
import type { Source } from "../source-map.js";
import { findRscript } from "./find-r.js";

/** What is missing, by the exit status of `r/render.R`. */
const MISSING: Record<number, string> = {
  3: 'R lacks the rmarkdown package; install it with install.packages("rmarkdown")',
  4: "rmarkdown cannot find Pandoc; install it, or set RSTUDIO_PANDOC to its folder",
};
const RENDERED = /^\[RENDERED\] (.*)/m;

export interface RRendering {
  /** The page that `render()` returned. A format may change the name it was asked for. */
  main: string;
  warnings: Warning[];
}

/** Renders with the user's own R. A lone page will stand alone, and so must embed all that it needs. */
export async function runR(
  { source, notes, params }: KnittedSource,
  output: string,
  kind: "page" | "lone-page" | "document",
  env = process.env,
): Promise<RRendering> {
  const { file } = source;
  const assignments = Object.entries(params).map((pair) => pair.join("="));
  const args = [packagePath("r/render.R"), path.resolve(file), path.resolve(output), kind, ...assignments];
  const keys =
    assignments.length > 0 ? placeholderKeysOf(source).filter((key) => Object.hasOwn(params, key)) : [];
  const ending = await runProgram(findRscript(), args, {
    env: {
      ...env,
      HIGHLIGHT_HTML_NOTES: notes,
      ...installVariables(),
      HIGHLIGHT_HTML_PLACEHOLDERS: [...new Set(keys)].join(" "),
    },
  });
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

/** The keys of the placeholders in a source, and in the pages that it names, such as a footer. */
function placeholderKeysOf({ file, text }: Source): string[] {
  const named = (text.match(/(?<![\w./-])[\w./-]+\.html?\b/g) ?? []).map((name) =>
    path.resolve(path.dirname(file), name),
  );
  const pages = named.filter((page) => statOf(page)?.isFile()).map((page) => readFile(page).bytes.toString());
  return [text, ...pages].flatMap(findPlaceholders).map(({ key }) => key.replace(/^params\./, ""));
}
