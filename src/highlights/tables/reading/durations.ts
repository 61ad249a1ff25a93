import { hoursOf } from "./dates.js";
import { withAsciiDigits } from "./digits.js";
import { secondsIn } from "./units.js";

const CLOCK =
  /^([-+−])?(?:(\d+) ?(?:days?|d),? \+?)?(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?(?: ?([ap])\.?m\.?)?$/i;
const PART = /(\d+(?:\.\d+)?) ?(\p{L}+),? ?/uy;
/** ISO 8601, without years and months, which have no fixed length. */
const ISO = /^P(?=\d+[DW]|T\d)(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

export interface Duration {
  seconds: number;
  /** Such as `2:10`, which is read as minutes and seconds, but could be hours and minutes. */
  isShort?: boolean;
}

/** A time on a clock, or several parts such as `1h 30m`. One part alone is a number with a unit. */
export function parseDuration(printed: string): Duration | undefined {
  if (printed.length > 60) return undefined;
  const text = withAsciiDigits(printed);
  return onClock(text.replace(/^\d\d?(?= ?[ap]\.?m\.?$)/i, "$&:00")) ?? inParts(text) ?? inIso(text);
}

function onClock(text: string): Duration | undefined {
  const [, sign, days, first, second, third, fraction = "", half] = CLOCK.exec(text) ?? [];
  if (first === undefined) return undefined;
  const hasHours = (third ?? days ?? half) !== undefined;
  const [hours, minutes, seconds] = hasHours
    ? [hoursOf(Number(first), half), second, third]
    : [0, first, second];
  const time = hours * 3600 + Number(minutes) * 60 + Number(`${seconds ?? 0}${fraction.replace(",", ".")}`);
  const direction = sign === undefined || sign === "+" ? 1 : -1;
  // In pandas' `-1 days +23:00:00`, the sign belongs to the days alone.
  const total = days === undefined ? direction * time : direction * Number(days) * 86_400 + time;
  return { seconds: total, isShort: !hasHours && fraction === "" };
}

function inParts(text: string): Duration | undefined {
  let [seconds, parts, larger] = [0, 0, Infinity];
  for (PART.lastIndex = 0; PART.lastIndex < text.length; parts++) {
    const [, amount, name = ""] = PART.exec(text) ?? [];
    const unit = secondsIn(name);
    if (unit === undefined || unit >= larger) return undefined;
    seconds += Number(amount) * (larger = unit);
  }
  return parts > 1 ? { seconds } : undefined;
}

function inIso(text: string): Duration | undefined {
  const parts: (string | undefined)[] | undefined = ISO.exec(text)?.slice(1);
  const seconds = parts?.reduce(
    (sum, part, index) => sum + Number(part ?? 0) * (secondsIn("wdhms".charAt(index)) ?? 0),
    0,
  );
  return seconds === undefined || Number.isNaN(seconds) ? undefined : { seconds };
}
