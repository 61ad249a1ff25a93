import { CsvError, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { HighlightError } from "../../../base/diagnostics.js";

export const DELIMITERS = [",", ";", "\t", "|"] as const;

/** A spreadsheet's rows, empty ones included, with their cells as the file has them. */
export interface Csv {
  rows: string[][];
  delimiter: string;
  isUtf16: boolean;
}

/** A spreadsheet runs such a cell, unless `'` comes first: https://owasp.org/www-community/attacks/CSV_Injection */
const FORMULA = /^[=+\-@\t\r]/;
/** A text that itself starts with `'=` gets one more `'` too, so that reading can always take one off. */
const GUARDED_FORMULA = /^'+[=+\-@\t\r]/;
const NUMBER = /^[+-]\d+(?:[.,]\d+)?$/;

/** Reads CSV (https://www.rfc-editor.org/rfc/rfc4180) leniently. `limit` is the most rows to read. */
export function parseRows(text: string, delimiter: string, file: string, limit?: number): string[][] {
  try {
    return parse(withoutPadding(text, delimiter), {
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      to: limit ?? null,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const reason = `row ${Number(error.records) + 1} has a quotation mark that is never closed; close it, or save the table from a spreadsheet`;
    throw new HighlightError("invalid-table", reason, { file });
  }
}

/** People type `Two, "Deux"`. The parser's `trim` would also take the spaces of cells without quotes. */
function withoutPadding(text: string, delimiter: string): string {
  const edge = `[\\r\\n\\u{${delimiter.charCodeAt(0).toString(16)}}]`;
  const padding = `(?:(?!${edge})[ \\t\\u00A0])*`;
  const quoted = new RegExp(`(?<=^|${edge})${padding}("[^"]*(?:""[^"]*)*")${padding}(?=$|${edge})`, "gu");
  return text.replace(quoted, "$1");
}

/** Whether each quotation mark stands where CSV allows one. */
export function isStrictCsv(text: string, delimiter: string): boolean {
  try {
    parse(withoutPadding(text, delimiter), { delimiter, relax_column_count: true });
    return true;
  } catch (error) {
    if (error instanceof CsvError) return false;
    throw error;
  }
}

/** Excel needs the byte order mark to read Unicode, and splits a `.csv` at tabs only in UTF-16. */
export function writeCsv({ rows, delimiter, isUtf16 }: Csv): Buffer {
  const guarded = rows.map((row) =>
    row.map((cell) => (FORMULA.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell)),
  );
  // A cell with any of the usual delimiters is quoted, since a spreadsheet may split at several.
  const text = stringify(guarded, { delimiter, record_delimiter: "\r\n", quoted_match: /[,;\t\r\n]/ });
  return Buffer.from(`\uFEFF${text}`, isUtf16 && delimiter === "\t" ? "utf16le" : "utf8");
}

/** A text as a cell that no spreadsheet takes for a formula. `textOf` is the reverse. */
export function cellOf(text: string): string {
  return FORMULA.test(text) || GUARDED_FORMULA.test(text) ? `'${text}` : text;
}

export function textOf(cell = ""): string {
  return GUARDED_FORMULA.test(cell) ? cell.slice(1) : cell;
}
