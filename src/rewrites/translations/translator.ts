import path from "node:path";
import { usageError, type Warning } from "../../base/diagnostics.js";
import { readFile } from "../../base/files/read.js";
import { memoize } from "../../base/lazy.js";
import { asLanguageTag } from "../../base/options/options.js";
import type { Draft } from "../../page/draft.js";
import { findElement } from "../../page/scan.js";
import { select } from "../../page/select.js";
import { setAttributes } from "../../page/start-tag.js";
import { buildTree } from "../../page/tree.js";
import { ownLanguageOf, setLanguage } from "../editions/language.js";
import { marginNotes } from "../layout/margin-notes.js";
import { directionOf } from "./language-codes.js";
import { Lookup } from "./lookup.js";
import { rewriteAttributes, rewriteText } from "./rewrite.js";
import { openSourcePage } from "./source-page.js";
import { Glossary } from "./table/glossary.js";
import { readTable } from "./table/read-table.js";
import { findAttributeUnits, findTextUnits } from "./text/text-units.js";

/** Translates pages by a table. This stage follows markers and rules, so that those never read a translation. */
export class Translator {
  private readonly language: string;
  private readonly doubts: Warning[];
  /** By the page's language, or "" for none. */
  private readonly glossaryFor: (pageLanguage: string) => Glossary;

  constructor(file: string, lang: string | undefined, onInput?: (file: string) => void) {
    if (lang === undefined) {
      throw usageError("--translate needs the language to translate into; add one, such as --lang fr");
    }
    this.language = asLanguageTag(lang);
    onInput?.(path.resolve(file));
    const table = readTable(readFile(file).bytes, file, this.language);
    this.doubts = [...(table.doubt ? [table.doubt] : []), ...table.strayQuotes.values()];
    this.glossaryFor = memoize(
      (pageLanguage) => new Glossary(table, pageLanguage || undefined, this.language),
    );
  }

  /** Returns the warnings about the table. Those about the page go to the draft. */
  translate(draft: Draft, file: string | undefined): Warning[] {
    const { language } = this;
    const page = openSourcePage(draft);
    const glossary = this.glossaryFor(page.language ?? "");
    const lookup = new Lookup(glossary, language, draft.warn);

    // Attributes are translated first, because the translation of a text copies the tags within it as they stand.
    draft.apply(rewriteAttributes(findAttributeUnits(page.tree, language), draft.text, lookup));
    const units = findTextUnits(buildTree(draft), draft.text, language, file);
    const languages = { source: page.language ?? glossary.sourceLanguage, target: language };
    draft.apply(rewriteText(units, draft.text, lookup, languages));
    markPage(draft, language);
    if (page.hadMarginNotes) draft.apply(marginNotes(buildTree(draft), draft.text));
    return [...this.doubts, ...lookup.warnings];
  }
}

/** Gives the whole page its new language and direction. */
function markPage(draft: Draft, language: string): void {
  // This comes first, since it adds the `<html>` that a page omits.
  const html = findElement(draft, ({ kind }) => kind.name === "html");
  draft.apply(setLanguage(html, draft.text, language));
  const dir = directionOf(language);
  const edits = select(buildTree(draft), "html, head, body").flatMap((frame) => {
    const needsDirection = "dir" in frame.attribs || (dir === "rtl" && frame.name === "html");
    return setAttributes(draft.text, frame.scanned, {
      ...(ownLanguageOf(frame) !== undefined && { lang: language }),
      ...("xml:lang" in frame.attribs && { "xml:lang": language }),
      ...(needsDirection && { dir }),
    });
  });
  draft.apply(edits);
}
