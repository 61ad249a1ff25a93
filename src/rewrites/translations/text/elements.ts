import type { AnyNode } from "domhandler";
import { footnotePartOf } from "../../../page/footnotes.js";
import { plainText } from "../../../page/plain-text.js";
import { isElement, isFrame, isText, lineage, type TreeElement } from "../../../page/tree.js";
import { LEGEND_ATTRIBUTE } from "../../../styling/tags/tag.js";
import { TOC_ATTRIBUTE } from "../../layout/toc.js";
import { serves } from "../language-codes.js";

const FORMULA_CLASS = /(?:^|\s)(?:math|arithmatex|stemblock|katex|MathJax|mermaid)(?:\s|$)/;
/** An icon font's element holds the icon's name. */
const ICON_CLASS = /(?:^|\s)material-(?:icons|symbols)/;
const ORNAMENT_CLASS =
  /(?:^|\s)(?:headerlink|header-anchor|hash-link|anchor-section|anchorjs-link|\S*sec(?:tion-number|no|tnum))(?:\s|$)/;
const MORE_THAN_A_LETTER = /\p{L}{2}|\p{Lo}/u;
const CODE_LIKE = new Set(["tt", "var", "mjx-container", "rt", "rp"]);
/** Not blocks to HTML, but their text is no part of the sentence around them. */
const APART = new Set([
  "title",
  "select",
  "optgroup",
  "option",
  "datalist",
  "template",
  "noscript",
  "video",
  "audio",
  "object",
  "canvas",
]);

export function hasWords(text: string): boolean {
  // The e of 1e-5 is no word.
  return /\p{L}/u.test(text.replace(/(?<=\d)e(?=[-+−]?\d)/gi, ""));
}

export function startsOwnText({ name, scanned: written }: TreeElement): boolean {
  return written.kind.isBlock || (APART.has(name) && !written.isForeign);
}

export function ownLanguageOf({ attribs }: TreeElement): string | undefined {
  return (attribs.lang ?? attribs["xml:lang"])?.trim() || undefined;
}

/** The language that an element has from within the page, as opposed to the page's own. */
export function partLanguageOf(element: TreeElement | undefined): string | undefined {
  const line = element ? lineage(element).filter((above) => !isFrame(above)) : [];
  return line.map(ownLanguageOf).find(Boolean);
}

export function isInLegend(element: TreeElement | undefined): boolean {
  return element !== undefined && lineage(element).some(({ attribs }) => LEGEND_ATTRIBUTE in attribs);
}

/** Code, a formula, a picture, or contents that are made anew afterwards. Nothing inside is translated. */
export function isSealed({ name, attribs, scanned: written }: TreeElement): boolean {
  return (
    written.kind.isVerbatim ||
    CODE_LIKE.has(name) ||
    FORMULA_CLASS.test(attribs.class ?? "") ||
    TOC_ATTRIBUTE in attribs ||
    attribs.id === "rmd-source-code"
  );
}

/** Whether its text is marked `translate="no"`, or is in the wanted language already. */
export function isExempt(element: TreeElement, language: string): boolean {
  const own = partLanguageOf(element);
  if (own !== undefined && serves(own, language)) return true;
  // On the whole page, the mark only turns away a browser's offer to translate.
  const choices = lineage(element).map((above) => (isFrame(above) ? undefined : choiceOf(above)));
  return choices.find((choice) => choice !== undefined) === "no";
}

function choiceOf({ attribs }: TreeElement): string | undefined {
  return (
    attribs.translate?.toLowerCase() ??
    (/(?:^|\s)notranslate(?:\s|$)/.test(attribs.class ?? "") ? "no" : undefined)
  );
}

/** A permalink, a footnote's mark, a section's number or an icon: beside the sentence, not part of it. */
export function isOrnament(element: TreeElement): boolean {
  const classes = element.attribs.class ?? "";
  if (ICON_CLASS.test(classes)) return true;
  if (isEntryNumber(element)) return true;
  const part = footnotePartOf(element);
  const isNamedSo = part === "mark" || part === "backlink" || ORNAMENT_CLASS.test(classes);
  // Sphinx and others also put such links around a whole heading.
  return isNamedSo && !MORE_THAN_A_LETTER.test(plainText(element));
}

/** bookdown's contents give a section's number no class. */
function isEntryNumber(element: TreeElement): boolean {
  const { name, parent, prev } = element;
  const startsLink = isElement(parent) && parent.name === "a" && (!prev || isTrimming(prev));
  return (
    name === "b" &&
    startsLink &&
    /^[\dA-Z](?:[\d.]*\d)?$/.test(plainText(element)) &&
    lineage(element)[2]?.name === "li"
  );
}

/** Whether a translator need not place it, where it stands before or after all the words. */
export function isTrimming(node: AnyNode): boolean {
  if (!isElement(node)) return isText(node) && node.data.trim() === "";
  if (isOrnament(node) || node.name === "svg" || node.scanned.kind.isHidden) return true;
  if (node.name === "img") return !node.attribs.alt;
  if (node.name === "a" && /^[¶#§🔗]$/u.test(plainText(node))) return true;
  return node.children.every(isTrimming);
}
