import type { Draft } from "../../page/draft.js";
import { setAttributes } from "../../page/start-tag.js";
import { buildTree, isFrame, type TreeElement } from "../../page/tree.js";
import { setLanguage } from "../editions/language.js";
import { comparable, directionOf } from "./language-codes.js";
import { ownLanguageOf, partLanguageOf } from "./text/elements.js";

export interface Languages {
  /** Missing where neither the page nor the table says. */
  source: string | undefined;
  target: string;
}

/** The attributes that a text needs where its language is not the one it will inherit. */
export function languageMarks(
  holder: TreeElement | undefined,
  isTranslated: boolean,
  { source, target }: Languages,
): Record<string, string> {
  const own = partLanguageOf(holder);
  const inherited = own ?? target;
  const lang = isTranslated ? target : (own ?? source);
  if (lang === undefined || comparable(lang) === comparable(inherited)) return {};
  const dir = directionOf(lang);
  return {
    lang,
    ...(holder && "xml:lang" in holder.attribs && { "xml:lang": lang }),
    ...(dir !== directionOf(inherited) && { dir }),
  };
}

/** Gives the whole page its new language and direction. */
export function markPage(draft: Draft, language: string): void {
  // First, since this adds the `<html>` that a page omits.
  draft.apply(setLanguage(buildTree(draft), draft.text, language));
  const dir = directionOf(language);
  const frames = buildTree(draft).elements.filter(isFrame);
  draft.apply(
    frames.flatMap((frame) => {
      const { name, attribs, scanned: written } = frame;
      const needsDirection = "dir" in attribs || (dir === "rtl" && name === "html");
      return setAttributes(draft.text, written, {
        ...(ownLanguageOf(frame) !== undefined && { lang: language }),
        ...("xml:lang" in attribs && { "xml:lang": language }),
        ...(needsDirection && { dir }),
      });
    }),
  );
}
