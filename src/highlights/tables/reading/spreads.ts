import type { BracketMode } from "../../../base/options/options.js";
import type { CellSource } from "./cell-source.js";
import type { Cell } from "./grid.js";
import { isMissing, type Numeral } from "./numbers.js";

/* Brackets make a number negative in an account. Under an estimate they hold its spread, which is no data. */

const IN_BRACKETS = String.raw`[([][^()[\]\d]*\d[^()[\]]*[)\]]`;
const STATISTIC = String.raw`[tzpq](?:[-. ]?(?:val(?:ue)?|stat(?:istic)?))?|s\.? ?[ed]\.?|std\.? ?(?:err(?:or)?|dev)\.?|(?:\d\d ?% )?c\.?i\.?`;
/** A standard error, a t value or an interval. stargazer and modelsummary may name it: `t = 6.7`, `p = <0.001`. */
const BRACKETED = new RegExp(
  String.raw`^(?:(?:(?:${STATISTIC}) ?[=:]? ?)?${IN_BRACKETS}|(?:${STATISTIC}) ?(?:[=:] ?[<>]?|[<>]) ?[-−\d.,][-−+\d.,e]*)[*†‡+]*$`,
  "i",
);
const NAMES_A_SPREAD =
  /^[([]?(?:\w+ )?(?:s\.? ?[ed]\.?|sem|std\.? ?(?:err(?:or)?|dev)\.?|standard (?:error|deviation)s?|[tzp][- ](?:value|stat(?:istic)?))[)\]]?$/i;

export function namesSpread(label: string): boolean {
  return NAMES_A_SPREAD.test(label);
}

/** The cells of a column that are spreads. */
export function findSpreads(table: CellSource, column: number, mode: BracketMode): Set<Cell> {
  const { rows } = table;
  const numeralAt = (index: number): Numeral | undefined => {
    const cell = rows[index] && table.cellAt(rows[index], column);
    return cell && table.formOf(cell).numeral;
  };
  const bracketed: { cell: Cell; index: number; numeral: Numeral | undefined }[] = [];
  rows.forEach((row, index) => {
    const cell = table.cellAt(row, column);
    if (!cell || !BRACKETED.test(table.contentOf(cell).text)) return;
    bracketed.push({ cell, index, numeral: table.formOf(cell).numeral });
  });
  if (bracketed.length === 0) return new Set();
  const underEstimate = new Set<number>();
  for (const { index } of bracketed) {
    const above = numeralAt(index - 1);
    const isAboveSpread = underEstimate.has(index - 1);
    const followsEstimate = isAboveSpread || (above !== undefined && above.sign !== "brackets");
    if (followsEstimate && continuesAbove(table, index, isAboveSpread)) underEstimate.add(index);
  }
  if (mode === "spread") {
    const all = bracketed.filter(({ index, numeral }) => !numeral?.couldBeLabel || underEstimate.has(index));
    return new Set(all.map(({ cell }) => cell));
  }
  // A column with minus signs does not use brackets for negatives. But an account writes a falling margin as -5%.
  const minuses = rows.map((_, index) => numeralAt(index)).filter((numeral) => numeral?.sign === "minus");
  const [forAmounts, forShares] = [minuses.some((numeral) => !numeral?.isPercent), minuses.length > 0];
  // An account leaves some sums without a label too, so the rows with a label are weighed against those without.
  const labelled = bracketed.filter(
    ({ index, numeral }) => numeral?.sign === "brackets" && !underEstimate.has(index),
  );
  const hasDecimals = labelled.every(
    ({ numeral }) => /[.,](?:\d\d?|\d{4,})$|^0[.,]/.test(numeral?.digits ?? "") && !numeral?.currency,
  );
  const holdsEstimates = underEstimate.size > labelled.length - Number(hasDecimals) && underEstimate.size > 0;
  const spreads = bracketed.filter(({ index, numeral }) => {
    if (numeral?.sign !== "brackets") return underEstimate.has(index);
    if (mode === "negative") return false;
    return holdsEstimates || (numeral.currency === undefined && (numeral.isPercent ? forShares : forAmounts));
  });
  return new Set(spreads.map(({ cell }) => cell));
}

/** The row has nothing but brackets, and no label of its own where the row above has one. */
function continuesAbove(table: CellSource, index: number, isAboveSpread: boolean): boolean {
  const [above, row] = [table.rows[index - 1], table.rows[index]];
  if (!above || !row) return false;
  const textOf = (cell: Cell | undefined): string => (cell ? table.contentOf(cell).text : "");
  const others = row.own.filter(
    (cell) => !isMissing(textOf(cell)) && !/^[([]/.test(textOf(cell)) && !BRACKETED.test(textOf(cell)),
  );
  if (others.some((cell) => namesSpread(textOf(cell)))) return true;
  const firstBracket = row.own.find((cell) => BRACKETED.test(textOf(cell)))?.column ?? 0;
  // Where one label spans both rows, whole numbers in brackets are an account's negatives.
  const isSpanned = row.own[0]?.column !== 0;
  if (isSpanned && !row.own.some((cell) => /\d[.,]\d\d?\b|0[.,]\d/.test(textOf(cell)))) return false;
  // A row's number is no label.
  const isUnlabelled = others.every(
    (cell) => cell.column === 0 && firstBracket > 1 && /^\d+$/.test(textOf(cell)),
  );
  const hasStub = above.slots.slice(0, firstBracket).some((cell) => textOf(cell) !== "");
  const stub = row.own.filter(({ column }) => column < firstBracket).map(textOf);
  const hasBracketedLabel = stub.some((text) => text.startsWith("(") && !namesSpread(text));
  return isUnlabelled && (hasStub || isAboveSpread) && !hasBracketedLabel;
}
