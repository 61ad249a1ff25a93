import { findAttribute, hasClass, type PageElement } from "./element.js";
import { targetOf } from "./links.js";
import { select } from "./select.js";
import { lineage, type Tree, type TreeElement } from "./tree.js";

/** On the copy of a footnote that the article theme shows in the margin. */
export const NOTE_ATTRIBUTE = "data-hh-note";

/**
 * Which part of a footnote an element is: the mark in the text, the link back to the mark, or the note itself.
 * Renderers tell by their own classes, or by the roles of https://www.w3.org/TR/dpub-aria-1.1/
 */
export function footnotePartOf(element: PageElement): "mark" | "backlink" | "note" | undefined {
  const { name } = element.kind;
  const words = `${findAttribute(element, "class")?.raw ?? ""} ${findAttribute(element, "role")?.raw ?? ""}`;
  if (/footnote-back|doc-backlink/i.test(words)) return "backlink";
  if (/footnote[-_](?:ref|mark)|noteref/i.test(words)) return "mark";
  if (!/footnote/i.test(words)) return undefined;
  return name === "sup" || name === "a" ? "mark" : "note";
}

export interface Footnote {
  item: TreeElement;
  /** The list that the item is in, or the element around that list. */
  section: TreeElement;
  references: TreeElement[];
}

function isFootnoteSection(element: TreeElement): boolean {
  return hasClass(element.scanned, "footnotes", "footnote") || element.attribs.role === "doc-endnotes";
}

/** The footnotes of a page, as Pandoc, markdown-it, Hugo and MkDocs write them. */
export function findFootnotes(tree: Tree): Footnote[] {
  const notes = new Map<string, Footnote>();
  for (const item of select(tree, "li[id]")) {
    const section = lineage(item.parent).slice(0, 2).find(isFootnoteSection);
    if (section) notes.set(item.attribs.id ?? "", { item, section, references: [] });
  }
  if (notes.size === 0) return [];
  for (const link of tree.elements) notes.get(targetOf(link) ?? "")?.references.push(link);
  return [...notes.values()];
}
