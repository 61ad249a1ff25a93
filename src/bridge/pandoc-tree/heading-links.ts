// Links by a heading's text: https://pandoc.org/MANUAL.html#extension-implicit_header_references

import { TAG_PATTERN } from "../../styling/tags/tag.js";
import type { UnmarkedHeading } from "./automatic-ids.js";
import { type Inline, inlineListsOf, isSpace, noAttr, nodesWithin } from "./pandoc-nodes.js";

const MARKER_SIGNS = new RegExp(`[{<]${TAG_PATTERN}\\s+|[{}<>]`, "g");

/** Pandoc leaves `[A heading]`, `[A heading][]` and `[text][A heading]` as text if a marker is in either place. */
export function restoreHeadingLinks(part: unknown, headings: readonly UnmarkedHeading[]): void {
  const targets = new Map(headings.toReversed().map((entry) => [keyOf(entry.content), entry]));
  const idFor = (label: Inline[]): string | undefined => {
    const typed = keyOf(label);
    const heading = (targets.get(typed) ?? targets.get(typed.replace(MARKER_SIGNS, "")))?.heading;
    // Pandoc has had its chance at a label that equals the heading, so those brackets were escaped.
    return heading && keyOf(heading.c[2]) !== typed ? heading.c[1][0] : undefined;
  };
  const nodes = nodesWithin(part);
  const taken = new Set(
    nodesWithin(nodes.filter(({ t }) => t === "Link" || t === "Cite")).flatMap(inlineListsOf),
  );
  for (const list of nodes.flatMap(inlineListsOf)) {
    if (!taken.has(list) && list.some((node) => node.t === "Str" && node.c.includes("["))) link(list, idFor);
  }
}

function link(list: Inline[], idFor: (label: Inline[]) => string | undefined): void {
  const parts = list.flatMap((node): Inline[] =>
    node.t === "Str" ? (node.c.match(/[[\]]|[^[\]]+/g) ?? []).map((c) => ({ t: "Str", c })) : [node],
  );
  const signs = parts.map((node) => (node.t === "Str" && /^[[\]]$/.test(node.c) ? node.c : "x")).join("");
  let isLinked = false;
  for (const match of [...signs.matchAll(/\[(x+)\](?:\[(x*)\])?/g)].reverse()) {
    const { 0: whole, 1: text = "", 2: label, index } = match;
    const content = parts.slice(index + 1, index + 1 + text.length);
    const id = idFor(label ? parts.slice(index + text.length + 3, index + whole.length - 1) : content);
    if (!id) continue;
    parts.splice(index, whole.length, { t: "Link", c: [noAttr(), content, [`#${id}`, ""]] });
    isLinked = true;
  }
  if (!isLinked) return;
  list.length = 0;
  for (const node of parts) {
    const last = list.at(-1);
    if (node.t === "Str" && last?.t === "Str") last.c += node.c;
    else list.push(node);
  }
}

/** Pandoc compares the source, whatever its case. So the kinds of node count too. */
function keyOf(content: Inline[]): string {
  const words = nodesWithin(content).map((node) => {
    if (node.t === "Str") return node.c;
    if (node.t === "Code" || node.t === "Math") return `\0${node.c[1]}`;
    return isSpace(node as Inline) ? " " : `\0${node.t}`;
  });
  return words.join("").toLowerCase().replace(/\s+/g, " ").trim();
}
