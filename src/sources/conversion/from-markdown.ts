import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { findProgram } from "../../base/files/find-program.js";
import { listOf, makesEdition, type OptionLayers } from "../../base/options/options.js";
import type { Job } from "../job.js";
import { MARK_COLORS } from "../markdown/marks.js";
import { readMarkdown } from "../markdown/read-markdown.js";
import { runProgram, tailOf, warningsIn, writeIn } from "../programs.js";
import type { Conversion } from "./conversion.js";
import { readerFor, toPandocMarkdown } from "./dialect.js";
import { filterOptionsOf } from "./filter-setup.js";
import { INLINE_HTML_FILTER, namesFilter } from "./lua.js";
import { metadataOf } from "./metadata.js";

/** Markdown files, joined in order. We read them first, so that they mean what they mean in a page. */
export function markdownConversion(job: Job, layers: OptionLayers): Conversion {
  const [file] = job.sources;
  const { sources, bodies, matters, options, doubts } = readMarkdown(job.sources, layers);
  const metadata = metadataOf(matters);
  const cites = "bibliography" in metadata || "references" in metadata;
  const { textFor, hasMarks, names, chunks, warnings } = toPandocMarkdown(bodies);
  // First, so that any rule of the user's wins.
  const tags = [...(hasMarks ? [`.mark { ${MARK_COLORS} }`] : []), ...listOf(options.tags)];
  const resolved = filterOptionsOf({ ...options, tags });
  const imageFolders = job.sources.map(
    (source) => path.relative(path.dirname(file), path.dirname(source)) || ".",
  );
  return {
    options: resolved,
    handover: () => ({ layers: { flags: resolved, config: {} }, chunks, sources, hasSections: false }),
    async run({ format, scratch, result, filter, citationFilter, env }) {
      const input = writeIn(scratch, "source.md", textFor(format.writers[0]));
      const words = [
        input,
        `--from=${readerFor(cites)}`,
        `--to=${format.writers[0]}`,
        "--standalone",
        `--output=${result}`,
        `--metadata-file=${writeIn(scratch, "metadata.json", JSON.stringify(metadata))}`,
        `--resource-path=${[...new Set(imageFolders)].join(path.delimiter)}`,
        ...(options.toc ? ["--toc"] : []),
        `--lua-filter=${writeIn(scratch, "dialect.lua", INLINE_HTML_FILTER + namesFilter(names))}`,
        ...(cites && makesEdition(options) ? [`--lua-filter=${citationFilter}`] : []),
        // Before our filter, so that a citation inside a highlight has its text by then.
        ...(cites ? ["--citeproc"] : []),
        `--lua-filter=${filter}`,
      ];
      // Pandoc's places are in a file that the user never sees.
      const told = (await runPandoc(file, words, env)).map((warning) => ({
        ...warning,
        message: warning.message
          .replaceAll(input, "the text")
          .replace(/ at (?:the text )?line \d+ column \d+/g, ""),
      }));
      return [...doubts, ...warnings, ...told];
    },
  };
}

const TOO_OLD = /(?:Unknown|unrecognized) (?:option|extension)/i;

/** Runs the user's own Pandoc in the folder of `file`, from which the document's paths count. */
async function runPandoc(file: string, words: readonly string[], env: NodeJS.ProcessEnv): Promise<Warning[]> {
  const { RSTUDIO_PANDOC } = process.env;
  const pandoc = findProgram("pandoc") ?? (RSTUDIO_PANDOC && findProgram("pandoc", [RSTUDIO_PANDOC]));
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
