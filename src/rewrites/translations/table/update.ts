import { HighlightError, usageError } from "../../../base/diagnostics.js";
import { readFile, statOf } from "../../../base/files/read.js";
import { writeFileSafely } from "../../../base/files/write.js";
import { comparable, isLanguageCode } from "../language-codes.js";
import { matchKey } from "../match-key.js";
import { cellOf, textOf, writeCsv } from "./csv.js";
import { findColumns, UNKNOWN_SOURCE } from "./language-columns.js";
import { readTable, type TranslationTable } from "./read-table.js";

/** The texts of a page that need a row, in reading order. */
export interface PageStrings {
  language: string | undefined;
  texts: string[];
}

interface Update {
  /** The pages' distinct texts, those that got a row, and those that still lack a translation. */
  strings: number;
  added: number;
  untranslated: number;
  changed: boolean;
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
  // If the table were written back, its misread letters would be lost for good.
  if (table.doubt) throw new HighlightError("invalid-table", table.doubt.message, table.doubt);

  const { rows, header } = table;
  const before = { height: bytes ? rows.length : 0, width: header.length };
  const isTranslated = new Map<string, boolean>();
  let added = 0;
  for (const page of pages) {
    const { source, target = addColumn(table, language) } = findColumns(table, page.language, language);
    const known = knownTexts(table, source, target);
    for (const text of page.texts) {
      const key = matchKey(text);
      if (!known.has(key)) {
        rows.push(header.map((_, index) => (index === source ? cellOf(text) : "")));
        known.set(key, false);
        added++;
      }
      isTranslated.set(key, known.get(key) ?? false);
    }
  }
  const changed = rows.length > before.height || header.length > before.width;
  if (changed) await writeFileSafely(file, [writeCsv(table)], present?.stamp);
  const untranslated = [...isTranslated.values()].filter((isDone) => !isDone).length;
  return { strings: isTranslated.size, added, untranslated, changed };
}

function newTable(file: string, language: string, pageLanguage = ""): TranslationTable {
  if (!/\.(?:csv|tsv|txt)$/i.test(file)) {
    throw usageError(`a table is CSV; give --strings a name such as ${language}.csv`);
  }
  const isNamed = isLanguageCode(pageLanguage) && comparable(pageLanguage) !== comparable(language);
  const header = [isNamed ? pageLanguage : UNKNOWN_SOURCE, language];
  const delimiter = /\.tsv$/i.test(file) ? "\t" : ",";
  return { file, rows: [header], header, headerIndex: 0, lines: [1], delimiter, isUtf16: false };
}

/** The new column lies beyond the longest row, so that no stray cell turns into a translation. */
function addColumn({ rows, header, headerIndex }: TranslationTable, language: string): number {
  const index = rows.reduce((width, row) => Math.max(width, row.length), 0);
  for (const row of rows.slice(headerIndex)) while (row.length <= index) row.push("");
  header[index] = language;
  return index;
}

/** Each source text's key, and whether some row translates it. */
function knownTexts(table: TranslationTable, source: number, target: number): Map<string, boolean> {
  const known = new Map<string, boolean>();
  for (const row of table.rows.slice(table.headerIndex + 1)) {
    const key = matchKey(textOf(row[source]));
    known.set(key, known.get(key) === true || Boolean(row[target]?.trim()));
  }
  return known;
}
