import fs from "node:fs";
import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { findPandoc } from "../../base/files/find-program.js";
import { listOf, makesEdition, type OptionLayers } from "../../base/options/options.js";
import { packagePath } from "../../base/package.js";
import type { Document } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Job } from "../job.js";
import { hasBibliography } from "../markdown/front-matter.js";
import { MARK_COLORS } from "../markdown/marks.js";
import { readMarkdown } from "../markdown/read-markdown.js";
import { parseMarkdown } from "../markdown/render.js";
import type { StandIns } from "../placeholders/in-markdown.js";
import { runProgram, tailOf, warningsIn, writeIn } from "../programs.js";
import { type Conversion, filterOptionsOf } from "./conversion.js";
import { readerFor, toPandocMarkdown } from "./dialect.js";
import { lostHtml, lostTex } from "./losses.js";
import { mendTree } from "./mend-tree.js";
import { MACROS_KEY, metadataBlocksOf } from "./metadata.js";

const MAY_HAVE_MARKS = /(?<!=)==(?!=)|[.\s"'=]mark\b/;

/** Markdown files, joined in order. Pandoc runs twice: to read the tree, and to write it once it is mended. */
export function markdownConversion(job: Job, layers: OptionLayers): Conversion {
  const [file] = job.sources;
  const standIns: StandIns = new Map();
  const { sources, bodies, matters, options, doubts } = readMarkdown(job.sources, layers, { standIns });
  const parsed = bodies.map((body) => ({ ...body, tokens: parseMarkdown(body, {}) }));
  const cites = hasBibliography(matters);
  const { text, chunks } = toPandocMarkdown(parsed);
  const reader = readerFor(parsed, cites);
  const hasMarks = sources.some((source) => MAY_HAVE_MARKS.test(source.text));
  // The style of `==marks==` comes first, so that any rule of the user's wins.
  const tags = [...(hasMarks ? [`.mark { ${MARK_COLORS} }`] : []), ...listOf(options.tags)];
  const resolved = filterOptionsOf({ ...options, tags });
  const imageFolders = job.sources.map(
    (source) => path.relative(path.dirname(file), path.dirname(source)) || ".",
  );
  return {
    options: resolved,
    handover: () => ({ layers: { flags: resolved, config: {} }, chunks, sources, hasSections: false }),
    async run({ format, scratch, result, env }) {
      const input = writeIn(scratch, "source.md", metadataBlocksOf(matters) + text);
      const tree = path.join(scratch, "tree.json");
      const readerWarnings = await runPandoc(
        file,
        [input, `--from=${reader}`, "--to=json", `--output=${tree}`],
        env,
      );
      const document = JSON.parse(withValues(fs.readFileSync(tree, "utf8"), standIns)) as Document;
      document.meta[MACROS_KEY] = undefined;
      const keepsTex = format.writers[0] === "latex";
      mendTree(document, parsed, keepsTex);
      const losses = [...parsed.flatMap(lostHtml), ...(keepsTex ? [] : lostTex(document, parsed))];
      const args = [
        writeIn(scratch, "mended.json", JSON.stringify(document)),
        "--from=json",
        `--to=${format.writers[0]}`,
        "--standalone",
        `--output=${result}`,
        `--resource-path=${[...new Set(imageFolders)].join(path.delimiter)}`,
        ...(options.toc ? ["--toc"] : []),
        ...(cites && makesEdition(options) ? [luaFilter("citations")] : []),
        // citeproc runs before our filter, so that a citation inside a highlight has its text by then.
        ...(cites ? ["--citeproc"] : []),
        luaFilter("start"),
      ];
      // Pandoc's places are left out: they are in a scratch file that the user never sees.
      const pandocWarnings = [...readerWarnings, ...(await runPandoc(file, args, env))].map((warning) => ({
        ...warning,
        message: warning.message
          .replaceAll(input, "the text")
          .replace(/ at (?:the text\S* )?line \d+ column \d+/g, ""),
      }));
      return [...doubts, ...losses, ...pandocWarnings];
    },
  };
}

/** https://pandoc.org/lua-filters.html */
function luaFilter(name: string): string {
  return `--lua-filter=${packagePath(`lua/${name}.lua`)}`;
}

function withValues(json: string, standIns: StandIns): string {
  let filled = json;
  for (const [word, value] of standIns) {
    filled = filled.replaceAll(word, () => JSON.stringify(value).slice(1, -1));
  }
  return filled;
}

const TOO_OLD = /(?:Unknown|unrecognized) (?:option|extension)/i;

/** Runs the user's own Pandoc in the folder of `file`, from which the document's paths count. */
async function runPandoc(file: string, args: readonly string[], env: NodeJS.ProcessEnv): Promise<Warning[]> {
  const pandoc = findPandoc();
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
