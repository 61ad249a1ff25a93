import type { ColumnRef } from "../reading/labels.js";
import type { RuleCursor } from "./cursor.js";
import { type Columns, EVERY_COLUMN } from "./rule-syntax.js";

/*
 *   columns = [ "except" ] item { "," item }
 *   item    = column [ "to" column ]
 *
 * No word is reserved. A word is a keyword only where a column of that name could not be meant.
 */

const CONDITION_WORDS = new Set(["not", "between", "in", "contains", "is", "top", "bottom"]);
/** A keyword that is followed by an operator is a column's name, as in `top > 5`. */
const KEYWORD_AS_COLUMN = /(?!not\b)[a-z]+(?:\s*[<>=!,]|(?<=top|bottom)\s+(?:to|is|where)\s)/iy;
const PER = /per\s+(column|row|table|group)\b/iy;

export function isAtCondition(cursor: RuleCursor): boolean {
  if (cursor.peek(/[(<>!≤≥≠]|=(?!>)|(?:starts|ends)\s+with\b/iy)) return true;
  return CONDITION_WORDS.has(cursor.peekWord()?.toLowerCase() ?? "") && !cursor.peek(KEYWORD_AS_COLUMN);
}

/** Whether `keyword` comes next, with a column after it. Without a column after it, the word is a column's name. */
export function isAtKeywordBeforeColumn(cursor: RuleCursor, keyword: string): boolean {
  const endsColumn = (): boolean =>
    cursor.isAtEnd || Boolean(cursor.peek(/,|\)|=>/y) ?? cursor.peek(PER)) || isAtCondition(cursor);
  return cursor.hasAfter(keyword, () => !endsColumn() && !cursor.hasAfter("to", () => !endsColumn()));
}

export function parseColumns(cursor: RuleCursor): Columns {
  const isExcept = isAtKeywordBeforeColumn(cursor, "except") && cursor.takeKeyword("except");
  const items: Columns["items"] = [];
  do {
    const first = parseColumn(cursor);
    items.push(cursor.takeKeyword("to") ? { first, last: parseColumn(cursor) } : { first });
  } while (cursor.takeSign(","));
  return { items, isExcept, isAbsolute: false };
}

/** `abs(r)`, or `abs()` for every column. In `abs(> 1)`, `abs` is a column. */
export function takeAbsolute(cursor: RuleCursor): Columns | undefined {
  return cursor.attempt(() => {
    if (cursor.take(/abs\s*\(/iy) === undefined || cursor.peek(/[(<>=!≤≥≠]|$/y)) return undefined;
    const columns = cursor.peek(/\)/y) ? EVERY_COLUMN : parseColumns(cursor);
    return cursor.takeSign(")") ? { ...columns, isAbsolute: true } : undefined;
  });
}

export function parseColumn(cursor: RuleCursor): ColumnRef {
  if (cursor.take(/col\(/iy) === undefined) {
    return cursor.takeQuoted() ?? cursor.takeWord() ?? cursor.expected("a column");
  }
  const example = "col(2) > 5 => #bgred";
  const position = cursor.requireCount(example);
  if (!cursor.takeSign(")")) cursor.expected(")", example);
  return position;
}

export function refsOf({ items }: Columns): ColumnRef[] {
  return items.flatMap(({ first, last }) => (last === undefined ? [first] : [first, last]));
}
