import { wordsOf } from "./element.js";
import { lineage, type Tree, type TreeElement } from "./tree.js";

/** On the copy of a footnote that the article theme shows in the margin. */
export const NOTE_ATTRIBUTE = "data-hh-note";

/** The id that a link within the page points to. */
export function targetOf({ name, attribs: { href } }: TreeElement): string | undefined {
  if (name !== "a" || !href?.startsWith("#")) return undefined;
  try {
    return decodeURIComponent(href.slice(1));
  } catch {
    return href.slice(1);
  }
}

export interface Footnote {
  /** The list item, and the section that holds the list. */
  item: TreeElement;
  section: TreeElement;
  references: TreeElement[];
}

function isFootnoteSection(element: TreeElement): boolean {
  const isNamed = wordsOf(element.written, "class").some(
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
