import type { ParentNode } from "domhandler";
import { asLanguageTag } from "../../base/options/options.js";
import type { Warn } from "../../page/draft.js";
import { type Edit, insertion } from "../../page/edits.js";
import { setAttributes } from "../../page/start-tag.js";
import { isElement, isText, type Tree, type TreeElement } from "../../page/tree.js";

/** The elements that are versions of something in a language other than the wanted one. A translation makes up for a missing version. */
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

/** `fr` takes `fr-CA` too, and `fr-CA` falls back to plain `fr`. */
export function bestMatches(languages: readonly string[], wanted: string): string[] {
  const narrower = languages.filter((language) => `${language}-`.startsWith(`${wanted}-`));
  return narrower.length > 0 ? narrower : languages.filter((language) => wanted.startsWith(`${language}-`));
}

/** "" where there is none. On code, some renderers use `lang` for the programming language. */
function languageOf({ name, attribs, scanned: written }: TreeElement): string {
  const isCandidate = !written.isSkipped && !["pre", "code", "html", "head", "body"].includes(name);
  return isCandidate ? asLanguageTag((attribs.lang ?? attribs["xml:lang"] ?? "").trim().toLowerCase()) : "";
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

export function setLanguage({ elements }: Tree, source: string, language: string): Edit[] {
  const html = elements.find(({ name }) => name === "html");
  if (html) {
    return setAttributes(
      source,
      html.scanned,
      "xml:lang" in html.attribs ? { lang: language, "xml:lang": language } : { lang: language },
    );
  }
  // A page may omit the tag; a fragment has no place for it.
  const doctype = /^\s*<!doctype[^>]*>/i.exec(source)?.[0];
  return doctype === undefined ? [] : [insertion(doctype.length, `<html lang="${language}">`)];
}
