import { HighlightError } from "../../../base/diagnostics.js";
import { comparable, isLanguageCode, serves } from "../language-codes.js";

/** Heads the source's column where the page does not say what language it is in. */
export const UNKNOWN_SOURCE = "source";

/** Whether a header cell names a language. The target counts even if its code is a private one. */
export function namesLanguage(cell: string, target: string): boolean {
  return isLanguageCode(cell) || [UNKNOWN_SOURCE, comparable(target)].includes(comparable(cell));
}

/** The source is the column of the page's language, or else the first of another language. The target may be missing. */
export function findColumns(
  { header, file }: { header: readonly string[]; file: string },
  pageLanguage: string | undefined,
  language: string,
): { source: number; target: number | undefined } {
  const codes = header.map(comparable);
  const candidates = [...header.keys()].filter((index) => namesLanguage(header[index] ?? "", language));
  const without = (excluded: number | undefined): number[] =>
    candidates.filter((index) => index !== excluded);
  const matching = (wanted: string, among: readonly number[]): number[] => {
    const exact = among.filter((index) => codes[index] === comparable(wanted));
    return exact.length > 0 ? exact : among.filter((index) => serves(codes[index] ?? "", wanted));
  };

  const exactTarget = codes.indexOf(comparable(language));
  const [ownSource] = pageLanguage ? matching(pageLanguage, without(exactTarget)) : [];
  const [target, ...rivals] = matching(language, without(ownSource));
  if (target !== undefined && rivals.length > 0) {
    const names = [target, ...rivals].map((index) => header[index]?.trim()).join(" and ");
    const reason = `the columns ${names} all fit --lang ${language}; give each its own code, and name one`;
    throw new HighlightError("invalid-table", reason, { file });
  }
  // `id` is Indonesian, but more often it heads row numbers.
  const others = without(target);
  const source = ownSource ?? others.find((index) => codes[index] !== "id") ?? others[0] ?? 0;
  return { source, target };
}
