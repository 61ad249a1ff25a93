import type { BracketMode, DecimalMark } from "../../../base/options/options.js";
import type { CellSource } from "./cell-source.js";
import type { DayOrder, PrintedDate } from "./dates.js";
import { evidentMark } from "./decimal-marks.js";
import type { Cell } from "./grid.js";
import { amountOf, isMissing, isMissingNumber, type Numeral, parseNumeral, unitOf } from "./numbers.js";
import { findSpreads } from "./spreads.js";
import { isMeasure, secondsIn } from "./units.js";
import { isWords, type Quantity, type Value } from "./values.js";

const MISSING: Value = { kind: "missing" };
const ASIDE: Value = { kind: "aside" };
const TEXT: Value = { kind: "text" };

/** What the rest of the table, the page and the options say. Each is asked only if a cell needs it. */
export interface Conventions {
  mark: () => DecimalMark;
  dayOrder: () => DayOrder | undefined;
  brackets: BracketMode;
  /** What the header says of a column that is all in brackets: it names a standard error, or is the estimate's too. */
  header: "spread" | "shared" | undefined;
  /** In Japanese accounts, `▲` is a minus. */
  isJapanese: () => boolean;
}

/** Gives each cell of a column its value, in the light of the others. */
export class Column {
  private readonly spreads: Set<Cell>;
  /** How many cells have each unit. Those without one count as "". */
  private readonly units = new Map<string, number>();
  private readonly counts = {
    quantities: 0,
    words: 0,
    minuses: 0,
    brackets: 0,
    durations: 0,
    longDurations: 0,
  };
  private readonly magnitudeLetter: string | undefined;
  /** The one letter, such as `K`, that stands apart after every number. It may be a unit or a magnitude. */
  readonly apartMagnitude: number | undefined;

  constructor(
    private readonly table: CellSource,
    index: number,
    cells: readonly Cell[],
    private readonly conventions: Conventions,
  ) {
    const { counts } = this;
    this.spreads = findSpreads(table, index, conventions.brackets);
    const magnitudes = new Set<number | undefined>();
    for (const cell of cells) {
      if (this.spreads.has(cell)) continue;
      const form = table.formOf(cell);
      const { numeral, duration } = form;
      if (!isWords(form)) counts.quantities++;
      else if (!isGap(table.contentOf(cell).text)) counts.words++;
      if (duration) counts.durations++;
      if (duration && !duration.isShort) counts.longDurations++;
      if (!numeral) continue;
      if (numeral.sign === "minus") counts.minuses++;
      if (numeral.sign === "brackets") counts.brackets++;
      if (numeral.magnitude !== undefined) this.magnitudeLetter = numeral.suffix;
      magnitudes.add(numeral.isSuffixSpaced && !numeral.currency ? numeral.magnitude : undefined);
      const unit = unitOf(numeral) ?? "";
      // Zero is the same in any unit.
      if (unit !== "" || numeral.digits !== "0") this.units.set(unit, (this.units.get(unit) ?? 0) + 1);
    }
    this.apartMagnitude = magnitudes.size === 1 ? [...magnitudes][0] : undefined;
  }

  /** True where its numbers have units, but they could be codes such as `4WD`, or the start of an address. */
  get mayBeCodes(): boolean {
    const units = [...this.units.keys()];
    return units.length > 0 && !units.some((unit) => unit === "" || isMeasure(unit));
  }

  valueOf(cell: Cell): Value {
    if (this.spreads.has(cell)) return ASIDE;
    const { numeral, date, duration } = this.table.formOf(cell);
    if (numeral) return this.ofNumeral(numeral);
    if (date) return this.ofDate(date);
    if (duration) {
      return { kind: "duration", amount: duration.seconds, isShort: this.counts.longDurations === 0 };
    }
    const { text, beforeSplit, raisedDigits } = this.table.contentOf(cell);
    if (isMissing(text) || (isMissingNumber(text) && this.counts.quantities >= this.counts.words)) {
      return MISSING;
    }
    if (beforeSplit !== undefined && parseNumeral(beforeSplit)) return doubt("number", "holds two numbers");
    return raisedDigits === undefined ? TEXT : doubt("number", "could be a power or have a footnote");
  }

  private ofNumeral(numeral: Numeral): Value {
    const { sign, currency } = numeral;
    const { conventions } = this;
    const isAllBrackets = this.counts.brackets === this.counts.quantities && conventions.brackets === "auto";
    const role = isAllBrackets ? conventions.header : undefined;
    if (role === "shared") return ASIDE;
    const isNegative =
      sign === "minus" ||
      (sign === "brackets" && role === undefined) ||
      (sign === "up" && this.counts.minuses === 0 && conventions.isJapanese());
    const mark = numeral.mark ?? (/[.,]/.test(numeral.digits) ? conventions.mark() : "point");
    const amount = amountOf(numeral, mark, isNegative);
    if (amount === undefined) {
      const fitsOtherMark = evidentMark(numeral.digits) !== undefined;
      return fitsOtherMark ? doubt("number", `is not a number with a decimal ${mark} (see --decimal)`) : TEXT;
    }
    if (numeral.suffix !== undefined) return this.withSuffix(numeral, amount);
    return currency === undefined
      ? { kind: "number", amount }
      : { kind: "number", amount, unit: currency, isMoney: true };
  }

  private withSuffix(numeral: Numeral, amount: number): Value {
    const { suffix = "", currency } = numeral;
    const unit = unitOf(numeral);
    const units = [...this.units.keys()].filter(Boolean);
    const isAllTime = !this.units.has("") && units.every((each) => secondsIn(each) !== undefined);
    if (unit !== undefined && isAllTime && (units.length > 1 || this.counts.durations > 0)) {
      return { kind: "duration", amount: amount * (secondsIn(unit) ?? NaN) };
    }
    // Beside `KB`, `B` is no billion.
    if (unit === undefined && (units.length === 0 || (!numeral.isSuffixSpaced && !units.some(isMeasure)))) {
      return { kind: "number", amount, unit: currency, isMoney: currency !== undefined };
    }
    // `4WD` and `3D` are codes.
    if (unit !== undefined && !numeral.isSuffixSpaced && /^[A-Z]+$/.test(unit) && this.mayBeCodes) {
      return TEXT;
    }
    if (unit !== undefined && this.units.size === 1 && this.counts.quantities > this.counts.words) {
      return { kind: "number", amount, unit };
    }
    const other = units.find((each) => each !== unit) ?? this.magnitudeLetter;
    if (other !== undefined) {
      return doubt("number", `is in ${suffix}, but the column has other units too, such as ${other}`, true);
    }
    return this.units.has("") ? doubt("number", `is not a number like the others, which have no unit`) : TEXT;
  }

  private ofDate(date: PrintedDate): Value {
    const isClear = date.dayFirst?.start === date.monthFirst?.start;
    const order = isClear ? "dayFirst" : this.conventions.dayOrder();
    const period = order && date[order];
    if (period) return { kind: "date", amount: period.start, end: period.end };
    return doubt("date", "could have its day or its month first, and the table does not settle which", true);
  }
}

function isGap(text: string): boolean {
  return isMissing(text) || isMissingNumber(text);
}

function doubt(about: Quantity["kind"], reason: string, spoilsRanks = false): Value {
  return { kind: "text", doubt: { about, reason, spoilsRanks } };
}
