import { excerpt } from "../../base/diagnostics.js";
import {
  type Document,
  type Inline,
  isRaw,
  isRendered,
  nodesWithin,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { RawTables } from "../../outputs/documents/raw-tables.js";
import type { DocumentFormat } from "../../outputs/formats.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";

/* Markers and tables that the filter cannot reach. */

const TAG_IN_RAW = new RegExp(`(?<=[{<;\\s])${TAG_PATTERN}(?![\\w-])`, "g");
const LOCATOR_MARKER = new RegExp(`^[,\\s]*\\{(${TAG_PATTERN})\\s`);
const AROUND = "put the marker around the raw text, or write that text in Markdown";
const AS_MARKDOWN = "have it written as Markdown: a table by knitr::kable(format = 'pipe')";

/** A warning about tags or tables in raw LaTeX or OpenXML that the core has not read. */
export function describeRawContent(
  document: Document,
  format: DocumentFormat,
  rawTables: RawTables,
  vocabulary: Vocabulary,
  hasRules: boolean,
): string | undefined {
  const nodes = nodesWithin(document.blocks)
    .filter(isRaw)
    .filter(({ c: [language] }) => format.raw.test(language));
  const raw = nodes.map((node) => `\n${withoutWordMarkup(rawTables.restOf(node))}`).join("");
  const [reason] = nodes.flatMap((node) => rawTables.unreadIn(node) ?? []);
  const since = reason === undefined ? "" : `, since ${reason}`;
  const hasUnread =
    reason !== undefined ||
    nodes.some((node) => !rawTables.unreadIn(node) && format.rawTable.test(node.c[1]));
  const unescaped = raw.replace(/\\([#{}_])|\\/g, (_, sign = " ") => String(sign));
  const tag = unescaped.match(TAG_IN_RAW)?.find((typed) => vocabulary.resolve(typed) !== undefined);
  if (tag !== undefined) {
    const advice = hasUnread ? AS_MARKDOWN : AROUND;
    return `${excerpt(tag)} stands in raw ${format.name}, which stays as it is${since}; ${advice}`;
  }
  return hasRules && hasUnread
    ? `rules do not reach a table in raw ${format.name}${since}; ${AS_MARKDOWN}`
    : undefined;
}

/** In OpenXML, a tag may start a paragraph or be split over runs. */
function withoutWordMarkup(raw: string): string {
  return raw.replace(/<\/?w:(\w+)[^<>]*>/g, (_, name) => (name === "p" || name === "br" ? " " : ""));
}

/** After a citation's key, citeproc reads a marker's braces as those around a page number, and prints the tag. */
export function describeEatenMarkers(document: Document): string[] {
  const textOf = (node: Inline): string => (node.t === "Str" ? node.c : " ");
  const tags = new Set<string>();
  for (const node of nodesWithin(document.blocks)) {
    for (const { citationSuffix } of node.t === "Cite" && isRendered(node.c[1]) ? node.c[0] : []) {
      const tag = LOCATOR_MARKER.exec(citationSuffix.map(textOf).join(""))?.[1];
      if (tag !== undefined) tags.add(excerpt(tag));
    }
  }
  return [...tags].map(
    (tag) => `citeproc has printed the marker {${tag} in a citation; write <${tag} text> there`,
  );
}
