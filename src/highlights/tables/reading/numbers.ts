import type { DecimalMark } from "../../../base/options/options.js";
import { splitDigits } from "./decimal-marks.js";
import { withAsciiDigits } from "./digits.js";
import { isCurrency, magnitudeOf, singular } from "./units.js";

/** A number as it is printed, before its column has settled what is unclear. */
export interface Numeral {
  /** Digits and separators, such as `1.234,5`. */
  digits: string;
  /** Set where the mark can be nothing but a decimal point, as in `0·03`. */
  mark?: DecimalMark;
  /** Brackets and an upward triangle mean different things in different tables. */
  sign?: "minus" | "brackets" | "up";
  exponent?: number;
  /** -1 for `<0.001` and 1 for `>99`, which stand for a value just beyond; 0 for `≤` and `≥`. */
  bound?: number;
  /** The digits of a standard error after the number, which may show the decimal mark. */
  spread?: string;
  currency?: string;
  isPercent?: boolean;
  /** The word after the number: a unit, or a letter such as `K`, whose power of ten is `magnitude`. */
  suffix?: string;
  magnitude?: number;
  isSuffixSpaced?: boolean;
  /** The number has a part, such as a unit or `n =`, with which it could as well be a label or a code. */
  couldBeLabel?: boolean;
}

/** Longer text is no value. This also bounds the time that the patterns can take. */
export const LONGEST_VALUE = 200;

const MISSING = /^(?:|NA|<NA>|NaT|[Nn][Aa][Nn]|#?[Nn]\/[Aa]|NULL|[Nn]ull|[-‐-―−]{1,3})$/;
const NO_NUMBER = String.raw`(?:none|n\.? ?[ad]\.?|nan|nil|missing|k\. ?a\.|\.{1,3}|[…:?]|[-‐-―−]{1,3})`;
const MISSING_NUMBER = new RegExp(
  String.raw`^\(?${NO_NUMBER}%?\)?(?: \((?:${NO_NUMBER}%?(?:, )?){1,3}\))?$`,
  "i",
);

const MONEY = String.raw`[A-Z]{0,3}\p{Sc}(?:[A-Z]{2})?|[\p{L}/]{1,4}\.?`;
const NAME = String.raw`(?<name>\p{L}[\p{L}\d]{0,3}(?:[- ]value)? ?(?:= ?|(?=[<>≤≥]))|[#~≈] ?)?`;
const BEFORE = String.raw`(?<bound>[<>]=?|[≤≥])? ?(?:(?<arrow>[▲△▴↑⬆▼▽▾↓⬇]) ?)?(?:(?<first>${MONEY}) ?)??(?<open>\( ?)?(?<sign>[+-] ?)?(?:(?<second>${MONEY}|%) ?(?<lateSign>[+-] ?)?)??`;
const DIGITS = String.raw`(?<digits>\d(?:[\d.,' ]*\d)?(?:·(?!10\^)\d+)?|[.,·]\d+|Inf(?:inity)?|inf|∞)`;
const EXPONENT = String.raw`(?:[eE](?<e>[+-]?\d+)| ?[×x·⋅*] ?10\^(?<power>[+-]?\d+)|\^(?<raised>[+-]?\d+))?`;
const WORD = String.raw`[A-Z]{0,3}\p{Sc}(?:[A-Z]{2})?|[%‰×]|[\p{L}°][\p{L}°/·]{0,15}\.?`;
const AFTER = String.raw`(?<rank>\.(?! ?\d)|(?:st|nd|rd|th)\b)?(?<words>(?: ?(?:${WORD}))?(?: (?:${WORD})|\p{Sc})?)(?<close> ?\))?(?: ?(?<last>${WORD}))??`;
/** Significance stars and footnote marks. */
const MARKS = String.raw`(?: ?(?:[*†‡§¶⁎∗↑↓]|\[\w{1,3}\])| \.|\+)*`;
/** What follows an estimate: its standard error or interval. */
const SPREAD = String.raw`(?: ?(?:[([][^()[\]]*(?:\d|NA|NaN|[—-])[^()[\]]*[)\]]|(?:±|\+\/-) ?[\d.,·]+%?(?: (?<spreadUnit>${WORD}))?))?`;
const NUMBER = new RegExp(
  `^${NAME}${BEFORE}${DIGITS}${EXPONENT}${AFTER}(?: ?(?<lateArrow>[▲▼]))?${MARKS}${SPREAD}${MARKS}$`,
  "u",
);
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const NOT_A_UNIT = /^(?:[ap]m|e)$/i;

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** `None`, `n.a.`, `.` and the like, which mean "missing" among numbers, but may be ordinary text among words. */
export function isMissingNumber(text: string): boolean {
  return text.length < 30 && MISSING_NUMBER.test(text);
}

/** `text` has single spaces, and `^` where the page has a raised exponent. */
export function parseNumeral(text: string): Numeral | undefined {
  if (text.length > LONGEST_VALUE) return undefined;
  if (PLAIN.test(text)) {
    return text.startsWith("-") ? { digits: text.slice(1), sign: "minus" } : { digits: text };
  }
  if (!/[\p{Nd}∞]|[Ii]nf/u.test(text)) return undefined;
  const normal = normalize(text);
  const groups = NUMBER.exec(normal)?.groups ?? {};
  const { digits, bound, open, close, name, rank, arrow, lateArrow } = groups;
  if (digits === undefined || (open === undefined) !== (close === undefined)) return undefined;
  const [sign, figures, units] = [signOf(groups), figuresOf(digits, groups), unitsOf(groups, normal)];
  if (sign === null || !figures || !units || (rank !== undefined && rank !== "." && /\D/.test(digits))) {
    return undefined;
  }
  return {
    ...figures,
    ...units,
    sign,
    spread: /\d[^(±]*[(±] ?([\d.,]+)%?\)?\W*$/.exec(text)?.[1],
    bound: bound === undefined ? undefined : bound === "<" ? -1 : bound === ">" ? 1 : 0,
    couldBeLabel: units.couldBeLabel || (name ?? rank ?? arrow ?? lateArrow) !== undefined,
  };
}

type Groups = Partial<Record<string, string>>;

/** `null` where a number has two signs: `(-3)` could be minus three in brackets, or three. */
function signOf({ open, sign, lateSign, arrow, lateArrow = arrow }: Groups): Numeral["sign"] | null {
  const [first, other] = [open, sign, lateSign].filter((part) => part !== undefined);
  if (other !== undefined) return null;
  if (first !== undefined) return open ? "brackets" : first.startsWith("-") ? "minus" : undefined;
  if (lateArrow === undefined) return undefined;
  return /[▼▽▾↓⬇]/.test(lateArrow) ? "minus" : /[▲△]/.test(lateArrow) ? "up" : undefined;
}

function figuresOf(
  digits: string,
  { e, power, raised }: Groups,
): Pick<Numeral, "digits" | "exponent" | "mark"> | undefined {
  if (raised === undefined) {
    const exponent = e ?? power;
    return {
      digits: digits.replace("·", "."),
      exponent: exponent === undefined ? undefined : Number(exponent),
      mark: digits.includes("·") ? "point" : undefined,
    };
  }
  if (digits === "10") return { digits: "1", exponent: Number(raised) };
  const value = /^\d+$/.test(digits) ? Number(digits) ** Number(raised) : NaN;
  if (!Number.isFinite(value)) return undefined;
  const [mantissa = "", exponent] = value.toExponential().split("e");
  return { digits: mantissa, exponent: Number(exponent), mark: "point" };
}

type Units = Omit<Numeral, "digits" | "mark" | "sign" | "exponent" | "bound" | "spread">;

/** Before a number only a currency may stand. After it there may be one other word too. */
function unitsOf(
  { first, second, words = "", last, spreadUnit, digits = "" }: Groups,
  text: string,
): Units | undefined {
  const before = [first, second].filter((word) => word !== undefined);
  const after = [...words.split(/ |(?<=^ ?[kKMB])(?=\p{Sc})/u), last, spreadUnit].filter(
    (word): word is string => Boolean(word),
  );
  // `R2` is a statistic, not a price of two rand.
  const isName = (word: string): boolean =>
    /^\p{L}$/u.test(word) && digits.length < 3 && text.includes(word + digits);
  if (before.some((word) => word !== "%" && (!isCurrency(word) || isName(word)))) return undefined;
  const currency = [...before, ...after].find(isCurrency);
  const [suffix, other] = new Set(
    after.filter((word) => word !== "%" && !isCurrency(word)).map((word) => word.replace(/\.$/, "")),
  );
  if (other !== undefined || NOT_A_UNIT.test(suffix ?? "")) return undefined;
  return {
    currency: currency?.replace(/\.$/, ""),
    isPercent: [...before, ...after].includes("%"),
    suffix,
    magnitude: suffix === undefined ? undefined : magnitudeOf(suffix, currency !== undefined),
    isSuffixSpaced: words.startsWith(" "),
    couldBeLabel:
      suffix !== undefined || (currency !== undefined && !/\p{Sc}/u.test(currency) && !text.includes(" ")),
  };
}

function normalize(text: string): string {
  return withAsciiDigits(text)
    .replace(/^\\\((.*)\\\)$/, (_, tex: string) =>
      tex
        .replace(/\\times/g, "×")
        .replace(/[{}\\]/g, "")
        .replace(/\^(?=\*)/, "")
        .trim(),
    )
    .replace(
      /(?<=(?<![\d.,])10)[⁺⁻]?[⁰¹²³⁴-⁹]+|(?<=^2)(?:⁻|[¹²³⁴-⁹])[⁰¹²³⁴-⁹]+/,
      (raised) => `^${raised.normalize("NFKC")}`,
    )
    .replace(/[⁰¹²³⁴-⁹ᵃ-ᶻ]+|\uFE0F/g, "")
    .normalize("NFKC")
    .replace(/[‐-–−]/g, "-")
    .replaceAll("’", "'")
    .trim();
}

function sizeOfNumeral(
  { digits, exponent = 0, magnitude = 0, mark }: Numeral,
  usual: DecimalMark,
): number | undefined {
  if (/^(?:inf|∞)/i.test(digits)) return Infinity;
  if ((mark ?? usual) === "point" && exponent + magnitude === 0 && PLAIN.test(digits)) return Number(digits);
  const parts = splitDigits(digits, mark ?? usual);
  if (!parts) return undefined;
  const bare = (part: string): string => part.replace(/\D/g, "");
  const power = Math.max(-999, Math.min(999, exponent + magnitude));
  return Number(`0${bare(parts.whole)}.${bare(parts.fraction)}0e${power}`);
}

/** A numeral's value. By default, brackets make it negative, as in accounts. */
export function amountOf(
  numeral: Numeral,
  mark: DecimalMark,
  isNegative = numeral.sign === "minus" || numeral.sign === "brackets",
): number | undefined {
  const size = sizeOfNumeral(numeral, mark);
  if (size === undefined) return undefined;
  const { bound = 0 } = numeral;
  const value = isNegative ? -size : size;
  return bound === 0 || size === Infinity ? value : value + bound * (size * 1e-12 || Number.MIN_VALUE);
}

/** A numeral's suffix in the singular, unless the suffix is a magnitude such as `K`. */
export function unitOf({ suffix, magnitude }: Numeral): string | undefined {
  return suffix === undefined || magnitude !== undefined ? undefined : singular(suffix);
}
