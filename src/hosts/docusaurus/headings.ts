import { nodesIn, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import type { ContentHighlighter } from "../content.js";
import { withoutMarkers } from "../unified/plain-texts.js";

/*
 * Docusaurus takes ids, the outline and the title from the Markdown tree, before any rehype plugin runs.
 * For that time, the signs of a heading's markers wait in the data of empty texts.
 */

const TYPED = "highlightHtmlTyped";
/** Docusaurus would take this for an id and drop its words, but no id has a space. */
const FALSE_ID = /\{#[^{}\s]+\s+[^{}\s][^{}]*\}$/;
const WORD_JOINER = "\u2060";

const standIn = (typed: string, value = ""): TreeNode => ({ type: "text", value, data: { [TYPED]: typed } });

export function hideSigns(root: TreeNode, highlighter: ContentHighlighter): void {
  for (const node of nodesIn(root)) {
    if (node.type === "heading") hideInHeading(node, highlighter);
    // An admonition's title becomes a prop, out of reach, if it is a single text.
    else if (node.data?.directiveLabel && /[{<][#.]/.test(textOf(node))) node.children?.push(standIn(""));
  }
}

export function restoreSigns(root: TreeNode): void {
  for (const node of nodesIn(root)) {
    const typed = node.data?.[TYPED];
    if (typeof typed === "string") node.value = typed;
  }
  for (const node of nodesIn(root)) if (node.children?.some(isStandIn)) joinTexts(node);
}

function hideInHeading(heading: TreeNode, highlighter: ContentHighlighter): void {
  const nodes = [...nodesIn(heading)];
  const texts = nodes.filter(({ type }) => type === "text");
  const plain = withoutMarkers(
    texts.map(({ value = "" }) => value),
    highlighter,
  );
  const parts = new Map(texts.map((text, index) => [text, split(text, plain[index] ?? "")]));
  for (const node of nodes) node.children &&= node.children.flatMap((child) => parts.get(child) ?? child);
  if (FALSE_ID.test(textOf(heading))) heading.children?.push(standIn("", WORD_JOINER));
}

/** `plain` is the text with some characters left out. It is matched from the end, where an id must stay whole. */
function split(text: TreeNode, plain: string): TreeNode[] {
  const { value = "", position } = text;
  if (value === plain) return [text];
  const runs: { isKept: boolean; value: string }[] = [];
  for (let index = value.length - 1, left = plain.length; index >= 0; index--) {
    const character = value.charAt(index);
    const isKept = character === plain[left - 1];
    if (isKept) left--;
    if (runs[0]?.isKept === isKept) runs[0].value = character + runs[0].value;
    else runs.unshift({ isKept, value: character });
  }
  return runs.map((run) => ({
    ...(run.isKept ? { type: "text", value: run.value } : standIn(run.value)),
    position,
  }));
}

/** One text again, so that a warning finds its place in it. */
function joinTexts(parent: TreeNode): void {
  const joined: TreeNode[] = [];
  for (const node of parent.children ?? []) {
    const last = joined.at(-1);
    if (node.type === "text" && last?.type === "text") last.value = `${last.value ?? ""}${node.value ?? ""}`;
    else joined.push(node);
  }
  parent.children = joined;
}

function isStandIn({ data }: TreeNode): boolean {
  return data?.[TYPED] !== undefined;
}

function textOf(node: TreeNode): string {
  return [...nodesIn(node)].map(({ value }) => value).join("");
}
