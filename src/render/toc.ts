import GithubSlugger from "github-slugger";
import { type Edit, insertion } from "../page/edits.js";
import { wordsOf } from "../page/element.js";
import { plainText } from "../page/plain-text.js";
import { setAttributes } from "../page/start-tag.js";
import { escapeHtml } from "../page/text.js";
import { childElements, isElement, lineage, type Tree, type TreeElement } from "../page/tree.js";

export const TOC_ATTRIBUTE = "data-hh-toc";

const LEVELS = 3;
const NOT_CONTENT = new Set(["nav", "aside", "template", "table", "footer"]);

interface Entry {
  level: number;
  link: string;
}

/** A table of contents of the top three heading levels, unless the page has one of its own. */
export function tableOfContents({ root, elements }: Tree, source: string): Edit[] {
  const isOwnToc = ({ attribs }: TreeElement): boolean =>
    !(TOC_ATTRIBUTE in attribs) && (attribs.id === "TOC" || attribs.role === "doc-toc");
  const listed = elements.filter(isListed);
  const top = listed.reduce((least, heading) => Math.min(least, levelOf(heading)), Infinity);
  if (listed.length === 0 || elements.some(isOwnToc)) return [];

  const edits: Edit[] = [];
  const ids = new Set(elements.map(({ attribs }) => attribs.id));
  const slugger = new GithubSlugger();
  const idOf = (heading: TreeElement, text: string): string => {
    const section =
      isElement(heading.parent) && heading.parent.children.find(isElement) === heading
        ? heading.parent
        : undefined;
    const isSection =
      section && (section.name === "section" || wordsOf(section.written, "class").includes("section"));
    let id = heading.attribs.id || (isSection ? section.attribs.id : undefined);
    if (id) return id;
    do id = slugger.slug(text) || slugger.slug("section");
    while (ids.has(id));
    edits.push(...setAttributes(source, heading.written, { id }));
    return id;
  };
  const entries = listed
    .filter((heading) => levelOf(heading) < top + LEVELS)
    .map((heading): Entry => {
      const text = plainText(heading, isOrnament).replace(/\s+/g, " ");
      return {
        level: levelOf(heading),
        link: `<a href="#${escapeHtml(idOf(heading, text))}">${escapeHtml(text)}</a>`,
      };
    });

  const body = elements.find(({ name }) => name === "body");
  const content = childElements(body ?? root).find(
    ({ attribs, written }) => !written.kind.isMetadata && !(TOC_ATTRIBUTE in attribs),
  );
  const start =
    body || content?.name !== "html"
      ? content
      : childElements(content).find(({ name, attribs }) => name !== "head" && !(TOC_ATTRIBUTE in attribs));
  const offset = start?.attribs.id === "title-block-header" ? start.written.end : (start?.written.start ?? 0);
  // Skipped, so that a later run does not read the copied headings for markers.
  const nav = `<nav id="TOC" role="doc-toc" class="highlight-skip" ${TOC_ATTRIBUTE}="">${nestedList(entries)}</nav>`;
  return [...edits, insertion(offset, nav)];
}

function isListed(element: TreeElement): boolean {
  if (!element.written.kind.isHeading) return false;
  const isTitle = wordsOf(element.written, "class").some((name) =>
    /^(?:title|subtitle|author|date|unlisted)$/.test(name),
  );
  return !isTitle && !lineage(element).some(({ name }) => NOT_CONTENT.has(name));
}

function levelOf({ name }: TreeElement): number {
  return Number(name.slice(1));
}

/** Permalinks and footnote marks. */
function isOrnament({ attribs }: TreeElement): boolean {
  return /headerlink|anchor|footnote/.test(attribs.class ?? "");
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
