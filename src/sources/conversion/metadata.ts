import path from "node:path";
import { listOf, OPTIONS_KEY } from "../../base/options/options.js";
import type { FrontMatter } from "../markdown/front-matter.js";
import { withOnlyTextTags } from "../markdown/title-block.js";

/** Keys that are applied by this package, and so are not passed to Pandoc. */
const OWN_KEYS = [OPTIONS_KEY, "css", "toc"];
const PATH_KEYS = ["bibliography", "csl", "citation-abbreviations"];
const TEX_KEYS = ["header-includes", "include-before", "include-after"];

const MACRO = /\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def)\b/;

/** Holds `header-includes` as it was typed, so that Pandoc's reader learns its macros. No output needs the key. */
export const MACROS_KEY = "highlight-html-macros";

/** The front matter as blocks for the start of Pandoc's input. Where files disagree, the first counts. */
export function metadataBlocksOf(matters: readonly FrontMatter[]): string {
  const metadata = Object.fromEntries(matters.toReversed().flatMap(entriesOf));
  const preamble = matters.map(({ values }) => values["header-includes"]).find(Boolean);
  const macros = MACRO.test(JSON.stringify(preamble ?? "")) ? { [MACROS_KEY]: preamble } : {};
  return [macros, metadata]
    .filter((block) => Object.keys(block).length > 0)
    .map((block) => `---\n${JSON.stringify(block)}\n---\n\n`)
    .join("");
}

function entriesOf(matter: FrontMatter): [string, unknown][] {
  const { values, folder, title, subtitle, abstract, date, authors: author } = matter;
  const shown: Record<string, string | string[] | undefined> = { title, subtitle, abstract, date, author };
  const resolve = (name: string): string => {
    // A name without an extension is left for Pandoc to look up, as it does for a citation style.
    const isFile = path.extname(name) !== "" && !/^https?:/i.test(name);
    return asPlainText(isFile ? path.resolve(folder, name) : name);
  };
  return Object.entries(values).flatMap(([key, value]): [string, unknown][] => {
    if (value === null || OWN_KEYS.includes(key)) return [];
    if (Object.hasOwn(shown, key)) {
      // Pandoc reads paragraphs only in a value that ends with a line break.
      const ending = key === "abstract" && typeof value === "string" && value.endsWith("\n") ? "\n" : "";
      const asMarkdown = (text: string): string =>
        withOnlyTextTags(key === "abstract" ? text : asOneLine(text)) + ending;
      return shown[key]?.length ? [[key, mapTexts(shown[key], asMarkdown)]] : [];
    }
    // Pandoc's YAML has `yes` and `no`, but `no` is also Norwegian.
    if ((value === "yes" || value === "no") && key !== "lang") return [[key, value === "yes"]];
    if (PATH_KEYS.includes(key)) return [[key, mapTexts(value, resolve)]];
    return [[key, TEX_KEYS.includes(key) ? listOf(mapTexts(value, asRawTex)) : value]];
  });
}

function mapTexts(value: unknown, change: (text: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change));
  return typeof value === "string" ? change(value) : value;
}

/** Keeps the date `1. Mai` or the title `# 7` from being read as a list or a heading. */
function asOneLine(text: string): string {
  return text.replace(/^(\(?(?:\d+|[a-z]|[ivx]+|[IVX]{2,}))(?=[.)] )|^(?=[-+*>] |#+ )/, "$1\\");
}

/** Escapes all punctuation, since Pandoc reads metadata as Markdown. */
function asPlainText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

/** Unmarked, a `%` comment or a name with `@` would be escaped: https://pandoc.org/MANUAL.html#extension-raw_attribute */
function asRawTex(text: string): string {
  return /^\s*[\\%]/.test(text) && !text.includes("`{=") ? `~~~~~~{=latex}\n${text}\n~~~~~~\n` : text;
}
