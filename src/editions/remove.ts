import { type Edit, removal, replacement } from "../page/edits.js";
import { findFootnotes } from "../page/footnotes.js";
import { targetOf } from "../page/links.js";
import { plainText } from "../page/plain-text.js";
import { setAttributes } from "../page/start-tag.js";
import { escapeHtml } from "../page/text.js";
import { childElements, isElement, lineage, type Tree, type TreeElement } from "../page/tree.js";

/** Where R Markdown's `code_download` and Quarto's `code-tools` keep a copy of the whole source. */
const EMBEDDED_SOURCES = new Set(["rmd-source-code", "quarto-embedded-source-code-modal"]);

const isList = ({ name }: TreeElement): boolean => name === "ul" || name === "ol";

/** Removes elements, and what would give them away: footnotes, contents entries, the title and an embedded source. */
export function removeElements(elements: readonly TreeElement[], tree: Tree, source: string): Edit[] {
  if (elements.length === 0) return [];
  const gone = new Gone(elements);
  const renumbering = removeFootnotes(tree, gone, source);
  removeContentsEntries(tree, gone);
  for (const element of tree.elements) if (EMBEDDED_SOURCES.has(element.attribs.id ?? "")) gone.add(element);
  return gone
    .outermost()
    .map(({ written }) => removal(written))
    .concat(renumbering, renewTitle(tree, gone));
}

class Gone {
  private readonly roots: Set<TreeElement>;

  constructor(elements: readonly TreeElement[]) {
    this.roots = new Set(elements);
  }

  add(element: TreeElement): void {
    this.roots.add(element);
  }

  readonly has = (element: TreeElement): boolean => lineage(element).some((above) => this.roots.has(above));

  outermost(): TreeElement[] {
    return [...this.roots].filter(({ parent }) => !isElement(parent) || !this.has(parent));
  }
}

/** The notes that stay keep their numbers, since their references are already printed with them. */
function removeFootnotes(tree: Tree, gone: Gone, source: string): Edit[] {
  const notes = findFootnotes(tree);
  for (const { item, references } of notes) {
    if (references.length > 0 && references.every(gone.has)) gone.add(item);
  }
  return [...new Set(notes.map(({ section }) => section))].flatMap((section) => {
    const items = notes.filter((note) => note.section === section).map(({ item }) => item);
    if (items.every(gone.has)) gone.add(section);
    return items.flatMap((item, index) => {
      const followsGap = !gone.has(item) && items.slice(Math.max(0, index - 1), index).some(gone.has);
      return followsGap && !("value" in item.attribs)
        ? setAttributes(source, item.written, { value: String(index + 1) })
        : [];
    });
  });
}

/** A title that repeats a heading follows it: to what is left of it, or else to the next of its level. */
function renewTitle({ elements }: Tree, gone: Gone): Edit[] {
  const title = elements.find(({ name, written }) => name === "title" && !written.isForeign);
  if (!title || gone.has(title)) return [];
  const headings = elements.filter(({ written }) => written.kind.isHeading);
  const text = plainText(title);
  const repeated = headings.find((heading) => plainText(heading) === text);
  const model =
    repeated &&
    [repeated, ...headings].find((heading) => heading.name === repeated.name && !gone.has(heading));
  const renewed = model ? plainText(model, gone.has) : text;
  const { contentStart: start, contentEnd: end } = title.written;
  return renewed === text ? [] : [replacement({ start, end }, escapeHtml(renewed))];
}

/** An entry is a list item that is nothing but a link, whatever its renderer calls the list. */
function removeContentsEntries({ elements }: Tree, gone: Gone): void {
  const [lost, kept] = [new Set<string | undefined>(), new Set<string | undefined>()];
  for (const element of elements) {
    if (element.attribs.id !== undefined) (gone.has(element) ? lost : kept).add(element.attribs.id);
  }
  const goneHeadings = elements.filter((element) => element.written.kind.isHeading && gone.has(element));
  for (const parent of new Set(goneHeadings.map((heading) => heading.parent))) {
    // Pandoc and Sphinx give the id to the section that the heading opens.
    const [first] = isElement(parent) ? childElements(parent) : [];
    if (!isElement(parent) || !first?.written.kind.isHeading || !gone.has(first)) continue;
    if (childElements(parent).some((child) => child.name === first.name && !gone.has(child))) continue;
    lost.add(parent.attribs.id);
    kept.delete(parent.attribs.id);
  }
  // Backwards, so that an entry's own sub-entries are settled before it.
  for (const link of elements.toReversed()) {
    const target = targetOf(link);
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
