import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { findProgram } from "../../base/files/find-program.js";
import { listOf, makesEdition, type OptionLayers } from "../../base/options/options.js";
import type { Job } from "../job.js";
import { MARK_COLORS } from "../markdown/marks.js";
import { readMarkdown } from "../markdown/read-markdown.js";
import { runProgram, tailOf, warningsIn, writeIn } from "../programs.js";
import { type Conversion, filterOptionsOf } from "./conversion.js";
import { readerFor, toPandocMarkdown } from "./dialect.js";
import { INLINE_HTML_FILTER, namesFilter } from "./lua.js";
import { metadataOf } from "./metadata.js";

/** Markdown files, joined in order. Our own parser reads them first, so that they mean the same as in a page. */
export function markdownConversion(job: Job, layers: OptionLayers): Conversion {
  const [file] = job.sources;
  const { sources, bodies, matters, options, doubts } = readMarkdown(job.sources, layers);
  const metadata = metadataOf(matters);
  const cites = "bibliography" in metadata || "references" in metadata;
  const { textFor, hasMarks, names, chunks, warnings } = toPandocMarkdown(bodies);
  // The style of `==marks==` comes first, so that any rule of the user's wins.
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
      const args = [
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
        // citeproc runs before our filter, so that a citation inside a highlight has its text by then.
        ...(cites ? ["--citeproc"] : []),
        `--lua-filter=${filter}`,
      ];
      // Pandoc's places are left out: they are in a scratch file that the user never sees.
      const pandocWarnings = (await runPandoc(file, args, env)).map((warning) => ({
        ...warning,
        message: warning.message
          .replaceAll(input, "the text")
          .replace(/ at (?:the text )?line \d+ column \d+/g, ""),
      }));
      return [...doubts, ...warnings, ...pandocWarnings];
    },
  };
}

const TOO_OLD = /(?:Unknown|unrecognized) (?:option|extension)/i;

/** Runs the user's own Pandoc in the folder of `file`, from which the document's paths count. */
async function runPandoc(file: string, args: readonly string[], env: NodeJS.ProcessEnv): Promise<Warning[]> {
  const { RSTUDIO_PANDOC } = process.env;
  const pandoc = findProgram("pandoc") ?? (RSTUDIO_PANDOC && findProgram("pandoc", [RSTUDIO_PANDOC]));
  const ending = pandoc && (await runProgram(path.resolve(pandoc), args, { cwd: path.dirname(file), env }));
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
