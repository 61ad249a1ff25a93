import { isUtf8 } from "node:buffer";
import path from "node:path";
import { HighlightError, usageError } from "../base/diagnostics.js";
import { requireEncoding } from "../base/files/encoding.js";
import { displayPath, kindOfSource } from "../base/files/paths.js";
import { isStream, readFile, readTextFile, statOf } from "../base/files/read.js";
import { optionsWithin } from "../base/options/catalog.js";
import { isLiteralStyle } from "../base/options/option-paths.js";
import {
  type FileOptions,
  listOf,
  type OptionLayers,
  type Options,
  resolveOptions,
} from "../base/options/options.js";
import { decodePage } from "../page/decode.js";
import { refuseOtherFiles } from "../sources/load.js";
import { readFrontMatter } from "../sources/markdown/front-matter.js";
import { sourceOfTags } from "../styling/sheets/compiler.js";
import { MAX_TEXT_MB } from "./budgets.js";
import type { Edits, Opening } from "./protocol.js";
import { writeRuleLines } from "./rule-lines.js";
import { TOUR, TOUR_NAME } from "./tour.js";

const RMARKDOWN_NOTICE =
  "R does not run here, so chunks show as code and their tables are missing. To try rules on those, open the rendered page.";

/**
 * What the playground was started with, as plain data that can be sent to the worker.
 * Its options lack `tags`, `rules` and `match`, which the editors hold.
 */
export interface Workspace extends OptionLayers {
  /** For the tour, this file does not exist. */
  file: string;
  isTour: boolean;
  /** The page is not in UTF-8, and may declare its encoding. */
  isLegacyPage: boolean;
  /** For each styles editor, its file. Literal styles have none. */
  styleFiles: (string | undefined)[];
  original: Edits;
}

export function openWorkspace(name: string | undefined, layers: OptionLayers): Workspace {
  const isTour = name === undefined;
  const file = path.resolve(name ?? TOUR_NAME);
  const text = isTour ? TOUR.text : readText(name, resolveOptions(layers).encoding);
  // Styles, rules and matches that the front matter gives are edited there.
  const own = frontMatterOptions(file, text);
  const editable = resolveOptions(layers, {
    ...(own.tags && { tags: [] }),
    ...(own.rules && { rules: [] }),
    ...(own.match && { match: [] }),
  });
  const [tags, rules] = [listOf(editable.tags), listOf(editable.rules)];

  const sources = tags.map(sourceOfTags);
  const styles = [...(isTour ? TOUR.styles : []), ...sources.map((source) => withLineFeeds(source.text))];
  const styleFiles = [
    ...(isTour ? [undefined] : []),
    ...tags.map((value) => (isLiteralStyle(value) ? undefined : path.resolve(value))),
  ];
  return {
    file,
    isTour,
    isLegacyPage: kindOfSource(file) === "page" && !isUtf8(readFile(file).bytes),
    styleFiles: styles.length > 0 ? styleFiles : [undefined],
    original: {
      text: withLineFeeds(text),
      styles: styles.length > 0 ? styles : [""],
      rules: isTour && rules.length === 0 ? TOUR.rules : writeRuleLines(rules),
      matches: writeRuleLines(listOf(editable.match)),
    },
    flags: shapingOptions(layers.flags),
    config: shapingOptions(layers.config),
  };
}

export function openingOf({ file, styleFiles, original, isLegacyPage }: Workspace): Opening {
  const { tags, rules, match } = frontMatterOptions(file, original.text);
  const notices = [
    kindOfSource(file) === "rmarkdown" && RMARKDOWN_NOTICE,
    (tags ?? rules) !== undefined && "The front matter has styles or rules of its own; edit them there.",
    match !== undefined && "The front matter has matches of its own; edit them there.",
    isLegacyPage &&
      "This page is not in UTF-8. If you copy its text back, save it in the encoding that it has.",
  ];
  return {
    edits: original,
    textName: displayPath(file),
    styleNames: styleFiles.map((name) => (name === undefined ? "SCSS or CSS" : displayPath(name))),
    isMarkdown: kindOfSource(file) !== "page",
    notice: notices.filter(Boolean).join(" ") || undefined,
  };
}

/** No options where the front matter is broken. Rendering reports the fault, with its line. */
export function frontMatterOptions(file: string, text: string): Options {
  if (kindOfSource(file) === "page") return {};
  try {
    return readFrontMatter({ file, text }).frontMatter?.options ?? {};
  } catch (error) {
    if (error instanceof HighlightError) return {};
    throw error;
  }
}

function readText(file: string, encoding: string | undefined): string {
  if (isStream(file)) throw usageError("--playground takes a file, not a pipe");
  const stats = statOf(file);
  if (stats?.isDirectory()) throw usageError("--playground takes one file, not a folder");
  refuseOtherFiles(file);
  if (stats && stats.size > MAX_TEXT_MB * 1024 * 1024) {
    const reason = `larger than the playground's limit of ${MAX_TEXT_MB} MB; try a part of it, or use --watch`;
    throw new HighlightError("too-large", reason, { file });
  }
  if (encoding !== undefined) requireEncoding(encoding);
  return kindOfSource(file) === "page"
    ? decodePage(readFile(file).bytes, encoding).text
    : readTextFile(file, encoding);
}

/** A text area turns every line end into a line feed, and an untouched editor must equal its original. */
function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** The options that change how the page looks, and have no editor. */
function shapingOptions(options: FileOptions): FileOptions {
  const entries = Object.entries(optionsWithin("source", options));
  return Object.fromEntries(entries.filter(([key]) => !["tags", "rules", "match", "cache"].includes(key)));
}
