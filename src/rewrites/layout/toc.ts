import GithubSlugger from "github-slugger";
import { type Edit, insertion } from "../../page/edits.js";
import { wordsOf } from "../../page/element.js";
import { footnotePartOf } from "../../page/footnotes.js";
import { plainText } from "../../page/plain-text.js";
import { setAttributes } from "../../page/start-tag.js";
import { escapeHtml } from "../../page/text.js";
import { isElement, isFrame, lineage, type Tree, type TreeElement } from "../../page/tree.js";

/** On our contents. It lists the ids that were made for them, so that `--fresh` can take those back. */
export const TOC_ATTRIBUTE = "data-hh-toc";

const LEVELS = 3;
const NOT_CONTENT = new Set(["nav", "aside", "template", "table", "footer"]);

interface Entry {
  level: number;
  link: string;
}

/** A table of contents of the top three heading levels, unless the page has one of its own. */
export function tableOfContents({ elements }: Tree, source: string): Edit[] {
  const isOwnToc = ({ attribs }: TreeElement): boolean =>
    !(TOC_ATTRIBUTE in attribs) && (attribs.id === "TOC" || attribs.role === "doc-toc");
  const listed = elements.filter(isListed);
  const top = listed.reduce((least, heading) => Math.min(least, levelOf(heading)), Infinity);
  if (listed.length === 0 || elements.some(isOwnToc)) return [];

  const edits: Edit[] = [];
  const freeId = createIdMaker(elements);
  const madeEarlier = new Set(elements.flatMap(({ scanned: written }) => wordsOf(written, TOC_ATTRIBUTE)));
  const made: string[] = [];
  const entries = listed
    .filter((heading) => levelOf(heading) < top + LEVELS)
    .map((heading): Entry => {
      const text = plainText(heading, isOrnament).replace(/\s+/g, " ");
      const own = anchorOf(heading);
      const id = own ?? freeId(text);
      if (own === undefined) edits.push(...setAttributes(source, heading.scanned, { id }));
      if (own === undefined || madeEarlier.has(own)) made.push(id);
      return { level: levelOf(heading), link: `<a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>` };
    });
  // Skipped, so that a later run does not read the copied headings for markers.
  const nav = `<nav id="TOC" role="doc-toc" class="highlight-skip" ${TOC_ATTRIBUTE}="${escapeHtml(made.join(" "))}">${nestedList(entries)}</nav>`;
  return [...edits, insertion(placeFor(elements), nav)];
}

/** After the title block, as Pandoc or R Markdown writes it, or else before the page's first element. */
function placeFor(elements: readonly TreeElement[]): number {
  const isTitleBlock = ({ attribs: { id }, children }: TreeElement): boolean =>
    id === "title-block-header" ||
    (id === "header" && children.some((child) => isElement(child) && child.name === "h1"));
  const isContent = (element: TreeElement): boolean =>
    !isFrame(element) &&
    !element.scanned.kind.isMetadata &&
    !(TOC_ATTRIBUTE in element.attribs) &&
    lineage(element).slice(1).every(isFrame);
  return elements.find(isTitleBlock)?.scanned.end ?? elements.find(isContent)?.scanned.start ?? 0;
}

/** A heading's id, or that of the section it opens, where Pandoc and Sphinx put it. */
export function anchorOf(heading: TreeElement): string | undefined {
  const { parent } = heading;
  const opensSection =
    isElement(parent) &&
    (parent.name === "section" || wordsOf(parent.scanned, "class").includes("section")) &&
    parent.children.find(isElement) === heading;
  return heading.attribs.id || (opensSection && parent.attribs.id) || undefined;
}

/** Makes ids from words, each unlike the page's own and those made before. */
export function createIdMaker(elements: readonly TreeElement[]): (text: string) => string {
  const taken = new Set(elements.map(({ attribs }) => attribs.id));
  const slugger = new GithubSlugger();
  return (text) => {
    let id: string;
    do id = slugger.slug(text) || slugger.slug("section");
    while (taken.has(id));
    return id;
  };
}

function isListed(element: TreeElement): boolean {
  if (!element.scanned.kind.isHeading) return false;
  const isTitle = wordsOf(element.scanned, "class").some((name) =>
    /^(?:title|subtitle|author|date|unlisted)$/.test(name),
  );
  return !isTitle && !lineage(element).some(({ name }) => NOT_CONTENT.has(name));
}

function levelOf({ name }: TreeElement): number {
  return Number(name.slice(1));
}

/** Permalinks and footnote marks. */
function isOrnament(element: TreeElement): boolean {
  return /headerlink|anchor/.test(element.attribs.class ?? "") || footnotePartOf(element) !== undefined;
}

function nestedList(entries: readonly Entry[]): string {
  const open: number[] = [];
  let html = "";
  for (const { level, link } of entries) {
    for (; level <= (open.at(-2) ?? 0); open.pop()) html += "</li></ul>";
    const isDeeper = level > (open.at(-1) ?? 0);
    if (!isDeeper) open.pop();
    open.push(level);
    html += `${isDeeper ? "<ul>" : "</li>"}<li>${link}`;
  }
  return html + "</li></ul>".repeat(open.length);
}
