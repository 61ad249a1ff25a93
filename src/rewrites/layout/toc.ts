import GithubSlugger from "github-slugger";
import { type Edit, insertion } from "../../page/edits.js";
import { hasClass, wordsOf } from "../../page/element.js";
import { footnotePartOf } from "../../page/footnotes.js";
import { TOC_ATTRIBUTE } from "../../page/marked-elements.js";
import { plainText } from "../../page/plain-text.js";
import { HEADING, select } from "../../page/select.js";
import { setAttributes } from "../../page/start-tag.js";
import { escapeHtml } from "../../page/text.js";
import {
  isElement,
  isFrame,
  lineage,
  parentOf,
  type Tree,
  type TreeElement,
  withAttribute,
} from "../../page/tree.js";

const LEVELS = 3;
const CONTENT_HEADING = `${HEADING}:not(:is(nav, aside, template, table, footer) *)`;
const UNLISTED_CLASSES = ["title", "subtitle", "author", "date", "unlisted"];
const AUTHORS_TOC = `:is(#TOC, [role=doc-toc]):not([${TOC_ATTRIBUTE}])`;

interface Entry {
  level: number;
  link: string;
}

/** A table of contents of the top three heading levels, unless the page has one of its own. */
export function tableOfContents(tree: Tree, source: string): Edit[] {
  const listed = select(tree, CONTENT_HEADING).filter(
    (heading) => !hasClass(heading.scanned, ...UNLISTED_CLASSES),
  );
  const top = listed.reduce((least, heading) => Math.min(least, levelOf(heading)), Infinity);
  if (listed.length === 0 || select(tree, AUTHORS_TOC).length > 0) return [];

  const edits: Edit[] = [];
  const freeId = createIdMaker(tree);
  const madeEarlier = idsMadeForToc(tree);
  const made: string[] = [];
  const entries = listed
    .filter((heading) => levelOf(heading) < top + LEVELS)
    .map((heading): Entry => {
      const text = plainText(heading, isPermalinkOrFootnote).replace(/\s+/g, " ");
      const own = anchorOf(heading);
      const id = own ?? freeId(text);
      if (own === undefined) edits.push(...setAttributes(source, heading.scanned, { id }));
      if (own === undefined || madeEarlier.has(own)) made.push(id);
      return { level: levelOf(heading), link: `<a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>` };
    });
  // `highlight-skip` keeps a later run from reading the copied headings for markers.
  const nav = `<nav id="TOC" role="doc-toc" class="highlight-skip" ${TOC_ATTRIBUTE}="${escapeHtml(made.join(" "))}">${nestedList(entries)}</nav>`;
  return [...edits, insertion(placeFor(tree), nav)];
}

/** The ids that an earlier run gave to headings. */
export function idsMadeForToc(tree: Tree): Set<string> {
  return new Set(
    withAttribute(tree, TOC_ATTRIBUTE).flatMap(({ scanned }) => wordsOf(scanned, TOC_ATTRIBUTE)),
  );
}

/** After the title block, as Pandoc or R Markdown writes it, or else before the page's first element. */
function placeFor({ elements }: Tree): number {
  const isTitleBlock = ({ attribs: { id }, children }: TreeElement): boolean =>
    id === "title-block-header" ||
    (id === "header" && children.some((child) => isElement(child) && child.name === "h1"));
  const isContent = (element: TreeElement): boolean =>
    !isFrame(element) &&
    !element.scanned.kind.isMetadata &&
    !(TOC_ATTRIBUTE in element.attribs) &&
    lineage(element.parent).every(isFrame);
  return elements.find(isTitleBlock)?.scanned.end ?? elements.find(isContent)?.scanned.start ?? 0;
}

/** A heading's id, or that of the section it opens, where Pandoc and Sphinx put it. */
export function anchorOf(heading: TreeElement): string | undefined {
  const parent = parentOf(heading);
  const opensSection =
    parent?.children.find(isElement) === heading &&
    (parent.name === "section" || hasClass(parent.scanned, "section"));
  return heading.attribs.id || (opensSection && parent.attribs.id) || undefined;
}

/** Makes ids from words, each unlike the page's own and those made before. */
export function createIdMaker({ elements }: Tree): (text: string) => string {
  const taken = new Set(elements.map(({ attribs }) => attribs.id));
  const slugger = new GithubSlugger();
  return (text) => {
    let id: string;
    do id = slugger.slug(text) || slugger.slug("section");
    while (taken.has(id));
    return id;
  };
}

function levelOf({ name }: TreeElement): number {
  return Number(name.slice(1));
}

function isPermalinkOrFootnote(element: TreeElement): boolean {
  return (
    /headerlink|anchor/.test(element.attribs.class ?? "") || footnotePartOf(element.scanned) !== undefined
  );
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
