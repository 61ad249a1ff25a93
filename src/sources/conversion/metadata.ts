import path from "node:path";
import { listOf, OPTIONS_KEY } from "../../base/options/options.js";
import type { FrontMatter } from "../markdown/front-matter.js";

/** Keys that are applied by this package, and so are not passed to Pandoc. */
const OWN_KEYS = [OPTIONS_KEY, "css", "toc"];
const PATH_KEYS = ["bibliography", "csl", "citation-abbreviations"];
const TEX_KEYS = ["header-includes", "include-before", "include-after"];

/** The front matter as Pandoc's metadata. Where files disagree, the first counts. */
export function metadataOf(matters: readonly FrontMatter[]): Record<string, unknown> {
  return Object.fromEntries(matters.toReversed().flatMap(entriesOf));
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
      return shown[key]?.length ? [[key, mapTexts(shown[key], asPlainText)]] : [];
    }
    if (PATH_KEYS.includes(key)) return [[key, mapTexts(value, resolve)]];
    return [[key, TEX_KEYS.includes(key) ? listOf(mapTexts(value, asRawTex)) : value]];
  });
}

function mapTexts(value: unknown, change: (text: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change));
  return typeof value === "string" ? change(value) : value;
}

/** Escapes all punctuation, since Pandoc reads metadata as Markdown. */
function asPlainText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

/** Our dialect has `raw_tex` off, so TeX must be marked: https://pandoc.org/MANUAL.html#extension-raw_attribute */
function asRawTex(text: string): string {
  return /^\s*[\\%]/.test(text) && !text.includes("`{=") ? `~~~~~~{=latex}\n${text}\n~~~~~~\n` : text;
}
