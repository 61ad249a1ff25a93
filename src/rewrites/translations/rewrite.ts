import { type Edit, insertion, replacement } from "../../page/edits.js";
import { setAttributes } from "../../page/start-tag.js";
import { escapeHtml } from "../../page/text.js";
import { isFrame, type TreeElement } from "../../page/tree.js";
import { comparable, directionOf } from "./language-codes.js";
import type { Lookup, Translation } from "./lookup.js";
import { type Echo, findEchoes } from "./text/echoes.js";
import { partLanguageOf } from "./text/elements.js";
import { asHtml, asPlainText } from "./text/fill-pattern.js";
import type { AttributeUnit, TextUnit } from "./text/text-units.js";

interface Languages {
  /** Missing where neither the page nor the table names its language. */
  source: string | undefined;
  target: string;
}

export function rewriteAttributes(units: readonly AttributeUnit[], source: string, lookup: Lookup): Edit[] {
  return units.flatMap((unit) => {
    const translation = lookup.translationOf(unit);
    if (!translation || translation.isSame) return [];
    return setAttributes(source, unit.holder.scanned, { [unit.attribute]: asPlainText(translation.pieces) });
  });
}

export function rewriteText(
  units: readonly TextUnit[],
  source: string,
  lookup: Lookup,
  languages: Languages,
): Edit[] {
  const echoes = findEchoes(units);
  return units.flatMap((unit) => {
    const echo = lookup.hasRow(unit) ? undefined : echoes.get(unit);
    const translation = echo ? translateEcho(echo, lookup) : lookup.translationOf(unit);
    if (!translation && unit.isOptional) return [];
    const marks = languageMarks(unit.holder, translation !== undefined, languages);
    return editsFor(unit, translation?.isSame ? undefined : translation, marks, source);
  });
}

/** The attributes that a text needs where its language differs from the one that it will inherit. */
function languageMarks(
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

/** Joins the translations of the texts that an echo repeats. A missing one is reported at the repeated text. */
function translateEcho(echo: Echo, lookup: Lookup): Translation | undefined {
  let [text, isSame] = ["", true];
  for (const part of echo) {
    const translation =
      typeof part === "string" ? { pieces: [part], isSame: true } : lookup.translationOf(part);
    if (!translation) return undefined;
    text += asPlainText(translation.pieces);
    isSame &&= translation.isSame;
  }
  return { pieces: [text], isSame };
}

function editsFor(
  unit: TextUnit,
  translation: Translation | undefined,
  marks: Record<string, string>,
  source: string,
): Edit[] {
  const { holder, pattern, start, end } = unit;
  const mayHoldElements = holder?.name !== "title" && holder?.name !== "option";
  const edits = translation
    ? [replacement(unit, asHtml(translation.pieces, mayHoldElements) + pattern.comments)]
    : [];
  if (holder && unit.fillsHolder && !isFrame(holder)) {
    // A form submits the text of an `<option>` that has no value, so the untranslated text becomes its value.
    const losesValue = translation !== undefined && holder.name === "option" && !("value" in holder.attribs);
    const values = losesValue ? { ...marks, value: pattern.plain } : marks;
    return [...edits, ...setAttributes(source, holder.scanned, values)];
  }
  const attributes = Object.entries(marks).map(([name, value]) => ` ${name}="${escapeHtml(value)}"`);
  if (attributes.length === 0 || !mayHoldElements) return edits;
  return [insertion(start, `<span${attributes.join("")}>`, 1), ...edits, insertion(end, "</span>")];
}
