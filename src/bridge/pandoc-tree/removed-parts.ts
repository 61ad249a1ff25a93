/* What `--deletions` has put back has no slot, so it becomes new nodes: text, paragraphs, items and rows. */

import { CHANGE_ATTRIBUTE, isDeletion } from "../../page/element.js";
import { escapeHtml } from "../../page/text.js";
import { isElement, isText, type TreeElement, walk } from "../../page/tree.js";
import type { AnswerElement } from "../numbered-html.js";
import { readWords } from "./inline-words.js";
import { type Block, type Inline, noAttr } from "./pandoc-nodes.js";
import { nodeOf, type PandocSlot } from "./slots.js";

type OpenElement = AnswerElement<PandocSlot, unknown>;

export function isChangedPassage({ name, attribs }: TreeElement): boolean {
  return name === "span" && CHANGE_ATTRIBUTE in attribs;
}

export function deletionsWithin(element: TreeElement): TreeElement[] {
  const found: TreeElement[] = [];
  walk(element, (node) => {
    if (isElement(node) && isDeletion(node.scanned)) found.push(node);
    return isElement(node);
  });
  return found;
}

export function removedText({ children }: TreeElement): string {
  return children.map((child) => (isText(child) ? child.data : "")).join("");
}

export function removedWords(deletion: TreeElement): Inline[] {
  return readWords(escapeHtml(removedText(deletion)));
}

export function removedCode(deletion: TreeElement): Inline[] {
  return removedText(deletion)
    .split(/(\n)/)
    .map((line) => (line === "\n" ? { t: "LineBreak" } : { t: "Code", c: [noAttr(), line || "\u00A0"] }));
}

/**
 * Adds removed words as a paragraph or an item, as far inside the `open` elements as the tree allows. Returns false
 * where none of them holds blocks, as between the fields of the title block.
 */
export function addRemovedBlock(open: readonly OpenElement[], words: Inline[]): boolean {
  const [parent, above] = [open.at(-1), open.at(-2)];
  const [paragraph, plain]: [Block, Block] = [
    { t: "Para", c: words },
    { t: "Plain", c: words },
  ];
  const kind = nodeOf(parent?.slot)?.t;
  const previous = parent?.children.at(-1);
  if (kind === "BulletList") {
    const [first] = (previous ?? []) as Block[];
    parent?.children.push([first?.t === "Para" ? paragraph : plain]);
  } else if (kind === "OrderedList" && previous) {
    // An item of its own would take a number from those that are left.
    (previous as Block[]).push(paragraph);
  } else if (kind === "DefinitionList" && previous) (previous as [Inline[], Block[][]])[1].push([paragraph]);
  else if (kind === "LineBlock") parent?.children.push(words);
  else if (nodeOf(above?.slot)?.t === "DefinitionList") parent?.children.push([paragraph]);
  else {
    const holder = open.findLast(({ name, slot }) => slot?.holds === "blocks" || name === "section");
    holder?.children.push(/^t[dh]$/.test(holder.name) ? plain : paragraph);
    return holder !== undefined;
  }
  return true;
}
