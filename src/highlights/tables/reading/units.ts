import { lazy } from "../../../base/lazy.js";

/* What may stand beside a number. */

/** Turns each number's list of names into a map from name to number. */
function byName(namesOfNumbers: Record<number, string>): Map<string, number> {
  const entries = Object.entries(namesOfNumbers);
  return new Map(entries.flatMap(([key, names]) => names.split(" ").map((name) => [name, Number(key)])));
}

/** Powers of ten. A lower-case `m` is more often metres or minutes, and counts only after a currency. */
const MAGNITUDES = byName({
  3: "k K thousand Tsd",
  4: "万 萬",
  6: "M mn mln million millions Mio",
  8: "億 亿",
  9: "B bn Bn billion billions Mrd",
  12: "T tn trillion",
});

const SECONDS = byName({
  1e-9: "ns",
  1e-6: "μs us",
  1e-3: "ms",
  1: "s S sec secs second seconds",
  60: "m M min mins minute minutes",
  3600: "h H hr hrs hour hours",
  86400: "d day days",
  604800: "w wk week weeks",
});

/** Enough to tell a measurement from a code such as `4WD`, or from an address. */
const MEASURE =
  /^(?:[nμumcdkMGT]?(?:[gmlLsWVAJN]|Hz|Pa|Wh|i?B|mol|cal)|t|lb|lbs|oz|in|ft|yd|mi|mph|ha|°[CF]?|x|×|pp|‰|min|h|d|day|week|month|year)(?:\/.*)?$/;

const LOCAL_CURRENCIES = new Set(
  "kr zł Kč Ft Rs Rp RM R S/ Bs KSh Ksh TSh USh Fr SFr Tk TL lei лв руб р грн дин ден 元 円 원 RMB".split(
    " ",
  ),
);
const COMMON_CODES = /^(?:USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD)$/;
const currencyCodes = lazy(() => new Set(Intl.supportedValuesOf("currency")));

export function magnitudeOf(suffix: string, isMoney: boolean): number | undefined {
  return MAGNITUDES.get(isMoney && /^[mb]$/.test(suffix) ? suffix.toUpperCase() : suffix);
}

export function secondsIn(unit: string): number | undefined {
  return SECONDS.get(unit);
}

export function isMeasure(unit: string): boolean {
  return MEASURE.test(unit) || SECONDS.has(unit);
}

export function isCurrency(word: string): boolean {
  // Intl is asked last, because its first use takes longer than a whole run on most pages.
  if (/^[A-Z]{0,3}\p{Sc}(?:[A-Z]{2})?$/u.test(word) || COMMON_CODES.test(word)) return true;
  if (LOCAL_CURRENCIES.has(word.replace(/\.$/, ""))) return true;
  return /^[A-Z]{3}$/.test(word) && currencyCodes().has(word);
}

/** `1 year` and `2 years` have one unit. */
export function singular(unit: string): string {
  return unit.replace(/(?<=\p{L}{3}|lb|pt|yr|hr)s$/u, "");
}
