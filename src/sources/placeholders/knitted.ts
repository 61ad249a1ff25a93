import fs from "node:fs";
import type { Place, Warning } from "../../base/diagnostics.js";
import { statOf } from "../../base/files/read.js";
import { createLocator } from "../../base/positions.js";
import { readFrontMatter } from "../markdown/front-matter.js";
import type { Source } from "../source-map.js";
import { fillPage } from "./in-page.js";
import { findPlaceholders, spell } from "./placeholder-syntax.js";
import { Values } from "./placeholder-values.js";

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
  /** Missing on disk if the document has replaced the hook that writes it. Its front matter then counts as typed. */
  notes: string;
  params: Record<string, string>;
}

export function fillKnittedPage(
  html: string,
  { source, notes, params }: KnittedSource,
  warnings: Warning[],
): string {
  // One in a footer is placed at the start.
  const placeOf = (key: string): Place => {
    const typed = findPlaceholders(source.text).find((found) => found.key === key);
    return { file: source.file, ...createLocator(source.text)(typed?.start ?? 0) };
  };
  for (const [, key = ""] of html.matchAll(TAKEN_FOR_TAG)) {
    const message = `Pandoc has taken this placeholder for an HTML tag; write ${spell(key)}, with the spaces`;
    warnings.push({ code: "unknown-key", message, ...placeOf(key) });
  }
  // R accepts front matter that we do not, so it is only read where it is needed.
  if (findPlaceholders(html).length === 0) return html;
  const knitted: Knitted = statOf(notes)
    ? (JSON.parse(fs.readFileSync(notes, "utf8")) as Knitted)
    : { head: source.text, params: {} };
  const { frontMatter } = readFrontMatter({ file: source.file, text: knitted.head });
  const values = new Values(frontMatter ? [frontMatter] : [], { ...knitted.params, ...params }, warnings);
  return fillPage(html, values, placeOf);
}
