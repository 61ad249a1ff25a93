import path from "node:path";
import { listOf, makesEdition } from "../../base/options/options.js";
import type { Job } from "../job.js";
import { MARK_COLORS } from "../markdown/marks.js";
import { readMarkdown } from "../markdown/read-markdown.js";
import { writeIn } from "../programs.js";
import type { Conversion, Request } from "./conversion.js";
import { readerFor, toPandocMarkdown } from "./dialect.js";
import { filterOptionsOf } from "./filter-setup.js";
import { INLINE_HTML_FILTER, namesFilter } from "./lua.js";
import { metadataOf } from "./metadata.js";
import { runPandoc } from "./run-pandoc.js";

/** Markdown files, joined in order. We read them first, so that they mean what they mean in a page. */
export function markdownConversion(job: Job, { given, defaults }: Request): Conversion {
  const [file] = job.sources;
  const { sources, bodies, matters, options, doubts } = readMarkdown(job.sources, given, defaults);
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
    handover: () => ({ given: resolved, defaults: {}, chunks, sources, hasSections: false }),
    async run({ format, scratch, result, filter, citationFilter, env }) {
      const input = writeIn(scratch, "source.md", textFor(format));
      const words = [
        input,
        `--from=${readerFor(cites)}`,
        `--to=${format}`,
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
