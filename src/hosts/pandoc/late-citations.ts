import { excerpt } from "../../base/diagnostics.js";
import type { Options } from "../../base/options/options.js";
import {
  type Block,
  type Document,
  isRendered,
  type Node,
  nodesWithin,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { findAttribute } from "../../page/element.js";
import { findElement } from "../../page/scan.js";
import { decodeText } from "../../page/text.js";
import { Pipeline } from "../../pipeline.js";
import { MATCH_ATTRIBUTE } from "../../styling/tags/tag.js";
import { writeHtml } from "./write-html.js";

/* Citations and a bibliography that are written after the filter, where no match can reach them. */

/** A trial of citeproc shows what they will say. Nothing if no match finds any of that. */
export async function describeLateCitations(
  document: Document,
  { match }: Options,
  isInQuarto: boolean,
): Promise<string | undefined> {
  const nodes = nodesWithin(document.blocks);
  const citations = nodes.filter((node) => node.t === "Cite");
  const isWritten = (node: Node): boolean => node.t === "Div" && node.c[0][1].includes("csl-bib-body");
  if (citations.some(({ c }) => isRendered(c[1])) || nodes.some(isWritten)) return undefined;
  const blocks = citations.map((citation): Block => ({ t: "Para", c: [citation] }));
  const text = writeHtml({ ...document, blocks }, "--citeproc");
  if (!text) return undefined;
  const { result } = (await Pipeline.create({ match, anyTag: true })).process({ text, isPart: true });
  const hit = findElement(result, (element) => findAttribute(element, MATCH_ATTRIBUTE) !== undefined);
  if (!hit) return undefined;
  const words = excerpt(
    decodeText(result.text.slice(hit.contentStart, hit.contentEnd).replace(/<[^>]*>/g, "")),
  );
  const advice = isInQuarto
    ? "for HTML, use the post-render step instead; for PDF, narrow the match"
    : "have citeproc write them, before the filter";
  return `a match cannot reach "${words}" in the citations or the bibliography, which are written later; ${advice}`;
}
