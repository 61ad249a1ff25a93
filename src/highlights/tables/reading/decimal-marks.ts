import { asLanguageTag, type DecimalMark } from "../../../base/options/options.js";

/** Digits and separators, split by one decimal mark. */
interface Parts {
  /** With its group separators. */
  whole: string;
  fraction: string;
}

const grouped = (separators: string, mark: string): RegExp =>
  // Groups of three, or of two before the last as in India, all with the same separator.
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}([${separators}])(?:\\d{3}\\2)*\\d{3}|[1-9]\\d?,(?:\\d\\d,)+\\d{3})(?:${mark}(\\d+|(?:\\d{3} )+\\d{1,3}))?$`,
  );
const FORMS: Record<DecimalMark, RegExp> = { point: grouped(", '", "\\."), comma: grouped(". '", ",") };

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

export function markOfLanguage(language: string | undefined): DecimalMark {
  // English is settled here because the first use of Intl takes longer than a whole run on most pages.
  if (language === undefined || /^(?:en|en-US|en-GB|)$/i.test(language)) return "point";
  try {
    const format = new Intl.NumberFormat([asLanguageTag(language), "en"], { numberingSystem: "latn" });
    return format.format(1.5).includes(",") ? "comma" : "point";
  } catch {
    return "point";
  }
}
