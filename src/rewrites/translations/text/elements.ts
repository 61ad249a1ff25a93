import type { AnyNode } from "domhandler";
import { footnotePartOf } from "../../../page/footnotes.js";
import { TOC_ATTRIBUTE } from "../../../page/marked-elements.js";
import { plainText } from "../../../page/plain-text.js";
import { isElement, isFrame, isText, lineage, type TreeElement } from "../../../page/tree.js";
import { LEGEND_ATTRIBUTE } from "../../../styling/tags/tag.js";
import { ownLanguageOf } from "../../editions/language.js";
import { serves } from "../language-codes.js";

const FORMULA_CLASS = /(?:^|\s)(?:math|arithmatex|stemblock|katex|MathJax|mermaid)(?:\s|$)/;
/** An icon font's element holds the icon's name. */
const ICON_CLASS = /(?:^|\s)material-(?:icons|symbols)/;
const ORNAMENT_CLASS =
  /(?:^|\s)(?:headerlink|header-anchor|hash-link|anchor-section|anchorjs-link|\S*sec(?:tion-number|no|tnum))(?:\s|$)/;
const MORE_THAN_A_LETTER = /\p{L}{2}|\p{Lo}/u;
const CODE_LIKE = new Set(["tt", "var", "mjx-container", "rt", "rp"]);
/** These elements are not blocks, but their text is no part of the sentence around them. */
const APART = new Set(
  "title select optgroup option datalist template noscript video audio object canvas".split(" "),
);

export function hasWords(text: string): boolean {
  // The e of 1e-5 is no word.
  return /\p{L}/u.test(text.replace(/(?<=\d)e(?=[-+−]?\d)/gi, ""));
}

export function startsOwnText({ name, scanned }: TreeElement): boolean {
  return scanned.kind.isBlock || (APART.has(name) && !scanned.isForeign);
}

/** The language that an element has from itself or an ancestor, apart from the language of the whole page. */
export function partLanguageOf(element: TreeElement | undefined): string | undefined {
  const line = lineage(element).filter((above) => !isFrame(above));
  return line.map(ownLanguageOf).find(Boolean);
}

export function isInLegend(element: TreeElement | undefined): boolean {
  return lineage(element).some(({ attribs }) => LEGEND_ATTRIBUTE in attribs);
}

/** Code, a formula, a picture, or our table of contents, which is made anew later. Nothing inside is translated. */
export function isSealed({ name, attribs, scanned }: TreeElement): boolean {
  return (
    scanned.kind.isVerbatim ||
    CODE_LIKE.has(name) ||
    FORMULA_CLASS.test(attribs.class ?? "") ||
    TOC_ATTRIBUTE in attribs ||
    attribs.id === "rmd-source-code"
  );
}

/**
 * Whether an element is in the wanted language already, or is marked `translate="no"`.
 * https://html.spec.whatwg.org/multipage/dom.html#the-translate-attribute
 */
export function isExempt(element: TreeElement, language: string): boolean {
  const own = partLanguageOf(element);
  if (own !== undefined && serves(own, language)) return true;
  // On `<html>` or `<body>`, the mark is only meant to stop a browser's offer to translate.
  const choices = lineage(element).map((above) => (isFrame(above) ? undefined : choiceOf(above)));
  return choices.find((choice) => choice !== undefined) === "no";
}

function choiceOf({ attribs: { translate, class: classes = "" } }: TreeElement): string | undefined {
  return translate?.toLowerCase() ?? (/(?:^|\s)notranslate(?:\s|$)/.test(classes) ? "no" : undefined);
}

/** A permalink, a footnote's mark, a section's number or an icon: beside the sentence, not part of it. */
export function isOrnament(element: TreeElement): boolean {
  const classes = element.attribs.class ?? "";
  if (ICON_CLASS.test(classes) || isEntryNumber(element)) return true;
  const part = footnotePartOf(element.scanned);
  const isNamedSo = part === "mark" || part === "backlink" || ORNAMENT_CLASS.test(classes);
  // Sphinx and others also put such links around a whole heading.
  return isNamedSo && !MORE_THAN_A_LETTER.test(plainText(element));
}

/** In bookdown's contents, a section's number is a `<b>` without a class, at the start of a list item's link. */
function isEntryNumber(element: TreeElement): boolean {
  if (element.name !== "b") return false;
  const [link, item] = lineage(element.parent);
  const startsEntry =
    link?.name === "a" && item?.name === "li" && (!element.prev || isTrimming(element.prev));
  return startsEntry && /^[\dA-Z](?:[\d.]*\d)?$/.test(plainText(element));
}

/** White space, an ornament or a decoration. Before or after all the words of a text, it gets no placeholder. */
export function isTrimming(node: AnyNode): boolean {
  if (!isElement(node)) return isText(node) && node.data.trim() === "";
  if (isOrnament(node) || node.name === "svg" || node.scanned.kind.isHidden) return true;
  if (node.name === "img") return !node.attribs.alt;
  if (node.name === "a" && /^[¶#§🔗]$/u.test(plainText(node))) return true;
  return node.children.every(isTrimming);
}
