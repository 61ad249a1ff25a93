import { groupBy } from "../../base/collections.js";
import { type Edit, replacement } from "../../page/edits.js";
import { hasClass } from "../../page/element.js";
import { findFootnotes, footnotePartOf } from "../../page/footnotes.js";
import type { Gone } from "../../page/gone.js";
import { targetOf } from "../../page/links.js";
import { plainText } from "../../page/plain-text.js";
import { HEADING, select } from "../../page/select.js";
import { escapeHtml } from "../../page/text.js";
import {
  childElements,
  isElement,
  lineage,
  parentOf,
  type Tree,
  type TreeElement,
  withAttribute,
} from "../../page/tree.js";
import type { EditionEdits } from "./edition-edits.js";
import { titleOf } from "./words.js";

/** Where R Markdown's `code_download` and Quarto's `code-tools` keep a copy of the whole source. */
export function isEmbeddedSource({ attribs: { id } }: TreeElement): boolean {
  return id === "rmd-source-code" || id === "quarto-embedded-source-code-modal";
}

const isList = ({ name }: TreeElement): boolean => name === "ul" || name === "ol";
const isCaption = (element: TreeElement): boolean =>
  element.name === "figcaption" || hasClass(element.scanned, "caption");
const idOf = ({ attribs }: TreeElement): string | undefined => attribs.id;

/** Removes what would give gone elements away: captions, footnotes, contents entries, widgets' data and sources. */
export function removeDependants(tree: Tree, gone: Gone, changes: EditionEdits): void {
  removeEmptiedFigures(gone);
  removeFootnotes(tree, gone, changes);
  removeLooseNotes(tree, gone);
  removeContentsEntries(tree, gone);
  const goneIds = new Set(withAttribute(tree, "id").filter(gone.has).map(idOf));
  for (const script of select(tree, "script[data-for]")) {
    if (goneIds.has(script.attribs["data-for"])) gone.add(script);
  }
  for (const source of withAttribute(tree, "id").filter(isEmbeddedSource)) gone.add(source);
  changes.edits.push(...renewTitle(tree, gone));
}

/** A renderer leaves an image's class on the image, so dropping the class would keep the figure and its caption. */
function removeEmptiedFigures(gone: Gone): void {
  for (const parent of gone.outermost().map(parentOf)) {
    if (!parent || (parent.name !== "figure" && !hasClass(parent.scanned, "figure"))) continue;
    const content = childElements(parent).filter((child) => !isCaption(child));
    if (content.length > 0 && content.every(gone.has)) gone.add(parent);
  }
}

/** Removes the notes that only gone links refer to, where they are not list items, as in Asciidoctor and Sphinx. */
function removeLooseNotes(tree: Tree, gone: Gone): void {
  const lost = gone.lostAmong(select(tree, "a[href]"), targetOf);
  const targets = withAttribute(tree, "id").filter((element) => lost.has(idOf(element)));
  for (const target of targets) if (footnotePartOf(target.scanned) === "note") gone.add(target);
}

/** The notes that stay keep their numbers, since their references are already printed with them. */
function removeFootnotes(tree: Tree, gone: Gone, changes: EditionEdits): void {
  const notes = findFootnotes(tree);
  // Where markup is misnested, the dropped span lies inside the link, which stays but has no text left.
  const isSilenced = (link: TreeElement): boolean =>
    gone.has(link) || (plainText(link, gone.has) === "" && plainText(link) !== "");
  for (const { item, references } of notes) {
    if (references.length > 0 && references.every(isSilenced)) gone.add(item);
  }
  for (const [section, itsNotes] of groupBy(notes, (note) => note.section)) {
    const items = itsNotes.map(({ item }) => item);
    if (items.every(gone.has)) gone.add(section);
    items.forEach((item, index) => {
      const followsGap = gone.has(items[index - 1]);
      if (followsGap && !("value" in item.attribs)) changes.set(item, { value: String(index + 1) });
    });
  }
}

/**
 * Where `<title>` repeats a heading, it gets what is left of that heading. If the whole heading is gone, the title
 * gets the first kept heading of the same level, or else of any level.
 */
function renewTitle(tree: Tree, gone: Gone): Edit[] {
  const title = select(tree, "title").find(({ scanned }) => !scanned.isForeign);
  if (!title || gone.has(title)) return [];
  const headings = select(tree, HEADING);
  const text = plainText(title);
  const repeated = headings.find((heading) => plainText(heading) === text);
  if (!repeated) return [];
  const kept = [repeated, ...headings].filter((heading) => !gone.has(heading));
  const model = kept.find(({ name }) => name === repeated.name) ?? kept[0];
  const renewed = model ? plainText(model, gone.has) : "";
  return renewed === text ? [] : [replacement(title.scanned.content, escapeHtml(renewed))];
}

/** An entry is a list item that is nothing but a link, whatever its renderer calls the list. */
function removeContentsEntries(tree: Tree, gone: Gone): void {
  const lost = gone.lostAmong(withAttribute(tree, "id"), idOf);
  const goneHeadings = select(tree, HEADING).filter(gone.has);
  for (const parent of new Set(goneHeadings.map(parentOf))) {
    // Pandoc and Sphinx give the id to the section that the heading opens.
    const first = parent?.children.find(isElement);
    if (!parent || !first?.scanned.kind.isHeading || !gone.has(first)) continue;
    if (childElements(parent).some((child) => child.name === first.name && !gone.has(child))) continue;
    lost.add(parent.attribs.id);
  }
  const goneTitles = new Set(goneHeadings.map((heading) => titleOf(plainText(heading))));
  // Backwards, so that an entry's own sub-entries are settled before it.
  for (const link of select(tree, "a[href]").toReversed()) {
    // A book's contents link to `page.html#id`. Such a link counts only if it also has a gone heading's words.
    const repeatsTitle = goneTitles.has(titleOf(plainText(link)));
    const target = targetOf(link) ?? (repeatsTitle ? link.attribs.href?.split("#")[1] : undefined);
    if (target === undefined || !lost.has(target)) continue;
    const above = lineage(link);
    const item = above.slice(1, 3).find(({ name }) => name === "li");
    if (item && plainText(item, isList) === plainText(link)) {
      const subEntries = childElements(item).filter(isList).flatMap(childElements);
      gone.add(subEntries.every(gone.has) ? item : link);
    } else if (above.some(({ name, attribs }) => name === "nav" || /^toc$/i.test(attribs.id ?? ""))) {
      gone.add(link);
    }
  }
}
