import fs from "node:fs";
import path from "node:path";
import type { Place, Warning } from "../../base/diagnostics.js";
import { statOf } from "../../base/files/read.js";
import type { FileOptions } from "../../base/options/options.js";
import { createLocator } from "../../base/positions.js";
import { applyEdits, replacement } from "../../page/edits.js";
import { decodeText, escapeHtml } from "../../page/text.js";
import { readFrontMatter } from "../markdown/front-matter.js";
import { paramsOf } from "../params.js";
import type { Source } from "../source-map.js";
import { findPlaceholders, spell } from "./placeholder-syntax.js";
import { Values } from "./placeholder-values.js";
import { surroundingsOf } from "./surroundings.js";

/** `{{<meta key>}}`, once Pandoc has broken the paragraph at it. */
const TAKEN_FOR_TAG = /\{\{(?:\s|<\/[\w-]+>|<!--[^>]*-->)+<meta ([^\s<>]+)>/g;

/** What r/render.R notes once knitr has run: the front matter with its R code evaluated, and the parameters. */
interface Knitted {
  head: string;
  params: Record<string, string>;
}

/** Where an R Markdown file's values are found. It is plain data, since the Pandoc filter gets it too. */
export interface KnittedSource {
  source: Source;
  /** The file that holds `Knitted`. A document that replaces knitr's hook writes none, and is then read as typed. */
  notes: string;
  params: Record<string, string>;
}

export function knittedSourceOf(source: Source, { param }: FileOptions, scratch: string): KnittedSource {
  return { source, params: paramsOf(param), notes: path.join(scratch, "notes.json") };
}

function readNotes(notes: string): Knitted | undefined {
  return statOf(notes) ? (JSON.parse(fs.readFileSync(notes, "utf8")) as Knitted) : undefined;
}

/** The Markdown that knitr has handed to Pandoc. */
export function knittedMarkdownIn(notes: string): string | undefined {
  return readNotes(notes)?.head;
}

export function fillKnittedPage(
  html: string,
  { source, notes, params }: KnittedSource,
  warnings: Warning[],
): string {
  // A placeholder from an included file is reported at the start of the source.
  const placeOf = (key: string): Place => {
    const typed = findPlaceholders(source.text).find((found) => found.key === key);
    return { file: source.file, ...createLocator(source.text)(typed?.start ?? 0) };
  };
  for (const [, key = ""] of html.matchAll(TAKEN_FOR_TAG)) {
    const message = `Pandoc has taken this placeholder for an HTML tag; write ${spell(key)}, with the spaces`;
    warnings.push({ code: "unknown-key", message, ...placeOf(key) });
  }
  // The front matter is parsed only if a placeholder needs it: R accepts YAML that our parser refuses.
  if (findPlaceholders(html).length === 0) return html;
  const knitted = readNotes(notes) ?? { head: source.text, params: {} };
  const { frontMatter } = readFrontMatter({ file: source.file, text: knitted.head });
  const values = new Values(frontMatter ? [frontMatter] : [], { ...knitted.params, ...params }, warnings);
  return fillPage(html, values, placeOf);
}

/** Works on the rendered page, so that placeholders in included headers and footers are filled too. */
function fillPage(html: string, values: Values, placeOf: (key: string) => Place): string {
  const placeholders = findPlaceholders(html);
  const offsets = placeholders.map(({ start }) => start);
  const surroundings = surroundingsOf(html, offsets);
  const edits = placeholders.flatMap((found, index) => {
    if (surroundings[index] === "code") return [];
    const decoded = { ...found, key: decodeText(found.key) };
    const textFor = surroundings[index] === "formula" ? "texFor" : "textFor";
    return replacement(found, escapeHtml(values[textFor](decoded, () => placeOf(decoded.key))));
  });
  return applyEdits(html, edits);
}
