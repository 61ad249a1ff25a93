import type { Warning } from "../../../base/diagnostics.js";
import { type Csv, isStrictCsv } from "./csv.js";

const LINE_BREAK = /\r\n?|\n/;
/** In these, as in numbers, a comma has no space after it. */
const UNSPACED_SCRIPT = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]/u;

/**
 * The rows, by index, in which a stray quotation mark has swallowed the rows up to the next one.
 * Such a file may be valid CSV, so a cell of several lines is judged by whether those look like rows.
 */
export function findStrayQuotes(
  { file, rows, lines, header, delimiter }: Csv & { file: string; header: string[]; lines: number[] },
  text: string,
): Map<number, Warning> {
  const fileLines = text.split(LINE_BREAK);
  const endsRowsWithCrlf = LINE_BREAK.exec(text)?.[0] === "\r\n";
  const isSpaced = header.slice(1).every((cell) => cell.startsWith(" "));
  const found = new Map<number, Warning>();
  for (const [index, row] of rows.entries()) {
    // A spreadsheet that ends its rows with CR LF breaks the lines of a cell with LF alone.
    const cells = row.filter((cell) => (endsRowsWithCrlf ? cell.includes("\r\n") : LINE_BREAK.test(cell)));
    if (cells.length === 0) continue;
    const line = lines[index] ?? 1;
    const last = line + row.join().split(LINE_BREAK).length - 1;
    const isWellFormed = isStrictCsv(fileLines.slice(line - 1, last).join("\n"), delimiter);
    // Where a text and its translation both have several lines, the breaks are meant.
    if (isWellFormed && (cells.length > 1 || !holdsRows(cells[0] ?? "", delimiter, isSpaced))) continue;
    const message = `a quote (") in row ${index + 1} is not closed on its line, so lines ${line} to ${last} are read as one row; close it or take it out, or put the text on one line`;
    found.set(index, { code: "broken-translation", message, file, line, column: 1 });
  }
  return found;
}

/** Each swallowed row brings a delimiter. Unlike a sentence's comma, a delimiter has no space after it. */
function holdsRows(cell: string, delimiter: string, isSpaced: boolean): boolean {
  const breaks = cell.split(LINE_BREAK).filter((line) => line.trim() !== "").length - 1;
  const pieces = cell.split(delimiter);
  const partsCells = (after: string, index: number): boolean => {
    const around = (pieces[index]?.at(-1) ?? "") + after.charAt(0);
    const isInText = /^\d\d$/.test(around) || Array.from(around).every((sign) => UNSPACED_SCRIPT.test(sign));
    return (isSpaced ? /^ *\S/ : /^\S/).test(after) && !isInText;
  };
  return breaks > 0 && pieces.length > breaks && pieces.slice(1).some(partsCells);
}
