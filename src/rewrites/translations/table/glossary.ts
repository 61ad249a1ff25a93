import { HighlightError, type Place } from "../../../base/diagnostics.js";
import { asLanguageTag } from "../../../base/options/options.js";
import { isLanguageCode } from "../language-codes.js";
import { matchKey } from "../match-key.js";
import { textOf } from "./csv.js";
import { findColumns } from "./language-columns.js";
import type { TranslationTable } from "./read-table.js";

/** What a spreadsheet saves for a cell that it took for a formula. */
const FORMULA_ERROR = /^(?:#(?:NAME\?|NOM\?|VALUE!|REF!|ERROR!)|Err:5\d\d)$/;

/** A row that has a translation. */
export interface GlossaryEntry {
  translation: string;
  /** Counted from 1, as in a spreadsheet. */
  row: number;
  place: Place;
  /** Why the row cannot be used. Its placeholders are checked later, against the page. */
  fault: string | undefined;
}

/** A table's translations from one of its languages to another. */
export class Glossary {
  /** The header of the source column, if that is a language code. */
  readonly sourceLanguage: string | undefined;
  private readonly entries = new Map<string, GlossaryEntry[]>();

  constructor(table: TranslationTable, pageLanguage: string | undefined, language: string) {
    const { file, header, headerIndex, rows, lines } = table;
    const { source, target } = findColumns(table, pageLanguage, language);
    if (target === undefined) {
      const names = header.map((cell) => cell.trim()).filter(Boolean);
      const reason = `the table has no "${language}" column (only ${names.join(", ")}); add one with extract --strings`;
      throw new HighlightError("invalid-table", reason, { file });
    }
    const code = header[source]?.trim() ?? "";
    this.sourceLanguage = isLanguageCode(code) ? asLanguageTag(code) : undefined;
    for (const [index, cells] of rows.entries()) {
      const translation = textOf(cells[target])
        .replace(/[ \p{Cc}]+/gu, " ")
        .trim()
        .normalize();
      if (index <= headerIndex || translation === "") continue;
      const place = { file, line: lines[index] ?? 1, column: 1 };
      const entry = {
        translation,
        row: index + 1,
        place,
        fault: faultOf(translation, cells.slice(header.length)),
      };
      const key = matchKey(textOf(cells[source]));
      this.entries.set(key, [...(this.entries.get(key) ?? []), entry]);
    }
  }

  /** In the table's order. */
  entriesFor(text: string): readonly GlossaryEntry[] {
    return this.entries.get(matchKey(text)) ?? [];
  }
}

function faultOf(translation: string, surplusCells: readonly string[]): string | undefined {
  if (FORMULA_ERROR.test(translation)) {
    return `the spreadsheet saved ${translation}; type ' before the translation`;
  }
  const isSplit = surplusCells.some((cell) => cell.trim() !== "");
  return isSplit
    ? "it has more cells than the header; put quotes around a text with a comma or semicolon"
    : undefined;
}
