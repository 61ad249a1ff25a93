import type { Warning } from "../../base/diagnostics.js";
import { readTextFile } from "../../base/files/read.js";
import { listOf, type OptionLayers, type Options, resolveOptions } from "../../base/options/options.js";
import { paramsOf } from "../params.js";
import { fillMarkdown, fillTitleBlock, type StandIns } from "../placeholders/in-markdown.js";
import { Values } from "../placeholders/placeholder-values.js";
import type { Source } from "../source-map.js";
import { type FrontMatter, readFrontMatter } from "./front-matter.js";

interface MarkdownFiles {
  sources: Source[];
  /** The sources with their front matter blanked and their placeholders filled. */
  bodies: Source[];
  matters: FrontMatter[];
  options: Options;
  /** Warnings about encodings and placeholders. */
  doubts: Warning[];
}

interface ReadingSettings {
  readText?: typeof readTextFile | undefined;
  standIns?: StandIns;
}

/** Where the front matter of several files disagrees, the first file's counts. */
export function readMarkdown(
  files: readonly string[],
  layers: OptionLayers,
  { readText = readTextFile, standIns }: ReadingSettings = {},
): MarkdownFiles {
  const { encoding, param } = resolveOptions(layers);
  const doubts: Warning[] = [];
  const sources = files.map((file) => ({
    file,
    text: readText(file, encoding, (doubt) => doubts.push(doubt)),
  }));
  const split = sources.map((source) => ({ file: source.file, ...readFrontMatter(source) }));
  const unfilled = split.flatMap(({ frontMatter }) => frontMatter ?? []);
  const params = paramsOf(param);
  const filled = split.map(({ file, text, frontMatter }) => {
    // A file's own front matter comes first. A file without any, such as a footer, uses that of the others.
    const values = new Values(frontMatter ? [frontMatter, ...unfilled] : unfilled, params, doubts);
    return {
      file,
      text: fillMarkdown({ file, text }, values, { standIns }),
      frontMatter: frontMatter && fillTitleBlock(frontMatter, values, file),
    };
  });
  const matters = filled.flatMap(({ frontMatter }) => frontMatter ?? []);

  const own = matters.reduceRight<Options>((later, { options }) => ({ ...later, ...options }), {});
  const chosen: Options = resolveOptions(layers, own);
  // `css` belongs to the document, so it stays when `tags` is given, and comes first so that `tags` wins.
  const tags = [...new Set(matters.flatMap(({ styles }) => styles)), ...listOf(chosen.tags)];
  return { sources, bodies: filled, matters, options: { ...chosen, tags }, doubts };
}
