import { isUtf8 } from "node:buffer";
import { HighlightError, type Warning } from "../../../base/diagnostics.js";
import { decodeTextFile } from "../../../base/files/encoding.js";
import { isWestern } from "../language-codes.js";
import { type Csv, DELIMITERS, parseRows } from "./csv.js";
import { namesLanguage } from "./language-columns.js";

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
}

/** Reads a table as any spreadsheet saves it. Its header is the first row with two languages. */
export function readTable(bytes: Buffer, file: string, language: string): TranslationTable {
  const { text, isUtf16, doubt } = decode(bytes, file, language);
  const [separatorLine = "", named] = SEPARATOR_LINE.exec(text) ?? [];
  const body = text.slice(separatorLine.length);
  for (const delimiter of named === undefined ? DELIMITERS : [named]) {
    const headerIndex = findHeader(body, delimiter, file, language);
    if (headerIndex === undefined) continue;
    const rows = parseRows(body, delimiter, file);
    const lines = startLines(rows, separatorLine ? 2 : 1);
    return { file, rows, delimiter, isUtf16, header: rows[headerIndex] ?? [], headerIndex, lines, doubt };
  }
  throw notATable(file, `its first row must name two languages, such as en,${language}`);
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

function decode(
  bytes: Buffer,
  file: string,
  language: string,
): { text: string; isUtf16: boolean; doubt?: Warning } {
  const start = bytes.toString("latin1", 0, 4);
  if (start === "PK\x03\x04" || start === "\xd0\xcf\x11\xe0") {
    throw notATable(file, "save the workbook as CSV UTF-8");
  }
  const isUtf16 = /^(?:\xff\xfe|\xfe\xff)|\0/.test(start);
  const doubts: Warning[] = [];
  const text = decodeTextFile(bytes, file, undefined, (doubt) => doubts.push(doubt));
  // Nothing in the bytes tells windows-1250 from windows-1252, but the language does.
  if (doubts.length === 0 && (isUtf16 || isUtf8(bytes) || isWestern(language))) return { text, isUtf16 };
  const message = "this table is not all UTF-8, so its letters may be misread; save it as CSV UTF-8";
  const doubt = { code: "doubtful-encoding", file, line: 1, column: 1, ...doubts[0], message };
  return { text, isUtf16, doubt };
}
