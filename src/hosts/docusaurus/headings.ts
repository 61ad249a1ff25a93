import { nodesIn, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import type { ContentHighlighter } from "../content.js";
import { withoutMarkers } from "../unified/plain-texts.js";

/*
 * Docusaurus takes ids, the outline and the title from the Markdown tree, before any rehype plugin runs.
 * So `hideSigns` moves the signs of a heading's markers into the data of empty text nodes, and
 * `restoreSigns` puts them back once Docusaurus has read the headings.
 */

const TYPED = "highlightHtmlTyped";
/** A marker at the end of a heading, which Docusaurus would take for an id and drop with its words. */
const FALSE_ID = /\{#[^{}\s]+\s+[^{}\s][^{}]*\}$/;
const WORD_JOINER = "\u2060";

const standIn = (typed: string, value = ""): TreeNode => ({ type: "text", value, data: { [TYPED]: typed } });
const isStandIn = ({ data }: TreeNode): boolean => data?.[TYPED] !== undefined;

export function hideSigns(root: TreeNode, highlighter: ContentHighlighter): void {
  for (const node of nodesIn(root)) {
    if (node.type === "heading") hideInHeading(node, highlighter);
    // An admonition's title that is a single text node becomes a prop, which no rehype plugin sees.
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
  const values = texts.map(({ value = "" }) => value);
  const plain = withoutMarkers(values, highlighter);
  const parts = new Map(texts.map((text, index) => [text, split(text, plain[index] ?? "")]));
  for (const node of nodes) node.children &&= node.children.flatMap((child) => parts.get(child) ?? child);
  if (FALSE_ID.test(textOf(heading))) heading.children?.push(standIn("", WORD_JOINER));
}

/** Cuts a text into words and hidden signs. `plain` is matched from its end, to keep a final `{#id}` whole. */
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

/** Joins adjacent text nodes, so that a warning's place can be found in the source. */
function joinTexts(parent: TreeNode): void {
  const joined: TreeNode[] = [];
  for (const node of parent.children ?? []) {
    const last = joined.at(-1);
    if (node.type === "text" && last?.type === "text") last.value = `${last.value ?? ""}${node.value ?? ""}`;
    else joined.push(node);
  }
  parent.children = joined;
}

function textOf(node: TreeNode): string {
  return [...nodesIn(node)].map(({ value }) => value).join("");
}
