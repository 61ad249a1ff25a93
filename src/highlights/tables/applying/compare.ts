import { secondsIn } from "../reading/units.js";
import type { Quantity } from "../reading/values.js";
import type { Operator } from "../rules/rule-syntax.js";

/** `undefined` is "cannot tell", for a missing or unreadable cell. `not` does not turn it into a match. */
export type Verdict = boolean | undefined;

/** -1, 0 or 1 as `value` is below, at or above `other`; or why they cannot be set against each other. */
export function orderOf(value: Quantity, other: Quantity): number | string {
  const sign = (a: number, b: number): number => (a === b ? 0 : a < b ? -1 : 1);
  if (value.kind === "date" && other.kind === "date") {
    // Compared as finely as the other is written, so noon on a day equals that day.
    return value.amount < other.amount ? -1 : Number(value.amount >= (other.end ?? other.amount));
  }
  const hasOtherUnit = value.unit !== undefined && other.unit !== undefined && value.unit !== other.unit;
  if (value.kind === "number" && other.kind === "number" && !hasOtherUnit) {
    return sign(value.amount, other.amount);
  }
  const [seconds, otherSeconds] = [secondsOf(value), secondsOf(other)];
  if (seconds === undefined || otherSeconds === undefined) {
    if (hasOtherUnit) return `is in ${value.unit ?? ""}, not in ${other.unit ?? ""}`;
    return value.kind === "duration" && other.kind === "number"
      ? "is a duration (compare it with one, such as 1:30:00 or 90min)"
      : `is not a ${other.kind}`;
  }
  if (value.isShort && !other.isShort) {
    return "could be in hours or in minutes (write the rule's time as the column does)";
  }
  return sign(seconds, otherSeconds);
}

function secondsOf({ kind, amount, unit = "" }: Quantity): number | undefined {
  const seconds = kind === "duration" ? 1 : kind === "number" ? secondsIn(unit) : undefined;
  return seconds === undefined ? undefined : amount * seconds;
}

export function holds(order: number, operator: Operator): boolean {
  if (order === 0) return operator === "==" || operator === "<=" || operator === ">=";
  return operator === "!=" || operator.startsWith(order < 0 ? "<" : ">");
}

export function negate(verdict: Verdict): Verdict {
  return verdict === undefined ? undefined : !verdict;
}

/** One `decisive` verdict settles it: true for "or", false for "and". */
export function combine(verdicts: readonly Verdict[], decisive: boolean): Verdict {
  if (verdicts.includes(decisive)) return decisive;
  return verdicts.length === 0 || verdicts.includes(undefined) ? undefined : !decisive;
}
