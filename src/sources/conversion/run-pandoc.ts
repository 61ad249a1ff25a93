import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { programIn, programOnPath, runProgram, tailOf, warningsIn } from "../programs.js";

const TOO_OLD = /(?:Unknown|unrecognized) (?:option|extension)/i;

/** Runs the user's own Pandoc in the folder of `file`, from which the document's paths count. */
export async function runPandoc(
  file: string,
  words: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<Warning[]> {
  const { RSTUDIO_PANDOC } = process.env;
  const pandoc = programOnPath("pandoc") ?? (RSTUDIO_PANDOC && programIn(RSTUDIO_PANDOC, "pandoc"));
  const ending = pandoc && (await runProgram(path.resolve(pandoc), words, { cwd: path.dirname(file), env }));
  if (!ending) {
    const reason =
      "Word and LaTeX files need Pandoc, which was not found; install it from https://pandoc.org/installing.html, or set RSTUDIO_PANDOC to its folder";
    throw new HighlightError("pandoc-missing", reason, { file });
  }
  if (ending.status === 0) return warningsIn(ending.log, file);
  const advice = TOO_OLD.test(ending.log) ? "; version 2.11 or later is needed" : "";
  const reason = `Pandoc could not convert this file${advice}:\n${tailOf(ending.log)}`;
  throw new HighlightError("pandoc-failed", reason, { file });
}
