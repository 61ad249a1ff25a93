import { type Edit, replacement } from "../../page/edits.js";
import { wordsOf } from "../../page/element.js";
import { findFootnotes, footnotePartOf } from "../../page/footnotes.js";
import type { Gone } from "../../page/gone.js";
import { targetOf } from "../../page/links.js";
import { plainText } from "../../page/plain-text.js";
import { escapeHtml } from "../../page/text.js";
import { childElements, isElement, lineage, type Tree, type TreeElement } from "../../page/tree.js";
import type { EditionEdits } from "./edition-edits.js";
import { titleOf } from "./words.js";

/** Where R Markdown's `code_download` and Quarto's `code-tools` keep a copy of the whole source. */
export const EMBEDDED_SOURCES = new Set(["rmd-source-code", "quarto-embedded-source-code-modal"]);

const isList = ({ name }: TreeElement): boolean => name === "ul" || name === "ol";

/** Removes what would give gone elements away: captions, footnotes, contents entries, a widget's data and an embedded source. */
export function removeDependants(tree: Tree, gone: Gone, changes: EditionEdits): void {
  removeEmptiedFigures(gone);
  removeFootnotes(tree, gone, changes);
  removeLooseNotes(tree, gone);
  removeContentsEntries(tree, gone);
  const goneIds = new Set(tree.elements.filter(gone.has).map(({ attribs }) => attribs.id));
  for (const element of tree.elements) {
    const { id = "", "data-for": widget } = element.attribs;
    const isWidgetData = element.name === "script" && widget !== undefined && goneIds.has(widget);
    if (isWidgetData || EMBEDDED_SOURCES.has(id)) gone.add(element);
  }
  changes.edits.push(...renewTitle(tree, gone));
}

const hasClass = ({ scanned: written }: TreeElement, name: string): boolean =>
  wordsOf(written, "class").includes(name);

/** A class on a picture stays off the figure that a renderer puts around it. */
function removeEmptiedFigures(gone: Gone): void {
  for (const { parent } of gone.outermost()) {
    if (!isElement(parent) || (parent.name !== "figure" && !hasClass(parent, "figure"))) continue;
    const isCaption = (child: TreeElement): boolean =>
      child.name === "figcaption" || hasClass(child, "caption");
    const content = childElements(parent).filter((child) => !isCaption(child));
    if (content.length > 0 && content.every(gone.has)) gone.add(parent);
  }
}

/** Asciidoctor's and Sphinx's notes are no list items. */
function removeLooseNotes({ elements }: Tree, gone: Gone): void {
  const targets = (isGone: boolean): Set<string | undefined> =>
    new Set(
      elements
        .filter((link) => link.name === "a" && gone.has(link) === isGone)
        .flatMap((link) => targetOf(link) ?? []),
    );
  const [lost, kept] = [targets(true), targets(false)];
  for (const note of elements.filter(({ attribs: { id } }) => lost.has(id) && !kept.has(id))) {
    if (footnotePartOf(note) === "note") gone.add(note);
  }
}

/** The notes that stay keep their numbers, since their references are already printed with them. */
function removeFootnotes(tree: Tree, gone: Gone, changes: EditionEdits): void {
  const notes = findFootnotes(tree);
  // Where markup is misnested, a marker's span lands inside the link.
  const isSilenced = (link: TreeElement): boolean =>
    gone.has(link) || (plainText(link, gone.has) === "" && plainText(link) !== "");
  for (const { item, references } of notes) {
    if (references.length > 0 && references.every(isSilenced)) gone.add(item);
  }
  for (const section of new Set(notes.map((note) => note.section))) {
    const items = notes.filter((note) => note.section === section).map(({ item }) => item);
    if (items.every(gone.has)) gone.add(section);
    items.forEach((item, index) => {
      const followsGap = items.slice(Math.max(0, index - 1), index).some(gone.has);
      if (followsGap && !("value" in item.attribs)) changes.set(item, { value: String(index + 1) });
    });
  }
}

/** A title that repeats a heading follows it: to what is left of it, or else to another, of its level if there is one. */
function renewTitle({ elements }: Tree, gone: Gone): Edit[] {
  const title = elements.find(({ name, scanned: written }) => name === "title" && !written.isForeign);
  if (!title || gone.has(title)) return [];
  const headings = elements.filter(({ scanned: written }) => written.kind.isHeading);
  const text = plainText(title);
  const repeated = headings.find((heading) => plainText(heading) === text);
  if (!repeated) return [];
  const kept = [repeated, ...headings].filter((heading) => !gone.has(heading));
  const model = kept.find(({ name }) => name === repeated.name) ?? kept[0];
  const renewed = model ? plainText(model, gone.has) : "";
  const { contentStart: start, contentEnd: end } = title.scanned;
  return renewed === text ? [] : [replacement({ start, end }, escapeHtml(renewed))];
}

/** An entry is a list item that is nothing but a link, whatever its renderer calls the list. */
function removeContentsEntries({ elements }: Tree, gone: Gone): void {
  const [lost, kept] = [new Set<string | undefined>(), new Set<string | undefined>()];
  for (const element of elements) {
    if (element.attribs.id !== undefined) (gone.has(element) ? lost : kept).add(element.attribs.id);
  }
  const goneHeadings = elements.filter((element) => element.scanned.kind.isHeading && gone.has(element));
  for (const parent of new Set(goneHeadings.map((heading) => heading.parent))) {
    // Pandoc and Sphinx give the id to the section that the heading opens.
    const [first] = isElement(parent) ? childElements(parent) : [];
    if (!isElement(parent) || !first?.scanned.kind.isHeading || !gone.has(first)) continue;
    if (childElements(parent).some((child) => child.name === first.name && !gone.has(child))) continue;
    lost.add(parent.attribs.id);
    kept.delete(parent.attribs.id);
  }
  const goneTitles = new Set(goneHeadings.map((heading) => titleOf(plainText(heading))));
  // Backwards, so that an entry's own sub-entries are settled before it.
  for (const link of elements.toReversed()) {
    // A book's contents name the page too, and then the words must agree.
    const quotes = link.name === "a" && goneTitles.has(titleOf(plainText(link)));
    const target = targetOf(link) ?? (quotes ? link.attribs.href?.split("#")[1] : undefined);
    if (target === undefined || !lost.has(target) || kept.has(target)) continue;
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
