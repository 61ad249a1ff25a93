/*
 * Pandoc reads the source with the markers in it. So a tag's name gets into a heading's id, a link by a heading's
 * text finds nothing, and an image beside a marker's sign is no figure. A trial run shows the document without its
 * markers, and the document is mended to match. That happens before the real run, whose selectors need the right ids.
 */

import { isRecord } from "../../base/collections.js";
import { optionsWithin } from "../../base/options/catalog.js";
import { makesEdition, type Options } from "../../base/options/options.js";
import { restoreAbbreviations } from "../../bridge/pandoc-tree/abbreviations.js";
import { restoreHeadingIds, retargetLinks } from "../../bridge/pandoc-tree/automatic-ids.js";
import { restoreHeadingLinks } from "../../bridge/pandoc-tree/heading-links.js";
import { figureBetweenSigns, isLoneImage } from "../../bridge/pandoc-tree/implicit-figures.js";
import { restoreScripts } from "../../bridge/pandoc-tree/marked-scripts.js";
import { restoreSignsAtCitations } from "../../bridge/pandoc-tree/moved-signs.js";
import {
  type Document,
  hasWord,
  type Inline,
  inlineListsOf,
  isFromPandoc3,
  isPandoc2Figure,
  type MetaValue,
  type Node,
  nodesWithin,
  replaceNodes,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { hasFullWidth, restorePipeWidths } from "../../bridge/pandoc-tree/pipe-widths.js";
import { NO_ADDITIONS, readIntoDocument } from "../../bridge/pandoc-tree/read-document.js";
import { NumberedDocument } from "../../bridge/pandoc-tree/write-document.js";
import type { StyleSource } from "../../page/page.js";
import { buildTree } from "../../page/tree.js";
import { Pipeline } from "../../pipeline.js";
import { markedScriptLength } from "../../sources/markdown/scripts.js";

const MARKDOWN_EXTENSIONS = ["implicit_figures", "implicit_header_references", "subscript", "superscript"];
/** The default of `--columns`. */
const USUAL_COLUMNS = 72;
/** Where Lua starts the filter, Pandoc does not tell its own value. */
const OWN_COLUMNS = /^\s+pandoc_args:[^]{0,500}?--columns\W+(\d+)/m;
const REWRITING = new Set(["lang", "drop", "rules", "match", "digits", "inline"]);
const SIGN = /[{<][#.]|[}>]/;

/**
 * Mends the document in place, and keeps its markers. Returns the blocks that it made to hold marker signs.
 * `markdown` is what Pandoc has read, where that is known.
 */
export async function mendMisreadings(
  document: Document,
  options: Options,
  chunks: readonly StyleSource[],
  markdown?: string,
): Promise<Set<Node>> {
  const extensions = readerOption("extensions", MARKDOWN_EXTENSIONS);
  for (const list of inlineListsIn(document)) {
    restoreSignsAtCitations(list);
    restoreScripts(list, (text, start) =>
      extensions.has(text[start] === "~" ? "subscript" : "superscript") ? markedScriptLength(text, start) : 0,
    );
  }
  const nodes = nodesWithin(document.blocks);
  if (!nodes.some((node) => mayBeMisread(node, markdown !== undefined))) return new Set();
  const copy = structuredClone(document);
  const twins = nodesWithin(copy.blocks);
  if (!(await removeMarkers(copy, options, chunks))) return new Set();

  const tables = nodes.flatMap((table, at) => {
    const twin = twins[at];
    return table.t === "Table" && twin?.t === "Table" ? { marked: table.c, unmarked: twin.c } : [];
  });
  restorePipeWidths(tables, markdown ?? "", Number(OWN_COLUMNS.exec(markdown ?? "")?.[1] ?? USUAL_COLUMNS));
  if (extensions.has("smart")) restoreAbbreviations(nodes, readerOption("abbreviations", []));
  const headings = nodes.flatMap((heading, at) => {
    const twin = twins[at];
    return heading.t === "Header" && twin?.t === "Header" ? { heading, content: twin.c[2] } : [];
  });
  retargetLinks(document, restoreHeadingIds(headings, extensions));
  if (extensions.has("implicit_header_references")) restoreHeadingLinks(document, headings);
  const hasFigures = extensions.has("implicit_figures") && !nodes.some(isPassedOverAsFigure);
  return hasFigures ? restoreFigures(document, nodes, twins) : new Set();
}

/** Every list of inlines, also those of the metadata, such as a title. */
function inlineListsIn(document: Document): Inline[][] {
  const listsOf = (value: MetaValue | undefined): Inline[][] => {
    if (value?.t === "MetaInlines") return [value.c];
    return value?.t === "MetaList" || value?.t === "MetaMap" ? Object.values(value.c).flatMap(listsOf) : [];
  };
  return [...listsOf({ t: "MetaMap", c: document.meta }), ...nodesWithin(document).flatMap(inlineListsOf)];
}

/** Such a paragraph shows that the reader makes no figures, where its extensions are unknown. */
function isPassedOverAsFigure(node: Node): boolean {
  if (node.t !== "Para" || !isLoneImage(node.c)) return false;
  return node.c.every((image) => image.t === "Image" && !isPandoc2Figure(image));
}

/** A quick look, which spares most documents the trial run. */
function mayBeMisread(node: Node, hasSource: boolean): boolean {
  const hasText = (part: unknown, pattern: RegExp): boolean => hasWord(part, (word) => pattern.test(word));
  if (node.t === "Str") return /\.[}>]+$/.test(node.c);
  if (node.t === "Table") return hasSource && hasFullWidth(node.c) && hasText(node.c, /(?:^|[{<])[#.]\w/);
  if (node.t === "Header") return hasText(node.c[2], SIGN);
  if (node.t !== "Para" && node.t !== "Plain") return false;
  return hasText(node.c, SIGN) && (node.c.some(({ t }) => t === "Image") || hasText(node.c, /\[/));
}

/** Returns whether the document had a marker. No edition is made, so every node stays. */
async function removeMarkers(
  document: Document,
  options: Options,
  chunks: readonly StyleSource[],
): Promise<boolean> {
  const { html, slots } = new NumberedDocument(document);
  const kept = Object.entries(optionsWithin("document", options)).filter(([key]) => !REWRITING.has(key));
  const pipeline = await Pipeline.create({
    ...Object.fromEntries(kept),
    // What an edition drops needs no style to be a tag.
    ...(makesEdition(options) && { anyTag: true }),
  });
  const { result } = pipeline.process({ text: html, isInPlace: false, isPart: true, chunks });
  readIntoDocument({ html: result.text, tree: buildTree(result), slots }, NO_ADDITIONS);
  return result.text !== html;
}

function restoreFigures(document: Document, nodes: readonly Node[], twins: readonly Node[]): Set<Node> {
  // The text of a tight list's item can be a figure, but not that of a table's cell.
  const inItems = new Set<Node>(
    nodes.flatMap((node) =>
      node.t === "BulletList" ? node.c.flat() : node.t === "OrderedList" ? node.c[1].flat() : [],
    ),
  );
  const replacements = new Map<Node, Node[]>();
  for (const [at, node] of nodes.entries()) {
    const twin = twins[at];
    if (node.t !== "Para" && !(node.t === "Plain" && inItems.has(node))) continue;
    if (node.c.length > 1 && twin?.t === node.t && isLoneImage(twin.c)) {
      replacements.set(node, figureBetweenSigns(node.c, isFromPandoc3(document)));
    }
  }
  replaceNodes(document.blocks, (node) => replacements.get(node));
  return new Set([...replacements.values()].flat().filter(({ t }) => t === "Plain"));
}

/** Pandoc tells a filter how it read the source, unless Lua starts the filter or the input is JSON. */
function readerOption(key: "extensions" | "abbreviations", usual: readonly string[]): Set<string> {
  const options: unknown = JSON.parse(process.env.PANDOC_READER_OPTIONS ?? "{}");
  const value = isRecord(options) ? options[key] : undefined;
  return new Set(Array.isArray(value) && value.length > 0 ? value.map(String) : usual);
}
