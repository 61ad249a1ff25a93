import { isUtf8 } from "node:buffer";
import { excerpt, HighlightError, type Warning } from "../../../base/diagnostics.js";
import { decodeTextFile } from "../../../base/files/encoding.js";
import { isAscii, isMisread, isWestern } from "./code-page.js";
import { type Csv, DELIMITERS, parseRows } from "./csv.js";
import { languageOfHeader, namesLanguage } from "./language-columns.js";
import { findStrayQuotes } from "./stray-quotes.js";

/** Excel's way for a file to name its own delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n)/i;
/** A title and empty rows may stand above the header. */
const HEADER_REACH = 20;

export interface TranslationTable extends Csv {
  file: string;
  header: string[];
  headerIndex: number;
  /** The line of the file on which each row starts. */
  lines: number[];
  /** Set where the letters may have been misread. */
  doubt?: Warning | undefined;
  /** The columns whose letters beyond ASCII cannot be trusted. */
  misreadColumns: number[];
  /** By the index of the row that has swallowed others. */
  strayQuotes: Map<number, Warning>;
}

/** Reads a table as any spreadsheet saves it. Its header is the first row with two languages. */
export function readTable(bytes: Buffer, file: string, language: string): TranslationTable {
  const { text, isUtf16, isLegacy, doubt } = decode(bytes, file);
  const [separatorLine = "", named] = SEPARATOR_LINE.exec(text) ?? [];
  const body = text.slice(separatorLine.length);
  for (const delimiter of named === undefined ? DELIMITERS : [named]) {
    const headerIndex = findHeader(body, delimiter, file, language);
    if (headerIndex === undefined) continue;
    const rows = parseRows(body, delimiter, file);
    const lines = startLines(rows, separatorLine ? 2 : 1);
    const header = rows[headerIndex] ?? [];
    const misreadColumns = isLegacy ? findMisreadColumns(header, rows.slice(headerIndex + 1)) : [];
    const table = { file, rows, delimiter, isUtf16, header, headerIndex, lines, misreadColumns };
    const isInDoubt = doubt !== undefined || misreadColumns.length > 0 || (isLegacy && !isWestern(language));
    return {
      ...table,
      doubt: isInDoubt ? describeDoubt(table, doubt) : undefined,
      strayQuotes: findStrayQuotes(table, text),
    };
  }
  throw notATable(file, `its first row must name two languages, such as en,${language}`);
}

function findMisreadColumns(header: readonly string[], rows: readonly string[][]): number[] {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  return [...Array(width).keys()].filter((column) =>
    isMisread(rows, column, languageOfHeader(header[column] ?? "")?.replace("_", "-")),
  );
}

function describeDoubt(
  { file, rows, header, headerIndex, lines, misreadColumns }: Omit<TranslationTable, "strayQuotes">,
  found: Warning | undefined,
): Warning {
  const doubt = { code: "doubtful-encoding", file, line: 1, column: 1, ...found };
  const [column] = misreadColumns;
  if (column === undefined) {
    const message = "this table is not all UTF-8, so its letters may be misread; save it as CSV UTF-8";
    return { ...doubt, message };
  }
  const first = rows.findIndex((row, index) => index > headerIndex && !isAscii(row[column] ?? ""));
  const name = header[column]?.trim() || String(column + 1);
  const sample = excerpt(rows[first]?.[column] ?? "");
  const message = `this table is not UTF-8, and its column ${name} ("${sample}") seems to be in another encoding than windows-1252, so its letters cannot be used; save it as CSV UTF-8`;
  return { ...doubt, line: lines[first] ?? 1, column: 1, message };
}

function notATable(file: string, why: string): HighlightError {
  return new HighlightError("invalid-table", `this is not a translation table: ${why}`, { file });
}

function findHeader(text: string, delimiter: string, file: string, language: string): number | undefined {
  const isHeader = (row: readonly string[]): boolean =>
    row.filter((cell) => namesLanguage(cell, language)).length >= 2;
  try {
    // Row by row, since the wrong delimiter may make nonsense of the quotes further down.
    for (let index = 0; index < HEADER_REACH; index++) {
      const row = parseRows(text, delimiter, file, index + 1)[index] ?? [];
      if (isHeader(row)) return index;
      if (row.filter((cell) => cell.trim() !== "").length > 1) break;
    }
  } catch (error) {
    if (!(error instanceof HighlightError)) throw error;
  }
  return undefined;
}

function startLines(rows: readonly string[][], first: number): number[] {
  let next = first;
  return rows.map((row) => {
    const line = next;
    next += row.join(",").split(/\r\n?|\n/).length;
    return line;
  });
}

/** `isLegacy` is set where the bytes are no Unicode at all, and so were read as windows-1252. */
function decode(
  bytes: Buffer,
  file: string,
): { text: string; isUtf16: boolean; isLegacy: boolean; doubt: Warning | undefined } {
  const start = bytes.toString("latin1", 0, 4);
  if (start === "PK\x03\x04" || start === "\xd0\xcf\x11\xe0") {
    throw notATable(file, "save the workbook as CSV UTF-8");
  }
  const isUtf16 = /^(?:\xff\xfe|\xfe\xff)|\0/.test(start);
  const doubts: Warning[] = [];
  const text = decodeTextFile(bytes, file, undefined, (doubt) => doubts.push(doubt));
  // windows-1252 gives one character for each byte, which UTF-8 with stray bytes does not.
  const isLegacy = !isUtf16 && !isUtf8(bytes) && text.length === bytes.length;
  return { text, isUtf16, isLegacy, doubt: doubts[0] };
}
