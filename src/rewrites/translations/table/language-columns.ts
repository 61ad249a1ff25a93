import { HighlightError } from "../../../base/diagnostics.js";
import { codeOfLanguageName } from "../../../base/options/language-names.js";
import { comparable, isLanguageCode, serves } from "../language-codes.js";

/** Heads the source's column where the page does not say what language it is in. */
export const UNKNOWN_SOURCE = "source";

/** Headers that may name a language or head row numbers: `No` is Norwegian, `Id` Indonesian and `Nr` Ndebele. */
const MAY_HEAD_NUMBERS = /^(?:id|ln|no|nr|sl|sn|sr|\p{L}{3,})$/iu;
const NUMBER = /^\P{L}+$/u;
const NUMBER_OR_KEY = /^\S*\d\S*$/;

interface Columns {
  file: string;
  header: readonly string[];
  headerIndex: number;
  rows: readonly string[][];
}

/** The code of the language that a header cell gives, by its code or its name. */
export function languageOfHeader(cell: string): string | undefined {
  if (comparable(cell) === UNKNOWN_SOURCE) return undefined;
  return isLanguageCode(cell) ? cell.trim() : codeOfLanguageName(cell);
}

/** Whether a header cell names a language. The target counts even if its code is a private one. */
export function namesLanguage(cell: string, target: string): boolean {
  return [UNKNOWN_SOURCE, comparable(target)].includes(comparable(cell)) || !!languageOfHeader(cell);
}

/** The source is the column of the page's language, or else the first of another language. The target may be missing. */
export function findColumns(
  table: Columns,
  pageLanguage: string | undefined,
  language: string,
): { source: number; target: number | undefined } {
  const { header, file } = table;
  const typed = header.map(comparable);
  const codes = header.map((cell) => {
    const code = comparable(languageOfHeader(cell) ?? cell);
    // `French` gives way to a column `fr`.
    return typed.includes(code) ? comparable(cell) : code;
  });
  const candidates = [...header.keys()].filter(
    (index) => namesLanguage(header[index] ?? "", language) && !holdsRowNumbers(table, index, language),
  );
  const without = (excluded: number | undefined): number[] =>
    candidates.filter((index) => index !== excluded);
  const matching = (wanted: string, among: readonly number[]): number[] => {
    const exact = among.filter((index) => codes[index] === comparable(wanted));
    return exact.length > 0 ? exact : among.filter((index) => serves(codes[index] ?? "", wanted));
  };

  const exactTarget = candidates.find((index) => codes[index] === comparable(language));
  const [ownSource] = pageLanguage ? matching(pageLanguage, without(exactTarget)) : [];
  const [target, ...rivals] = matching(language, without(ownSource));
  if (target !== undefined && rivals.length > 0) {
    const names = [target, ...rivals].map((index) => header[index]?.trim()).join(" and ");
    const reason = `the columns ${names} all fit --lang ${language}; give each its own code, and name one`;
    throw new HighlightError("invalid-table", reason, { file });
  }
  const others = without(target);
  // `id` more often heads keys than Indonesian, and an empty `No` waits for numbers.
  const isLikelySource = (index: number): boolean =>
    codes[index] !== "id" && !(/^n[or]$/.test(codes[index] ?? "") && cellsOf(table, index).length === 0);
  const source = ownSource ?? others.find(isLikelySource) ?? others[0];
  if (source === undefined) {
    const reason = `no column holds the source's texts; head one with its language, such as en,${language}`;
    throw new HighlightError("invalid-table", reason, { file });
  }
  return { source, target };
}

function cellsOf({ rows, headerIndex }: Columns, column: number): string[] {
  return rows.slice(headerIndex + 1).flatMap((row) => row[column]?.trim() || []);
}

function holdsRowNumbers(table: Columns, column: number, language: string): boolean {
  const name = table.header[column]?.trim() ?? "";
  if (name === UNKNOWN_SOURCE || !MAY_HEAD_NUMBERS.test(name)) return false;
  // Under the very code that was asked for, `K1` is the translation of `Q1`.
  const pattern = name === language ? NUMBER : NUMBER_OR_KEY;
  const cells = cellsOf(table, column);
  return cells.filter((cell) => pattern.test(cell)).length > cells.length / 2;
}
