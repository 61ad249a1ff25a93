import { lazy, memoize } from "../../../base/lazy.js";
import { withAsciiDigits } from "./digits.js";

/** A stretch of time, in milliseconds: the month, day or minute that a date names. A time zone is ignored. */
export interface Period {
  start: number;
  end: number;
}

export type DayOrder = "dayFirst" | "monthFirst";

/** What a date is under each order of day and month in which it is possible. */
export type PrintedDate = Partial<Record<DayOrder, Period>> & { isIso?: boolean };

const TIME =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)?(?: ?([ap])\.?m\.?)?(?: ?(?:Z|UTC|GMT|[A-Z]{1,3}T|[+-]\d\d:?\d\d))?$/i;
const YEAR_FIRST =
  /^(\d{4})(?:[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?|-(\d\d)| ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?)$/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)$/;
/** Words in a date that are no part of it. */
const FILLER = /^(?:st|nd|rd|th|er|of|de|del|the|г|r)$/;
const LANGUAGES = "de fr es it pt nl sv da nb fi pl cs hu ro tr id ru uk el".split(" ");
const ENGLISH = {
  month: "january february march april may june july august september october november december".split(" "),
  weekday: "monday tuesday wednesday thursday friday saturday sunday".split(" "),
};

const wordsAndNumbersIn = (text: string): string[] => text.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];

/** The months that each name may mean, in the forms used within a date and alone. A weekday's name means 0. */
const namesInOtherLanguages = lazy(() => {
  const names = new Map<string, Set<number>>();
  const note = (text: string, month: number): void => {
    for (const word of wordsAndNumbersIn(text).filter((each) => /\D/.test(each) && !FILLER.test(each))) {
      names.set(word, (names.get(word) ?? new Set<number>()).add(month));
    }
  };
  for (const language of LANGUAGES) {
    for (const options of [
      { month: "long", day: "numeric" },
      { month: "long" },
      { month: "short" },
      { weekday: "long" },
    ] as const) {
      const format = new Intl.DateTimeFormat(language, { ...options, timeZone: "UTC" });
      // The first days of these twelve months cover all seven weekdays.
      for (let month = 0; month < 12; month++) {
        note(format.format(Date.UTC(2001, month)), "month" in options ? month + 1 : 0);
      }
    }
  }
  return names;
});

/** From 1 to 12, or 0 for a weekday. `undefined` also for a name that means different months in two languages. */
const monthOf = memoize((word): number | undefined => {
  const isFor = (name: string): boolean => word.length >= 3 && name.startsWith(word);
  if (ENGLISH.month.some(isFor)) return ENGLISH.month.findIndex(isFor) + 1;
  if (ENGLISH.weekday.some(isFor)) return 0;
  const months = namesInOtherLanguages().get(word);
  return months?.size === 1 ? [...months][0] : undefined;
});

export function parseDate(printed: string): PrintedDate | undefined {
  if (printed.length > 60 || !/\p{Nd}{2}/u.test(printed)) return undefined;
  const whole = withAsciiDigits(printed);
  const time = TIME.exec(whole) ?? undefined;
  const text = whole.slice(0, time?.index);
  const inBothOrders = (period: Period | undefined): PrintedDate | undefined =>
    period && { dayFirst: period, monthFirst: period, isIso: /^\d{4}-\d\d-\d\d$/.test(text) };

  const [, year, ...rest] = YEAR_FIRST.exec(text) ?? [];
  if (year !== undefined) {
    const [month, day] = rest.filter(Boolean);
    return inBothOrders(periodOf(year, Number(month), day, time));
  }
  const [, first, separator = "", second, lastYear] = YEAR_LAST.exec(text) ?? [];
  if (lastYear === undefined) return inBothOrders(withMonthName(text, time));
  const dayFirst = periodOf(lastYear, Number(second), first, time);
  // With full stops the day always leads, and `1.2.10` is a version.
  if (separator.startsWith(".")) {
    return lastYear.length === 4 || text.length === 8 ? inBothOrders(dayFirst) : undefined;
  }
  const monthFirst = periodOf(lastYear, Number(first), second, time);
  return (dayFirst ?? monthFirst) && { dayFirst, monthFirst };
}

function withMonthName(text: string, time: RegExpExecArray | undefined): Period | undefined {
  if (!/^[\p{L}\d ,./'-]+$/u.test(text)) return undefined;
  const words = wordsAndNumbersIn(text).filter((word) => !FILLER.test(word));
  const numbers = words.filter((word) => /^\d/.test(word));
  const names = words.filter((word) => !/^\d/.test(word));
  // Excel writes a month as `Mar-24`.
  const year = numbers.find(({ length }) => length === 4) ?? numbers[/^\p{L}+-\d\d$/u.test(text) ? 0 : 1];
  if (year === undefined || numbers.length > 2 || names.length === 0 || names.length > 2) return undefined;
  const [month, other] = names.map(monthOf).filter((each) => each !== 0);
  if (month === undefined || other !== undefined || names.some((name) => monthOf(name) === undefined)) {
    return undefined;
  }
  return periodOf(year, month, numbers[1 - numbers.lastIndexOf(year)], time);
}

function periodOf(
  year: string,
  month: number,
  day: string | undefined,
  time: RegExpExecArray | undefined,
): Period | undefined {
  const dayOfMonth = Number(day ?? 1);
  const isInRange = month >= 1 && month <= 12 && dayOfMonth >= 1 && dayOfMonth <= 31;
  if (!isInRange || !/^(?:\d\d){1,2}$/.test(year)) return undefined;
  // Two digits mean 1969 to 2068: https://pubs.opengroup.org/onlinepubs/9699919799/functions/strptime.html
  const fullYear = Number(year) + (year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900);
  const midnight = Date.UTC(fullYear, month - 1, dayOfMonth);
  if (!time) {
    return { start: midnight, end: day === undefined ? Date.UTC(fullYear, month) : midnight + 86_400_000 };
  }
  const [, hour, minute, second, fraction = "", half] = time;
  const seconds =
    hoursOf(Number(hour), half) * 3600 + Number(minute) * 60 + Number(`${second ?? 0}${fraction}`);
  const start = midnight + 1000 * seconds;
  const length = second === undefined ? 60_000 : 1000 / 10 ** Math.max(0, fraction.length - 1);
  return { start, end: start + length };
}

/** `half` is the `a` or `p` of a twelve-hour clock. */
export function hoursOf(hour: number, half: string | undefined): number {
  return half === undefined ? hour : (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);
}
