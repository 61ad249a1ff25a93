import type { ParentNode } from "domhandler";
import { asLanguageTag } from "../../base/options/options.js";
import type { Warn } from "../../page/draft.js";
import { type Edit, insertion } from "../../page/edits.js";
import { findAttribute, type PageElement } from "../../page/element.js";
import { setAttributes } from "../../page/start-tag.js";
import { isElement, isFrame, isText, type Tree, type TreeElement } from "../../page/tree.js";

/** The versions of passages that are not in the wanted language. A translation makes up for a missing version. */
export function otherLanguages(
  { elements }: Tree,
  wanted: string,
  warn: Warn,
  isTranslated: boolean,
): TreeElement[] {
  const parents = new Set(elements.flatMap((element) => (languageOf(element) && element.parent) || []));
  return [...parents].flatMap(runsIn).flatMap((run) => {
    const languages = [...new Set(run.map(languageOf))];
    const [first] = run;
    if (languages.length < 2 || !first) return [];
    let kept = bestMatches(languages, wanted.toLowerCase());
    if (kept.length === 0) {
      kept = languages.slice(0, 1);
      const message = `there is no "${wanted}" version here (only ${languages.join(", ")}), so the first was kept; add one`;
      if (!isTranslated) warn("missing-language", first.scanned.start, () => message);
    }
    const removed = run.filter((element) => !kept.includes(languageOf(element)));
    const surplus = firstSurplus(removed, run.length - removed.length);
    if (surplus) {
      const message = `this "${languageOf(surplus)}" passage was removed, but may have no "${kept.join(", ")}" version; add one, or set it apart`;
      warn("missing-language", surplus.scanned.start, () => message);
    }
    return removed;
  });
}

/** The first element of a language that has more versions in a run than were kept. */
function firstSurplus(removed: readonly TreeElement[], keptCount: number): TreeElement | undefined {
  const counts = new Map<string, number>();
  return removed.find((element) => {
    const count = (counts.get(languageOf(element)) ?? 0) + 1;
    counts.set(languageOf(element), count);
    return count > keptCount;
  });
}

/** `fr` takes `fr-CA` too, and `fr-CA` falls back to plain `fr`: https://www.rfc-editor.org/rfc/rfc4647#section-3 */
export function bestMatches(languages: readonly string[], wanted: string): string[] {
  const narrower = languages.filter((language) => `${language}-`.startsWith(`${wanted}-`));
  return narrower.length > 0 ? narrower : languages.filter((language) => wanted.startsWith(`${language}-`));
}

export function ownLanguageOf({ attribs }: TreeElement): string | undefined {
  return (attribs.lang ?? attribs["xml:lang"])?.trim() || undefined;
}

/** The language of which the element is a version, or "". On code, `lang` may name the programming language. */
function languageOf(element: TreeElement): string {
  const own = ownLanguageOf(element);
  const isCode = element.name === "pre" || element.name === "code";
  return !own || isCode || isFrame(element) || element.scanned.isSkipped
    ? ""
    : asLanguageTag(own.toLowerCase());
}

/** Siblings with a language that nothing but white space and comments separates. */
function runsIn(parent: ParentNode): TreeElement[][] {
  const runs: TreeElement[][] = [[]];
  for (const node of parent.children) {
    if (isElement(node) && languageOf(node)) runs.at(-1)?.push(node);
    else if (!isText(node) || /\S/.test(node.data)) runs.push([]);
  }
  return runs;
}

export function setLanguage(html: PageElement | undefined, source: string, language: string): Edit[] {
  const values = { lang: language, ...(html && findAttribute(html, "xml:lang") && { "xml:lang": language }) };
  if (html) return setAttributes(source, html, values);
  // A page that omits `<html>` gets one. A fragment, which has no doctype, does not.
  const doctype = /^\s*<!doctype[^>]*>/i.exec(source)?.[0];
  return doctype === undefined ? [] : [insertion(doctype.length, `<html lang="${language}">`)];
}
