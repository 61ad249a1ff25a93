import fs from "node:fs";
import path from "node:path";
import type { Job } from "../job.js";
import { readMarkdown } from "../markdown/read.js";
import type { Conversion, Request } from "./conversion.js";
import { readerFor, toPandocMarkdown } from "./dialect.js";
import { filterOptionsOf } from "./filter.js";
import { metadataOf } from "./metadata.js";
import { runPandoc } from "./run.js";

/** Markdown files, joined in order. We read them first, so that they mean what they mean in a page. */
export function markdownConversion(job: Job, { given, defaults }: Request): Conversion {
  const [file] = job.sources;
  const { sources, bodies, matters, options, doubts } = readMarkdown(job.sources, given, defaults);
  const metadata = metadataOf(matters);
  const cites = "bibliography" in metadata || "references" in metadata;
  const resolved = filterOptionsOf(options);
  const { textFor, chunks, warnings } = toPandocMarkdown(bodies);
  const imageFolders = job.sources.map(
    (source) => path.relative(path.dirname(file), path.dirname(source)) || ".",
  );
  return {
    options: resolved,
    handover: { given: resolved, defaults: {}, chunks, sources, hasSections: false },
    async run({ format, scratch, result, filter, env }) {
      const [input, metadataFile] = [path.join(scratch, "source.md"), path.join(scratch, "metadata.json")];
      fs.writeFileSync(input, textFor(format));
      fs.writeFileSync(metadataFile, JSON.stringify(metadata));
      const words = [
        input,
        `--from=${readerFor(cites)}`,
        `--to=${format}`,
        "--standalone",
        `--output=${result}`,
        `--metadata-file=${metadataFile}`,
        `--resource-path=${[...new Set(imageFolders)].join(path.delimiter)}`,
        ...(options.toc ? ["--toc"] : []),
        // First, so that a citation inside a highlight has its text by then.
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
