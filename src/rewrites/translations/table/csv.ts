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

const FORMULA = /^[=+\-@\t\r]/;
/** Quotes that the text itself starts with get one more, so that reading can always take one off. */
const GUARDED_FORMULA = /^'+[=+\-@\t\r]/;
const NUMBER = /^[+-]\d+(?:[.,]\d+)?$/;

/** `limit` stops after so many rows. */
export function parseRows(text: string, delimiter: string, file: string, limit?: number): string[][] {
  try {
    return parse(text, {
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

/** Excel needs the byte order mark to read Unicode, and parts a `.csv` at tabs only in UTF-16. */
export function writeCsv({ rows, delimiter, isUtf16 }: Csv): Buffer {
  const guarded = rows.map((row) =>
    row.map((cell) => (FORMULA.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell)),
  );
  // Any delimiter is quoted, since a spreadsheet may split at several.
  const text = stringify(guarded, { delimiter, record_delimiter: "\r\n", quoted_match: /[,;\t\r\n]/ });
  return Buffer.from(`\uFEFF${text}`, isUtf16 && delimiter === "\t" ? "utf16le" : "utf8");
}

/** The cell that holds a text, and that no spreadsheet takes for a formula. */
export function cellOf(text: string): string {
  return FORMULA.test(text) || GUARDED_FORMULA.test(text) ? `'${text}` : text;
}

export function textOf(cell = ""): string {
  return GUARDED_FORMULA.test(cell) ? cell.slice(1) : cell;
}
