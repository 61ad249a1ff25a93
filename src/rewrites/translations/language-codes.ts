import { lazy } from "../../base/lazy.js";
import { asLanguageTag } from "../../base/options/options.js";
import { bestMatches } from "../editions/language.js";

/** The outline of a language tag: https://www.rfc-editor.org/rfc/rfc5646#section-2.1 */
const CODE = /^[a-z]{2,3}(?:-[a-z\d]{1,8})*$/;
const RIGHT_TO_LEFT_LANGUAGE = /^(?:ar|arc|ckb|dv|fa|he|iw|ks|nqo|prs|ps|sd|syr|ug|ur|yi)(?:-|$)/;
const RIGHT_TO_LEFT_SCRIPT = /^(?:adlm|arab|hebr|nkoo|rohg|syrc|thaa)$/;

const languageNames = lazy(() => new Intl.DisplayNames("en", { type: "language", fallback: "none" }));

/** The form in which codes are compared: `fr_FR` is `fr-fr`. */
export function comparable(code: string): string {
  return asLanguageTag(code.trim().toLowerCase());
}

/** Whether the text is the code of a real language, and not just a short word such as `key`. */
export function isLanguageCode(text: string): boolean {
  const code = comparable(text);
  return CODE.test(code) && languageNames().of(code.replace(/-.*/, "")) !== undefined;
}

/** As `--lang` has it: `fr` and `fr-CA` serve each other, but `fr-CA` and `fr-FR` do not. */
export function serves(offered: string, wanted: string): boolean {
  return bestMatches([comparable(offered)], comparable(wanted)).length > 0;
}

export function directionOf(language: string): "ltr" | "rtl" {
  const code = comparable(language);
  const script = /^[a-z]+-([a-z]{4})(?:-|$)/.exec(code)?.[1];
  const isRightToLeft = script ? RIGHT_TO_LEFT_SCRIPT.test(script) : RIGHT_TO_LEFT_LANGUAGE.test(code);
  return isRightToLeft ? "rtl" : "ltr";
}
