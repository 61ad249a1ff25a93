import { wordsOf } from "./element.js";
import { targetOf } from "./links.js";
import { lineage, type Tree, type TreeElement } from "./tree.js";

/** On the copy of a footnote that the article theme shows in the margin. */
export const NOTE_ATTRIBUTE = "data-hh-note";

/**
 * What an element is to a footnote, by the classes and roles that renderers use: the mark that refers to
 * it, the link back from it, or the note itself.
 */
export function footnotePartOf({ name, attribs }: TreeElement): "mark" | "backlink" | "note" | undefined {
  const words = `${attribs.class ?? ""} ${attribs.role ?? ""}`;
  if (/footnote-back|doc-backlink/i.test(words)) return "backlink";
  if (/footnote[-_](?:ref|mark)|noteref/i.test(words)) return "mark";
  if (!/footnote/i.test(words)) return undefined;
  return name === "sup" || name === "a" ? "mark" : "note";
}

export interface Footnote {
  /** The list item, and the section that holds the list. */
  item: TreeElement;
  section: TreeElement;
  references: TreeElement[];
}

function isFootnoteSection(element: TreeElement): boolean {
  const isNamed = wordsOf(element.scanned, "class").some(
    (name) => name === "footnotes" || name === "footnote",
  );
  return isNamed || element.attribs.role === "doc-endnotes";
}

/** The footnotes of a page, as Pandoc, markdown-it, Hugo and MkDocs write them. */
export function findFootnotes({ elements }: Tree): Footnote[] {
  const notes = new Map<string, Footnote>();
  for (const item of elements) {
    const { id } = item.attribs;
    const section =
      item.name === "li" && id !== undefined ? lineage(item).slice(1, 3).find(isFootnoteSection) : undefined;
    if (section && id !== undefined) notes.set(id, { item, section, references: [] });
  }
  for (const link of notes.size > 0 ? elements : []) notes.get(targetOf(link) ?? "")?.references.push(link);
  return [...notes.values()];
}
