/** The letters beyond ASCII of each language that windows-1252 can spell. */
const WESTERN_LETTERS: Record<string, string> = {
  af: "áéèêëíîïóôöúûý",
  br: "âêîôûùüñ",
  ca: "àçéèíïóòúü",
  da: "æøåé",
  de: "äöüßé",
  en: "",
  es: "áéíñóúü",
  et: "äõöüšž",
  eu: "ñü",
  fi: "äöåšž",
  fo: "áðíóúýæø",
  fr: "àâæçéèêëîïôœùûü",
  ga: "áéíóú",
  gd: "àèìòù",
  gl: "áéíïñóúü",
  id: "",
  is: "áðéíóúýþæö",
  it: "àèéìòù",
  la: "",
  lb: "äéëèêöü",
  ms: "",
  nb: "æøåéèêóòô",
  nl: "áéèêëíïóöúü",
  nn: "æøåéèêóòô",
  no: "æøåéèêóòô",
  oc: "àáçèéíïòóúü",
  pt: "áâãàçéêíóôõúü",
  sq: "çë",
  sv: "åäöé",
  sw: "",
  tl: "ñ",
};

/**
 * What no Western text has: a byte that windows-1252 leaves unused, a loose accent, an accented capital after a
 * small letter, or a symbol inside a word. Mac Roman's `été` reads `ŽtŽ`, and windows-1250's `mały` reads `ma³y`.
 */
const NEVER_WESTERN = /[\x80-\x9fƒˆ˜¸¯]|[a-z][À-ÖØ-ÞŠŽŸŒ]|[a-z][‚„†‡‰¡¢£¤¥¦§¨©¬±³¶¹¼½¾¿÷][a-z]/;
/** Letters, and the signs that Mac Roman and DOS letters turn into: `año` reads `a–o`, and `été` reads `‚t‚`. */
const MAY_BE_LETTER = /[À-ÖØ-öø-ÿŠšŽžŸŒœ‡¤]|(?<=[a-z])(?:[–—™”…‘•›](?=[a-z])|[‚„†])/g;
/** Of the letters in a column of unknown language, one Western alphabet must have this share. */
const UNKNOWN_LANGUAGE_FIT = 0.8;
const KNOWN_LANGUAGE_FIT = 0.5;

function lettersOf(language: string): string | undefined {
  return WESTERN_LETTERS[language.toLowerCase().replace(/-.*/, "")];
}

/** Whether a spreadsheet's plain "CSV" of this language is in windows-1252. */
export function isWestern(language: string): boolean {
  return lettersOf(language) !== undefined;
}

export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

/**
 * Whether a column that was read as windows-1252 seems to be in another code page. Nothing in the bytes tells
 * code pages apart, but the column's language does.
 */
export function isMisread(rows: readonly string[][], column: number, language: string | undefined): boolean {
  const cells = rows.map((row) => row[column] ?? "");
  if (cells.every(isAscii)) return false;
  if (language !== undefined && !isWestern(language)) return true;
  if (cells.some((cell) => NEVER_WESTERN.test(cell))) return true;
  const own = language === undefined ? undefined : lettersOf(language);
  // A language with no accents of its own borrows them from any other.
  if (own === "") return false;
  const letters = rows.flatMap((row) => {
    const others = row.filter((_, index) => index !== column).join(" ");
    // A word that another column has too is a name, which keeps its foreign letters.
    const words = (row[column] ?? "").split(/[\s!-@]+/).filter((word) => !others.includes(word));
    return words.join(" ").match(MAY_BE_LETTER) ?? [];
  });
  const fits = (alphabet: string, share: number): boolean =>
    letters.filter((letter) => alphabet.includes(letter.toLowerCase())).length >= share * letters.length;
  return own === undefined
    ? !Object.values(WESTERN_LETTERS).some((alphabet) => fits(alphabet, UNKNOWN_LANGUAGE_FIT))
    : !fits(own, KNOWN_LANGUAGE_FIT);
}
