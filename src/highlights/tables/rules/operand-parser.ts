import { excerpt } from "../../../base/diagnostics.js";
import { isMissing } from "../reading/numbers.js";
import { type Form, formOf, quantityOf } from "../reading/values.js";
import { parseColumn } from "./column-parser.js";
import type { RuleCursor } from "./cursor.js";
import type { Operand } from "./rule-syntax.js";

const ORDERED = 'a number, a date such as "2024-01-31", a column, mean() or median()';

/** The operand after `==` or `!=`, or in a list. `"5"` is text, while `5` is the number, however a cell prints it. */
export function parseOperand(cursor: RuleCursor, isInList = false): Operand {
  const computed = isInList ? undefined : takeComputed(cursor);
  if (computed) return computed;
  const { offset } = cursor;
  const isInBackticks = cursor.peek(/`/y) !== undefined;
  const bare = isInList ? cursor.takeWord() : cursor.takeValue();
  const text = bare?.normalize() ?? parseText(cursor, 'status == "late" => #bgred');
  if (isMissing(text)) {
    cursor.fail("a missing value equals nothing; write is missing", "n is missing => #bggrey", offset);
  }
  const form = formOf(text);
  const value =
    bare === undefined && form.numeral && !form.numeral.couldBeLabel ? undefined : quantityOf(form);
  if (value && isOnlyValue(form)) return { kind: "value", value };
  return { kind: "text", text, value, mayBeColumn: !isInList && (bare !== undefined || isInBackticks) };
}

/** The operand after `<` and its like, where text can only name a column. */
export function parseOrdered(cursor: RuleCursor): Operand {
  const computed = takeComputed(cursor);
  if (computed) return computed;
  const { offset } = cursor;
  const text = cursor.takeQuoted() ?? cursor.takeValue() ?? cursor.expected(ORDERED);
  const form = formOf(text);
  const value = quantityOf(form);
  if (value && isOnlyValue(form)) return { kind: "value", value };
  if (form.date && !value) {
    const example = 'due > "2024-04-03" => #bgred';
    cursor.fail(`"${excerpt(text)}" could have its day or its month first`, example, offset);
  }
  const isMistyped =
    !value && (cursor.peek(/\(/y) !== undefined || !/\p{L}|^\(\d+\)$/u.test(text) || isMissing(text));
  if (isMistyped) cursor.fail(`"${excerpt(text)}" is not ${ORDERED}`, undefined, offset);
  return { kind: "column", ref: text, value };
}

export function parseText(cursor: RuleCursor, example: string): string {
  const text = cursor.takeQuoted() ?? cursor.takeWord() ?? cursor.expected("a value", example);
  return text.replace(/\s+/g, " ").trim().normalize();
}

function takeComputed(cursor: RuleCursor): Operand | undefined {
  if (cursor.peek(/col\(/iy)) return { kind: "column", ref: parseColumn(cursor) };
  const call = cursor.take(/(?:mean|median)\s*\(\s*\)/iy);
  if (call === undefined) return undefined;
  return { kind: "statistic", name: /^mean/i.test(call) ? "mean" : "median" };
}

/** Whether a text can only be a value, and neither a code nor a column's name. */
function isOnlyValue({ numeral, date }: Form): boolean {
  return numeral ? !numeral.couldBeLabel : date?.isIso === true;
}
