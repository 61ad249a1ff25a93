import type { Warning } from "../../base/diagnostics.js";
import { readTextFile } from "../../base/files/read.js";
import { type FileOptions, listOf, type Options } from "../../base/options/options.js";
import { paramsOf } from "../params.js";
import { fillMarkdown, fillTitleBlock } from "../placeholders/in-markdown.js";
import { Values } from "../placeholders/placeholder-values.js";
import type { Source } from "../source-map.js";
import { type FrontMatter, readFrontMatter } from "./front-matter.js";

interface MarkdownFiles {
  sources: Source[];
  /** The same, with their front matter blanked and their placeholders filled. */
  bodies: Source[];
  matters: FrontMatter[];
  options: Options;
  /** About encodings and placeholders. */
  doubts: Warning[];
}

/** `given` wins over the front matter, which wins over `defaults`. Where files disagree, the first counts. */
export function readMarkdown(
  files: readonly string[],
  given: FileOptions,
  defaults: FileOptions,
  readText = readTextFile,
): MarkdownFiles {
  const encoding = given.encoding ?? defaults.encoding;
  const doubts: Warning[] = [];
  const sources = files.map((file) => ({
    file,
    text: readText(file, encoding, (doubt) => doubts.push(doubt)),
  }));
  const split = sources.map((source) => ({ file: source.file, ...readFrontMatter(source) }));
  const written = split.flatMap(({ frontMatter }) => frontMatter ?? []);
  const params = paramsOf(given.param ?? defaults.param);
  const filled = split.map(({ file, text, frontMatter }) => {
    // A file's own front matter comes first, and a footer without any has the others'.
    const values = new Values(frontMatter ? [frontMatter, ...written] : written, params, doubts);
    return {
      file,
      text: fillMarkdown({ file, text }, values),
      frontMatter: frontMatter && fillTitleBlock(frontMatter, values, file),
    };
  });
  const matters = filled.flatMap(({ frontMatter }) => frontMatter ?? []);

  const own = matters.reduceRight<Options>((later, { options }) => ({ ...later, ...options }), {});
  const chosen: Options = { ...defaults, ...own, ...given };
  // `css` belongs to the document, so it stays when `tags` is given, and comes first so that `tags` wins.
  const tags = [...new Set(matters.flatMap(({ styles }) => styles)), ...listOf(chosen.tags)];
  return { sources, bodies: filled, matters, options: { ...chosen, tags }, doubts };
}
