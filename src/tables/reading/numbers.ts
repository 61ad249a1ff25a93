import type { DecimalMark } from "../../options/options.js";

/** A number as it is printed, before the decimal mark is known. */
export interface Numeral {
  /** Digits and separators, such as `1.234,5`. */
  digits: string;
  isNegative: boolean;
  exponent: number | undefined;
  /** -1 for `<0.001` and 1 for `>99`, which stand for a value just beyond; 0 for `≤` and `≥`. */
  bound: number | undefined;
  /** The digits of a standard error after it, which may show the decimal mark. */
  spread: string | undefined;
}

/** Digits and separators, split by one decimal mark. */
interface Parts {
  /** With its group separators. */
  whole: string;
  fraction: string;
}

const MISSING = /^(?:|NA|<NA>|NaT|[Nn][Aa][Nn]|#?[Nn]\/[Aa]|NULL|[Nn]ull|[-‐-―−]{1,3})$/;
const ISO_DATE =
  /^(\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]))(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?)?$/;
const LONGEST_NUMBER = 200;

const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}(?:[A-Z]{2})?|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|ZAR|kr\.?|zł|Kč|Ft|Rs\.?)`;
const BEFORE = String.raw`(?<bound>[<>]=?|[≤≥])? ?(?:${CURRENCY} ?)?(?<open>\( ?)?(?<sign>[+-] ?)?(?:(?:${CURRENCY}|%) ?(?<lateSign>[+-] ?)?)?`;
const DIGITS = String.raw`(?<digits>\d(?:[\d.,' ]*\d)?|[.,]\d+|Inf(?:inity)?|inf|∞)`;
const EXPONENT = String.raw`(?:[eE](?<e>[+-]?\d+)| ?[×x·⋅*] ?10\^(?<power>[+-]?\d+)|(?<=(?<![\d.,])10)\^(?<alone>[+-]?\d+))?`;
const UNIT = `(?: ?(?:%|${CURRENCY}))?`;
/** Significance stars and footnote marks. */
const MARKS = String.raw`(?: ?(?:[*†‡§¶⁎∗]|\[\w{1,3}\])| \.|\+)*`;
/** What follows an estimate: its standard error or interval. */
const SPREAD = String.raw`(?: ?(?:[([][^()[\]]*\d[^()[\]]*[)\]]|(?:±|\+\/-) ?[\d.,]+%?))?`;
const NUMBER = new RegExp(
  `^${BEFORE}${DIGITS}${EXPONENT}${UNIT}(?<close> ?\\))?${UNIT}${MARKS}${SPREAD}${MARKS}$`,
  "u",
);

const grouped = (separators: string, mark: string): RegExp =>
  // Groups of three, or of two before the last as in India, all with the same separator.
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}([${separators}])(?:\\d{3}\\2)*\\d{3}|[1-9]\\d?,(?:\\d\\d,)+\\d{3})(?:${mark}(\\d+|(?:\\d{3} )+\\d{1,3}))?$`,
  );
const FORMS: Record<DecimalMark, RegExp> = { point: grouped(", '", "\\."), comma: grouped(". '", ",") };
const PLAIN = /^-?\d+(?:\.\d+)?$/;

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** An ISO date, with its time if it has one, in a form that sorts as text. A time zone is ignored. */
export function parseDate(text: string): string | undefined {
  const [, date, time] = ISO_DATE.exec(text) ?? [];
  return time === undefined ? date : `${date ?? ""}T${time}`;
}

/** `text` has single spaces, and `^` where the page has a raised exponent. */
export function parseNumeral(text: string): Numeral | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  if (PLAIN.test(text)) {
    const isNegative = text.startsWith("-");
    return {
      digits: isNegative ? text.slice(1) : text,
      isNegative,
      exponent: undefined,
      bound: undefined,
      spread: undefined,
    };
  }
  const { digits, bound, open, close, sign, lateSign, e, power, alone } =
    NUMBER.exec(normalize(text))?.groups ?? {};
  const signs = [open, sign, lateSign].filter((part) => part !== undefined);
  // `(-3)` could be minus three in brackets, or three.
  if (digits === undefined || (open === undefined) !== (close === undefined) || signs.length > 1) {
    return undefined;
  }
  const exponent = e ?? power ?? alone;
  return {
    digits: alone === undefined ? digits : "1",
    isNegative: signs.some((part) => !part.startsWith("+")),
    spread: /\d[^(±]*[(±] ?([\d.,]+)%?\)?\W*$/.exec(text)?.[1],
    exponent: exponent === undefined ? undefined : Number(exponent),
    bound: bound === undefined ? undefined : bound === "<" ? -1 : bound === ">" ? 1 : 0,
  };
}

function normalize(text: string): string {
  return text
    .replace(/^\\\((.*)\\\)$/, (_, tex: string) =>
      tex
        .replace(/\\times/g, "×")
        .replace(/[{}\\]/g, "")
        .replace(/\^(?=\*)/, "")
        .trim(),
    )
    .replace(/(?<=(?<![\d.,])10)[⁺⁻]?[⁰¹²³⁴-⁹]+/, (raised) => `^${raised.normalize("NFKC")}`)
    .replace(/[⁰¹²³⁴-⁹ᵃ-ᶻ]+/g, "")
    .normalize("NFKC")
    .replace(/[‐-–−]/g, "-")
    .replaceAll("’", "'")
    .trim();
}

/** `undefined` where the digits do not fit this mark, as `1,5` does not fit a point. */
export function splitDigits(digits: string, mark: DecimalMark): Parts | undefined {
  const [, whole, , fraction = ""] = FORMS[mark].exec(digits) ?? [];
  return whole === undefined ? undefined : { whole, fraction };
}

/** The mark that these digits must have. `1,234` and `12` could have either. */
export function evidentMark(digits: string): DecimalMark | undefined {
  const [fitsPoint, fitsComma] = [FORMS.point.test(digits), FORMS.comma.test(digits)];
  return fitsPoint === fitsComma ? undefined : fitsPoint ? "point" : "comma";
}

export function valueOf(
  { digits, isNegative, exponent = 0, bound = 0 }: Numeral,
  mark: DecimalMark,
): number | undefined {
  const sign = isNegative ? -1 : 1;
  if (/^(?:inf|∞)/i.test(digits)) return sign * Infinity;
  const parts = splitDigits(digits, mark);
  if (!parts) return undefined;
  const bare = (part: string): string => part.replace(/\D/g, "");
  const value =
    sign *
    Number(`0${bare(parts.whole)}.${bare(parts.fraction)}0e${Math.max(-999, Math.min(999, exponent))}`);
  return bound === 0 ? value : value + bound * (Math.abs(value) * 1e-12 || Number.MIN_VALUE);
}

export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  const numeral = parseNumeral(text);
  return numeral && valueOf(numeral, mark);
}

/** How a language writes decimals. */
export function markOfLanguage(language: string | undefined): DecimalMark {
  // English is settled here because the first use of Intl takes longer than most pages do.
  if (language === undefined || /^(?:en|en-US|en-GB|)$/i.test(language)) return "point";
  try {
    const locales = [language.replaceAll("_", "-"), "en"];
    return new Intl.NumberFormat(locales, { numberingSystem: "latn" }).format(1.5).includes(",")
      ? "comma"
      : "point";
  } catch {
    return "point";
  }
}
