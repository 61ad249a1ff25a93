import { lazy } from "../lazy.js";

const LETTERS = Array.from("abcdefghijklmnopqrstuvwxyz");
/** A language is known by its name in these languages, and in itself. */
const NAMING_LANGUAGES = ["en", "de", "es", "fr"];
/** Everyday names that Unicode's locale data lacks or spells otherwise. */
const OTHER_NAMES = { bengali: "bn", castellano: "es", farsi: "fa", flemish: "nl-BE", mandarin: "zh" };
const VARIETIES = ["en-GB", "en-US", "es-MX", "fr-CA", "pt-BR", "pt-PT", "zh-Hans", "zh-Hant"];

const codesByName = lazy(() => {
  const namesIn = (locale: string): Intl.DisplayNames =>
    new Intl.DisplayNames(locale, { type: "language", fallback: "none" });
  const common = NAMING_LANGUAGES.map(namesIn);
  const codes = LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).filter(
    // A retired code, such as `iw`, has the name of its successor.
    (code) => common[0]?.of(code) !== undefined && Intl.getCanonicalLocales(code)[0] === code,
  );
  const found = new Map<string, string>(Object.entries(OTHER_NAMES));
  for (const code of [...codes, "fil", ...VARIETIES]) {
    for (const names of [...common, namesIn(code)]) {
      const name = plainName(names.of(code) ?? "");
      if (!found.has(name)) found.set(name, code);
    }
  }
  return found;
});

function plainName(name: string): string {
  return name.normalize("NFD").replace(/\p{M}/gu, "").trim().toLowerCase();
}

/** `fr` for `French`, `français` or `French (France)`. A code gives `undefined`, as does any other word. */
export function codeOfLanguageName(name: string): string | undefined {
  if (/^\s*(?:[a-z]{1,3}(?:[-_].*)?)?\s*$/i.test(name)) return undefined;
  const plain = plainName(name);
  return codesByName().get(plain) ?? codesByName().get(plain.replace(/(?:[-_]\w{2}| ?\(.*\))$/, ""));
}
