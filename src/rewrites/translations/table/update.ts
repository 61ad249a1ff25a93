import { excerpt, HighlightError, usageError, type Warning } from "../../../base/diagnostics.js";
import { readFile, statOf } from "../../../base/files/read.js";
import { writeFileSafely } from "../../../base/files/write.js";
import { memoize } from "../../../base/lazy.js";
import { comparable, isLanguageCode } from "../language-codes.js";
import { matchKey } from "../match-key.js";
import { fill } from "../text/fill-pattern.js";
import type { Pattern } from "../text/pattern.js";
import { cellOf, textOf, writeCsv } from "./csv.js";
import { Glossary } from "./glossary.js";
import { findColumns, UNKNOWN_SOURCE } from "./language-columns.js";
import { readTable, type TranslationTable } from "./read-table.js";

/** The texts of a page that need a row, in reading order. */
export interface PageStrings {
  language: string | undefined;
  patterns: Pattern[];
}

interface Update {
  /** The pages' distinct texts, those that got a row, and those that still lack a translation. */
  strings: number;
  added: number;
  untranslated: number;
  changed: boolean;
  /** About the rows that are filled in, but cannot be used. */
  warnings: Warning[];
}

/** Adds rows at the end, and a column if the language has none. Nothing that the table holds is taken out. */
export async function updateTable(
  file: string,
  pages: readonly PageStrings[],
  language: string,
): Promise<Update> {
  const present = statOf(file) && readFile(file);
  const bytes = present?.bytes.length ? present.bytes : undefined;
  const table = bytes ? readTable(bytes, file, language) : newTable(file, language, pages[0]?.language);
  // If the table were written back, its misread letters and rows would be lost for good.
  const [doubt] = [...(table.doubt ? [table.doubt] : []), ...table.strayQuotes.values()];
  if (doubt) throw new HighlightError("invalid-table", doubt.message, doubt);

  const { rows, header } = table;
  const before = { height: bytes ? rows.length : 0, width: header.length };
  const isTranslated = new Map<string, boolean>();
  const warnings = new Map<number, Warning>();
  const open = memoize((pageLanguage) => {
    const { source, target } = findColumns(table, pageLanguage || undefined, language);
    if (target === undefined) addColumn(table, language);
    return { source, glossary: new Glossary(table, pageLanguage || undefined, language) };
  });
  let added = 0;
  for (const page of pages) {
    const { source, glossary } = open(page.language ?? "");
    const known = new Set(rows.slice(table.headerIndex + 1).map((row) => matchKey(textOf(row[source]))));
    for (const pattern of page.patterns) {
      const { text } = pattern;
      const key = matchKey(text);
      if (!known.has(key)) {
        rows.push(header.map((_, index) => (index === source ? cellOf(text) : "")));
        known.add(key);
        added++;
      }
      const [entry] = glossary.entriesFor(text);
      const fault = entry && (entry.fault ?? faultOfPlaceholders(pattern, entry.translation));
      // One row serves every use of its text, and a placeholder may be a link in only one of them.
      isTranslated.set(key, isTranslated.get(key) !== false && entry !== undefined && fault === undefined);
      if (!entry || fault === undefined) continue;
      const message = `row ${entry.row} does not count, so "${excerpt(text)}" is still to translate: ${fault}`;
      warnings.set(entry.row, { code: "broken-translation", message, ...entry.place });
    }
  }
  const changed = rows.length > before.height || header.length > before.width;
  if (changed) await writeFileSafely(file, [writeCsv(table)], present?.stamp);
  const untranslated = [...isTranslated.values()].filter((isDone) => !isDone).length;
  return { strings: isTranslated.size, added, untranslated, changed, warnings: [...warnings.values()] };
}

function faultOfPlaceholders(pattern: Pattern, translation: string): string | undefined {
  const filled = fill(pattern, translation);
  return "fault" in filled ? filled.fault : undefined;
}

function newTable(file: string, language: string, pageLanguage = ""): TranslationTable {
  if (!/\.(?:csv|tsv|txt)$/i.test(file)) {
    throw usageError(`a table is CSV; give --strings a name such as ${language}.csv`);
  }
  const isNamed = isLanguageCode(pageLanguage) && comparable(pageLanguage) !== comparable(language);
  const header = [isNamed ? pageLanguage : UNKNOWN_SOURCE, language];
  const delimiter = /\.tsv$/i.test(file) ? "\t" : ",";
  const csv = { rows: [header], delimiter, isUtf16: false };
  return { ...csv, file, header, headerIndex: 0, lines: [1], misreadColumns: [], strayQuotes: new Map() };
}

/** The new column lies beyond the longest row, so that no stray cell turns into a translation. */
function addColumn({ rows, header, headerIndex }: TranslationTable, language: string): void {
  const index = rows.reduce((width, row) => Math.max(width, row.length), 0);
  for (const row of rows.slice(headerIndex)) while (row.length <= index) row.push("");
  header[index] = language;
}
