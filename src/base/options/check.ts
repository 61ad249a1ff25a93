import { isRecord } from "../collections.js";
import { excerpt, HighlightError, type Place } from "../diagnostics.js";
import { byLikeness } from "../nearest.js";
import { keysWithin, type OptionScope, specOf } from "./catalog.js";
import type { RunOptions } from "./options.js";

const NEGATIONS = { noContrast: "contrast", noPrintCss: "printCss", noCache: "cache" } as const;

const YAML_HINT = "; in YAML, quote a value that starts with #";

interface OptionOrigin {
  /** How to name an option in a message. Default: its key in quotes. */
  nameOf?: (key: string) => string;
  placeOf?: (key?: string) => Partial<Place>;
}

/** Refuses wrong values, and keys outside the scope. Drops `undefined`, which would hide a lower layer's value. */
export function checkOptions(
  given: unknown,
  scope: OptionScope,
  { nameOf = (key) => `"${key}"`, placeOf = () => ({}) }: OptionOrigin = {},
): RunOptions {
  if (!isRecord(given)) {
    throw new HighlightError("invalid-option", 'options must be keys with values, such as "tags"', placeOf());
  }
  const keys: string[] = keysWithin(scope);
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    const spec = keys.includes(key) ? specOf(key) : undefined;
    if (!spec) {
      if (isComparing(key)) throw comparisonError(key, placeOf(key));
      const reason = `unknown option "${excerpt(key)}"; did you mean "${byLikeness(key, keys)[0] ?? ""}"?`;
      throw new HighlightError("unknown-option", reason, placeOf(key));
    }
    if (value === undefined) continue;
    if (!spec.type.accepts(value)) {
      const correction = spec.type.correct?.(value);
      const advice = correction === undefined ? "" : `; write ${correction}`;
      const reason = `${nameOf(key)} must be ${spec.type.expected}, not ${describe(value)}${advice}${[value].flat().includes(null) ? YAML_HINT : ""}`;
      throw new HighlightError("invalid-option", reason, placeOf(key));
    }
    const negated = key in NEGATIONS ? NEGATIONS[key as keyof typeof NEGATIONS] : undefined;
    if (negated === undefined) options[key] = value;
    // `noContrast: false` leaves the standard that `contrast` names.
    else options[negated] = !value && (options[negated] || true);
  }
  return options;
}

function isComparing(key: string): boolean {
  return key === "since" || key === "deletions";
}

function comparisonError(key: string, place?: Partial<Place>): HighlightError {
  const reason = `"${key}" works only in the command and in highlightFile; run "highlight-html FILE --since VERSION" on the source, or on the finished page or site`;
  return new HighlightError("invalid-option", reason, place);
}

/** For the ways in that cannot load an earlier version. `deletions` in a config file is harmless without `since`. */
export function refuseComparison(given: RunOptions, config: RunOptions = {}): void {
  if ((given.since ?? config.since) !== undefined) throw comparisonError("since");
  if (given.deletions) throw comparisonError("deletions");
}

function describe(value: unknown): string {
  if (value === null) return "empty";
  return typeof value === "function" ? "a function" : excerpt(JSON.stringify(value));
}
