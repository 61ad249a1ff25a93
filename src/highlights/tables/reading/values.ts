import { parseDate, type PrintedDate } from "./dates.js";
import { type Duration, parseDuration } from "./durations.js";
import { amountOf, LONGEST_VALUE, type Numeral, parseNumeral, unitOf } from "./numbers.js";

/** A value that has an order. A duration is in seconds, and a date in milliseconds. */
export interface Quantity {
  kind: "number" | "duration" | "date";
  amount: number;
  /** A unit of measure, or else a currency. */
  unit?: string;
  /** Where a date's month, day or minute ends. */
  end?: number;
  /** A duration such as `2:10` where nothing shows whether it has hours. */
  isShort?: boolean;
}

interface Words {
  kind: "text";
  /** Set where the text is nearly a quantity. `reason` completes a sentence about the cell. */
  doubt?: { about: Quantity["kind"]; reason: string; spoilsRanks?: boolean };
}

/** What a cell means. An `aside` is no data, yet nothing is missing: a standard error under its estimate. */
export type Value = Quantity | Words | { kind: "missing" | "aside" };

export function isQuantity(value: Value): value is Quantity {
  return "amount" in value;
}

/** What a text is by itself, before its column is known. At most one part is set. */
export interface Form {
  numeral?: Numeral;
  date?: PrintedDate;
  duration?: Duration;
}

const WORDS_ONLY: Form = {};
/** A quick test for what every date and duration has, so that most cells skip the longer patterns. */
const MAY_BE_DATE = /\p{L}|[-/:].*\p{Nd}|\..*\./u;

export function formOf(text: string): Form {
  if (text.length > LONGEST_VALUE) return WORDS_ONLY;
  const numeral = parseNumeral(text);
  const hasTwoStops = numeral && numeral.digits.indexOf(".") !== numeral.digits.lastIndexOf(".");
  if (numeral && !numeral.couldBeLabel && !hasTwoStops) return { numeral };
  if (!MAY_BE_DATE.test(text) || !/\p{Nd}/u.test(text)) return numeral ? { numeral } : WORDS_ONLY;
  const date = parseDate(text);
  const duration = date ? undefined : parseDuration(text);
  return date ? { date } : duration ? { duration } : numeral ? { numeral } : WORDS_ONLY;
}

export function isWords(form: Form): boolean {
  return form === WORDS_ONLY;
}

/** A value in a rule, which has a decimal point and no column to explain it. */
export function quantityOf({ numeral, date, duration }: Form): Quantity | undefined {
  if (duration) return { kind: "duration", amount: duration.seconds, isShort: duration.isShort };
  if (date) {
    const [period, other] = [date.dayFirst, date.monthFirst].filter((each) => each !== undefined);
    return period && (other ?? period).start === period.start
      ? { kind: "date", amount: period.start, end: period.end }
      : undefined;
  }
  const amount = numeral && amountOf(numeral, "point");
  return numeral && amount !== undefined ? { kind: "number", amount, unit: unitOf(numeral) } : undefined;
}
