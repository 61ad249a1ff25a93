import type { AnyNode } from "domhandler";
import { excerpt } from "../../base/diagnostics.js";
import type { Warn } from "../../page/draft.js";
import { wordsOf } from "../../page/element.js";
import type { Gone } from "../../page/gone.js";
import { plainText } from "../../page/plain-text.js";
import { isElement, isText, lineage, parentOf, type Tree, type TreeElement, walk } from "../../page/tree.js";
import { isChunkResult, isPrintedText } from "./chunk-results.js";

/** What a page has around its sections. */
const FURNITURE = /^(?:nav|footer|button)$/;
const FURNITURE_CLASS = /^(?:footnotes?|footer|anchor-link|headerlink|anchor-section)$/;
/** Elements that show something without any text. */
const PICTURE = /^(?:img|svg|video|audio|iframe|embed|object|canvas)$/;
/** A heading's section ends with the nearest of these. */
const SECTIONING = /^(?:section|article|aside|nav|main|body|blockquote|details|dialog|figure|li|dd|td|th)$/;
/** R Markdown and Pandoc set the parts of a title block as headings with these classes. */
const TITLE_CLASS = /^(?:title|subtitle|author|date)$/;
const NOTEBOOK_CELL = /^(?:jp-Cell|cell)$/;

const hasClassLike = ({ scanned }: TreeElement, pattern: RegExp): boolean =>
  wordsOf(scanned, "class").some((name) => pattern.test(name));
const levelOf = ({ name, scanned }: TreeElement): number =>
  scanned.kind.isHeading ? Number(name[1]) : Infinity;

/**
 * Warns where a dropped heading leaves its section, or a dropped chunk its result.
 * `suspects` has the dropped elements that may stand for more than themselves, each with the tag that dropped it.
 */
export function warnOfLeftovers(
  tree: Tree,
  suspects: ReadonlyMap<TreeElement, string | undefined>,
  gone: Gone,
  warn: Warn,
): void {
  for (const [part, tag] of suspects) {
    if (gone.has(parentOf(part))) continue;
    const message = describeSection(tree, part, tag, gone) ?? describeResult(part, tag, gone);
    if (message !== undefined) warn("edition-leak", part.scanned.start, () => message);
  }
}

function describeSection(
  tree: Tree,
  part: TreeElement,
  tag: string | undefined,
  gone: Gone,
): string | undefined {
  const heading = headingOf(part, gone);
  if (!heading || isTitle(tree, heading, gone) || !keepsSection(heading, part, gone)) return undefined;
  const fault = `the heading "${excerpt(plainText(heading, isFurniture))}" is dropped, but its section stays in the edition`;
  if (lineage(part).some((element) => hasClassLike(element, NOTEBOOK_CELL))) {
    const name = /^\.(?:cell)?tag_(.+)/.exec(tag ?? "")?.[1];
    const remedy = name ? `the tag "${name}"` : 'a tag such as "answer", and use --drop .celltag_answer';
    return `${fault}; give each cell of the section ${remedy}`;
  }
  const alone = part === heading ? `; for the heading alone, use --drop "${heading.name}${tag ?? ""}"` : "";
  // Pandoc's HTML loses a div whose heading has the same class.
  const first = tag?.startsWith(".") ? `take ${tag} off the heading, and ` : "";
  return `${fault}; ${first}${howToWrap("heading and section", tag)}${alone}`;
}

function describeResult(part: TreeElement, tag: string | undefined, gone: Gone): string | undefined {
  const code = part.name === "pre" ? part : soleCodeIn(part);
  if (!code || isPrintedText(code)) return undefined;
  // Pandoc and Quarto wrap highlighted code in divs.
  let block = part;
  for (let box = parentOf(block); box?.name === "div" && soleCodeIn(box); box = parentOf(box)) {
    block = box;
  }
  for (let node = block.next; node; node = node.next) {
    if (isText(node) && node.data.trim() === "") continue;
    if (isElement(node) && node.scanned.kind.isHidden) continue;
    if (!isElement(node) || !isChunkResult(node)) return undefined;
    if (gone.has(node) || (contentOf(node, gone).length === 0 && contentOf(node).length > 0)) continue;
    const fault = `the code "${excerpt(plainText(code).replace(/\s+/g, " "))}" is dropped, but its result stays in the edition`;
    const alone = part === code ? `; for the code alone, use --drop "pre${tag ?? ""}"` : "";
    return `${fault}; ${howToWrap("the whole chunk", tag)}${alone}`;
  }
  return undefined;
}

/** The advice is always a class: Pandoc's HTML loses a div whose heading has the same id. */
function howToWrap(what: string, tag: string | undefined): string {
  const name = tag?.startsWith(".") ? tag.slice(1) : "left-out";
  const wrap = `put ${what} between the lines "::: {.${name}}" and ":::", or in <div class="${name}">`;
  return tag === `.${name}` ? wrap : `${wrap}, and use --drop .${name}`;
}

/** The heading that is the part, has lost all its words to it, or ends it where the part is a notebook's cell. */
function headingOf(part: TreeElement, gone: Gone): TreeElement | undefined {
  const around = lineage(part).find(({ scanned }) => scanned.kind.isHeading);
  if (around) return around === part || contentOf(around, gone).length === 0 ? around : undefined;
  if (!lineage(part).some((element) => hasClassLike(element, NOTEBOOK_CELL))) return undefined;
  return lineage(contentOf(part).at(-1)?.parent).find(({ scanned }) => scanned.kind.isHeading);
}

/** A title heads the whole page, which nobody means to drop. */
function isTitle({ elements }: Tree, heading: TreeElement, gone: Gone): boolean {
  if (hasClassLike(heading, TITLE_CLASS)) return !lineage(heading).some(({ name }) => name === "section");
  if (heading.name !== "h1") return false;
  const isOnly = !elements.some((other) => other.name === "h1" && other !== heading);
  const opensPage = lineage(heading).every((element) => !hasContentBefore(element));
  return isOnly && opensPage && elements.some((other) => other.scanned.kind.isHeading && !gone.has(other));
}

function hasContentBefore(element: TreeElement): boolean {
  for (let node = element.prev; node; node = node.prev) if (contentOf(node).length > 0) return true;
  return false;
}

/** Whether anything stays between a heading and the next one of its rank. */
function keepsSection(heading: TreeElement, part: TreeElement, gone: Gone): boolean {
  // The section lies beside the heading, or beside the wrappers that the heading ends.
  for (const inner of lineage(heading)) {
    if (inner !== part && (SECTIONING.test(inner.name) || hasClassLike(inner, /^section$/))) return false;
    let hasSection = false;
    for (let node = inner.next; node; node = node.next) {
      for (const piece of contentOf(node)) {
        const holders = lineage(isElement(piece) ? piece : piece.parent);
        if (holders.some((holder) => levelOf(holder) <= levelOf(heading))) return false;
        if (!gone.has(holders[0])) return true;
        hasSection = true;
      }
    }
    if (hasSection) return false;
  }
  return false;
}

function isFurniture(element: TreeElement): boolean {
  return FURNITURE.test(element.name) || hasClassLike(element, FURNITURE_CLASS);
}

/** The texts and pictures that a node shows. With `gone`, only those that stay. */
function contentOf(root: AnyNode, gone?: Gone): AnyNode[] {
  const pieces: AnyNode[] = [];
  const enter = (node: AnyNode): boolean => {
    if (isText(node) && node.data.trim() !== "") pieces.push(node);
    if (!isElement(node) || node.name === "head" || node.scanned.kind.isHidden) return false;
    if (isFurniture(node) || gone?.has(node)) return false;
    if (!PICTURE.test(node.name) && !hasClassLike(node, /^html-widget$/)) return true;
    pieces.push(node);
    return false;
  };
  if (enter(root) && isElement(root)) walk(root, enter);
  return pieces;
}

/** The `<pre>` that is all the content of a highlighter's wrapper. */
function soleCodeIn(box: TreeElement): TreeElement | undefined {
  if (!hasClassLike(box, /code|highlight/i)) return undefined;
  const blocks = new Set(
    contentOf(box).map(({ parent }) => lineage(parent).find(({ name }) => name === "pre")),
  );
  return blocks.size === 1 ? [...blocks][0] : undefined;
}
