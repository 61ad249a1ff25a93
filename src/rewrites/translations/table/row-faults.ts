import { isWestern } from "./code-page.js";

/**
 * What a spreadsheet saves for a formula that fails. The names depend on its language, but most have the shape of
 * `#NAME?`, `#DIV/0!` and `#¡VALOR!`. The others are `#N/A` in several languages, and LibreOffice's `Err:502`.
 */
const FORMULA_ERROR =
  /^(?:#[¿¡]?\p{Lu}[\p{Lu}\d/_. ]*[?!]|#\p{Lu}\/\p{Lu}|#(?:NV|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA)|#{3,}|(?:Err|Fehler|Erreur|Errore|Erro|Fout) ?: ?5\d\d)$/u;
/** U+FFFD, or UTF-8 that was opened as windows-1252 and saved again: `é` is then `Ã©`, and `’` is `â€™`. */
const GARBLED = /\uFFFD|Ã[¡-ª¬-º¼-¿‰€]|â€|(?:[ÐÑ][^\0-\x7f]){2}/;
const PLACEHOLDER_OR_ADDRESS = /<\/?\d+\/?>|(?<!\S)\S*\?\w+=\S*/g;

/** Why a row's translation cannot be used, whatever the page. `surplus` is the cells beyond the header's last. */
export function faultOfRow(
  source: string,
  translation: string,
  surplus: readonly string[],
  language: string,
): string | undefined {
  if (FORMULA_ERROR.test(translation) && !FORMULA_ERROR.test(source.trim())) {
    return `the spreadsheet saved the error ${translation}; type the translation again, with ' before it`;
  }
  if (hasLostLetters(source, translation, language)) {
    return "its letters were saved as ?, since the encoding lacked them; restore them, and save the table as CSV UTF-8";
  }
  if (GARBLED.test(translation) && !GARBLED.test(source)) {
    return "its letters were garbled by a wrong encoding; restore them, and save the table as CSV UTF-8";
  }
  return surplus.some((cell) => cell.trim() !== "")
    ? "it has more cells than the header; put quotes around a text with a comma or semicolon"
    : undefined;
}

/** A spreadsheet saves `?` for each letter that its code page lacks. A real `?` ends a sentence. */
function hasLostLetters(source: string, translation: string, language: string): boolean {
  if (!translation.includes("?")) return false;
  const text = translation.replace(PLACEHOLDER_OR_ADDRESS, "");
  // Letters of another script show that the encoding had room for them.
  if (/(?!\p{Script=Latin})\p{L}/u.test(text)) return false;
  const signs = [
    /^[^\p{L}?]*\?\P{L}*$/u,
    /\?\p{L}/u,
    /^\?\?|\?\? \?/,
    ...(isWestern(language) || source.includes("?") ? [] : [/\?\?/, /\?[.,:]|\? \p{Ll}/u]),
  ];
  return signs.some((sign) => sign.test(text) && !sign.test(source));
}
