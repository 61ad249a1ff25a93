import { HighlightError, type Place } from "../../../base/diagnostics.js";
import { asLanguageTag } from "../../../base/options/options.js";
import { matchKey } from "../match-key.js";
import { isAscii } from "./code-page.js";
import { textOf } from "./csv.js";
import { findColumns, languageOfHeader } from "./language-columns.js";
import type { TranslationTable } from "./read-table.js";
import { faultOfRow } from "./row-faults.js";

/** A row that has a translation. */
export interface GlossaryEntry {
  translation: string;
  /** Counted from 1, as in a spreadsheet. */
  row: number;
  place: Place;
  /** Why the row cannot be used. Its placeholders are checked later, against the page. */
  fault: string | undefined;
  /** The row is not used, for a reason that a warning about the whole table gives. */
  isUnreadable: boolean;
}

/** A table's translations from one of its languages to another. */
export class Glossary {
  /** The language that heads the source column, if any does. */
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
    const code = languageOfHeader(header[source] ?? "");
    this.sourceLanguage = code && asLanguageTag(code);
    const isMisread = table.misreadColumns.includes(target);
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
        fault: faultOfRow(textOf(cells[source]), translation, cells.slice(header.length), language),
        isUnreadable: table.strayQuotes.has(index) || (isMisread && !isAscii(translation)),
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
