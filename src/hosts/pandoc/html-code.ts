/*
 * Matches in the code of an HTML page. Pandoc adds syntax colours after all filters have run, so:
 *
 * 1. `recordHits` notes the hits in an attribute of their node.
 * 2. Pandoc writes those nodes as HTML, into a second attribute: by `writeCode`, or at the last stage of lua/quarto.lua.
 * 3. `spliceHits` puts the spans into that HTML, which takes the node's place.
 */

import type { Range } from "../../base/positions.js";
import { type CodeHit, isCode } from "../../bridge/pandoc-tree/code-hits.js";
import {
  type Block,
  type CodeNode,
  type Document,
  type Node,
  nodesWithin,
  replaceNodes,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { DecodedText } from "../../page/text.js";
import { writeHtml } from "./write-html.js";

const HITS = "data-hh-hits";
const WRITTEN = "data-hh-written";
const SEPARATOR = "<!--hh-code-->";

interface RecordedHit extends Range {
  text: string;
  startTag: string;
}

export function recordHits(hitsByNode: ReadonlyMap<Node, CodeHit[]>, html: string): void {
  for (const [node, hits] of hitsByNode) {
    if (!isCode(node)) continue;
    const recorded = hits.map(({ start, end, span }): RecordedHit => {
      const { startTag } = span.scanned;
      return {
        start,
        end,
        text: node.c[1].slice(start, end),
        startTag: html.slice(startTag.start, startTag.end),
      };
    });
    node.c[0][2].push([HITS, JSON.stringify(recorded)]);
  }
}

/** If Pandoc fails, nothing is written. */
export function writeCode(document: Document): void {
  // Pandoc numbers the blocks for their ids, so all of them are written.
  const nodes = nodesWithin(document)
    .filter(isCode)
    .filter((node) => node.t === "CodeBlock" || hasHits(node));
  const blocks = nodes.flatMap((node): Block[] => {
    const copy = structuredClone(node);
    takeAttribute(copy, HITS);
    return [copy.t === "Code" ? { t: "Plain", c: [copy] } : copy, { t: "RawBlock", c: ["html", SEPARATOR] }];
  });
  const written = writeHtml({ ...document, meta: {}, blocks })?.split(SEPARATOR);
  if (!written) return;
  for (const [at, node] of nodes.entries()) {
    if (hasHits(node)) node.c[0][2].push([WRITTEN, written[at] ?? ""]);
  }
}

/** Returns whether every hit is shown. */
export function spliceHits(document: Document): boolean {
  let isAllShown = true;
  replaceNodes(document, (node) => {
    if (!isCode(node) || !hasHits(node)) return undefined;
    const hits = JSON.parse(takeAttribute(node, HITS)) as RecordedHit[];
    const html = withSpans(takeAttribute(node, WRITTEN).trim(), hits);
    isAllShown &&= html !== undefined;
    if (html === undefined) return [node];
    // The node stays in a comment, so that Pandoc adds its CSS, numbers the later blocks and has a title's words.
    const [t, text] = node.t === "Code" ? (["RawInline", node.c[1]] as const) : (["RawBlock", ""] as const);
    const [id, classes] = node.c[0];
    node.c = [[id, classes, []], text];
    return [{ t, c: ["html", `${html}<!--`] }, node, { t, c: ["html", "-->"] }];
  });
  return isAllShown;
}

/** Each span stays inside one token. Nothing if the HTML does not have the text that was matched. */
function withSpans(html: string, hits: readonly RecordedHit[]): string | undefined {
  let [spliced, copied, code, next] = ["", 0, "", 0];
  const codeStart = html.indexOf("<code");
  for (const { 0: written, index } of html.matchAll(/(?<=>)[^<]+/g)) {
    if (index < codeStart) continue;
    const token = new DecodedText(html, index, index + written.length);
    const start = code.length;
    code += token.text;
    const insert = (offset: number, text: string): void => {
      const at = token.offsetOf(offset - start);
      spliced += html.slice(copied, at) + text;
      copied = at;
    };
    for (let hit = hits[next]; hit && hit.start < code.length; hit = hits[++next]) {
      const isFirst = hit.start >= start;
      insert(Math.max(hit.start, start), isFirst ? hit.startTag : hit.startTag.replace(/ id="[^"]*"/, ""));
      insert(Math.min(hit.end, code.length), "</span>");
      if (hit.end > code.length) break;
    }
  }
  const isSame = hits.every(({ start, end, text }) => code.slice(start, end) === text);
  return isSame ? spliced + html.slice(copied) : undefined;
}

function hasHits({ c: [[, , pairs]] }: CodeNode): boolean {
  return pairs.some(([key]) => key === HITS);
}

function takeAttribute({ c: [attr] }: CodeNode, name: string): string {
  const [, value = ""] = attr[2].find(([key]) => key === name) ?? [];
  attr[2] = attr[2].filter(([key]) => key !== name);
  return value;
}
