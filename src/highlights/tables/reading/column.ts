import { lazy } from "../../../base/lazy.js";
import type { BracketMode } from "../../../base/options/options.js";
import type { CellSource } from "./cell-source.js";
import type { TableClues } from "./clues.js";
import type { PrintedDate } from "./dates.js";
import { evidentMark } from "./decimal-marks.js";
import type { Cell } from "./grid.js";
import { amountOf, isMissing, isMissingNumber, type Numeral, parseNumeral, unitOf } from "./numbers.js";
import { findSpreads, namesSpread } from "./spreads.js";
import { isMeasure, secondsIn } from "./units.js";
import { isWords, type Quantity, type Value } from "./values.js";

const MISSING: Value = { kind: "missing" };
export const ASIDE: Value = { kind: "aside" };
const TEXT: Value = { kind: "text" };

/** Gives each cell of a column its value, in the light of the others. */
export class Column {
  private readonly spreads: Set<Cell>;
  private readonly mark = lazy(() => this.clues.markOf(this.index));
  /** For a column that is all in brackets: its header names a standard error, or also spans the estimate beside it. */
  private readonly bracketRole: "spread" | "shared" | undefined;
  /** How many cells have each unit. Cells without a unit count under "". */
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
  /** Set where one letter, such as `K`, follows every number after a space, and so may be a unit: its power of ten. */
  readonly apartMagnitude: number | undefined;

  constructor(
    private readonly table: CellSource,
    private readonly index: number,
    private readonly clues: TableClues,
    brackets: BracketMode,
  ) {
    const { counts } = this;
    this.spreads = findSpreads(table, index, brackets);
    const magnitudes = new Set<number | undefined>();
    for (const cell of table.cellsOf(index)) {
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
    if (brackets !== "auto" || counts.brackets !== counts.quantities) return;
    if (namesSpread(table.labels.textsOf(index).at(-1) ?? "")) this.bracketRole = "spread";
    else if (table.labels.sharesHeader(index)) this.bracketRole = "shared";
  }

  /** Whether the column's numbers have units, but could be codes such as `4WD`, or the start of an address. */
  get mayBeCodes(): boolean {
    const units = [...this.units.keys()];
    return units.length > 0 && !units.some((unit) => unit === "" || isMeasure(unit));
  }

  isSpread(cell: Cell): boolean {
    return this.spreads.has(cell);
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
    if (this.bracketRole === "shared") return ASIDE;
    const isNegative =
      sign === "minus" ||
      (sign === "brackets" && this.bracketRole === undefined) ||
      // In Japanese accounts, `▲` is a minus.
      (sign === "up" && this.counts.minuses === 0 && /^ja\b/i.test(this.clues.language() ?? ""));
    const mark = numeral.mark ?? (/[.,]/.test(numeral.digits) ? this.mark() : "point");
    const amount = amountOf(numeral, mark, isNegative);
    if (amount === undefined) {
      const fitsOtherMark = evidentMark(numeral.digits) !== undefined;
      return fitsOtherMark ? doubt("number", `is not a number with a decimal ${mark} (see --decimal)`) : TEXT;
    }
    if (numeral.suffix !== undefined) return this.withSuffix(numeral, amount);
    return currency === undefined ? { kind: "number", amount } : { kind: "number", amount, unit: currency };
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
      return { kind: "number", amount, unit: currency };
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
    const order = isClear ? "dayFirst" : this.clues.dayOrderOf(this.index);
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
