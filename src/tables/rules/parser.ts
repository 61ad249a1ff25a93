import { isMissing, parseDate, parseNumber } from "../reading/numbers.js";
import type { ColumnRef } from "../reading/table.js";
import { RuleCursor } from "./cursor.js";
import { parseEffects } from "./effect-parser.js";
import type { Condition, Operand, Operator, Rule, Test } from "./rule.js";

/*
 *   rule      = [ columns | or ] "=>" effects [ "in" ( "row" | columns ) ]
 *   or        = and { "or" and }
 *   and       = unary { "and" unary }
 *   unary     = "not" unary | "(" or ")" | test | columns unary
 *
 * A test is of the columns named last before it.
 */

const MAX_DEPTH = 100;
const OPERATOR = /<=|>=|==|!=|[<>≤≥≠]/y;
const OPERATOR_SIGNS: Record<string, Operator> = { "≤": "<=", "≥": ">=", "≠": "!=" };
const CONDITION_WORDS = new Set(["not", "between", "in", "contains", "is", "top", "bottom"]);
/** A keyword that is followed by an operator is a column's name, as in `top > 5`. */
const KEYWORD_AS_COLUMN = /(?!not\b)[a-z]+\s*[<>=!,]/iy;
const A_CONDITION = "a condition (<, <=, >, >=, ==, !=, between, in, contains, is, top or bottom)";

export function parseRule(source: string): Rule {
  return new RuleParser(new RuleCursor(source)).parse();
}

class RuleParser {
  private columns: ColumnRef[] | undefined;
  private readonly tested: ColumnRef[] = [];
  /** Those named last, unless they are the rule's own. */
  private current: ColumnRef[] | undefined;
  private depth = 0;

  constructor(private readonly cursor: RuleCursor) {}

  parse(): Rule {
    const { cursor } = this;
    if (!this.isAtArrow() && !this.isAtCondition()) this.readTestedColumns();
    const condition = this.isAtArrow() ? undefined : this.parseOr();
    if (cursor.peek(/,\d/y)) {
      cursor.fail("numbers are written with a decimal point, not a comma", "price > 1,234.5 => #bgred");
    }
    if (!cursor.takeSign("=>")) cursor.expected('=>, or the word "and" or "or"');
    const effects = parseEffects(cursor);
    const target = !cursor.takeKeyword("in")
      ? undefined
      : cursor.takeKeyword("row")
        ? "row"
        : this.parseColumns();
    if (!cursor.isAtEnd) {
      cursor.expected(
        target ? "the end (put quotes around a name with spaces)" : 'another effect, "in" or the end',
        'p < 0.05 => #bgyellow in "Std. error"',
      );
    }
    return {
      source: cursor.source,
      columns: this.columns ?? [],
      tested: this.tested,
      condition,
      effects,
      target,
    };
  }

  private parseOr(): Condition {
    return this.parseJoined("or", () => this.parseJoined("and", () => this.parseUnary()));
  }

  private parseJoined(kind: "and" | "or", parsePart: () => Condition): Condition {
    const parts: [Condition, ...Condition[]] = [parsePart()];
    while (this.cursor.takeKeyword(kind)) parts.push(parsePart());
    return parts.length === 1 ? parts[0] : { kind, parts };
  }

  private parseUnary(): Condition {
    const { cursor } = this;
    if (++this.depth > MAX_DEPTH) cursor.fail(`conditions are nested more than ${MAX_DEPTH} levels deep`);
    if (!this.isAtCondition()) this.readTestedColumns();
    let condition: Condition;
    if (cursor.takeKeyword("not")) {
      condition = { kind: "not", part: this.parseUnary() };
    } else if (cursor.takeSign("(")) {
      condition = this.parseOr();
      if (!cursor.takeSign(")")) cursor.expected('), or the word "and" or "or"');
    } else {
      condition = this.parseTest();
    }
    this.depth--;
    return condition;
  }

  private readTestedColumns(): void {
    const { cursor } = this;
    if (this.isAtArrow() || cursor.isAtEnd) cursor.expected(A_CONDITION);
    const columns = this.parseColumns();
    if (cursor.peekWord() !== undefined && !this.isAtCondition()) {
      cursor.expected(`${A_CONDITION}, or quotes around a name with spaces`, '"Unit price" > 100 => #bgred');
    }
    this.columns ??= columns;
    this.current = JSON.stringify(columns) === JSON.stringify(this.columns) ? undefined : columns;
    this.tested.push(...(this.current ?? []));
  }

  private parseColumns(): ColumnRef[] {
    const columns = [this.parseColumn()];
    while (this.cursor.takeSign(",")) columns.push(this.parseColumn());
    return columns;
  }

  private parseColumn(): ColumnRef {
    const { cursor } = this;
    if (cursor.take(/col\(/iy) === undefined) {
      return cursor.takeQuoted() ?? cursor.takeWord() ?? cursor.expected("a column");
    }
    const example = "col(2) > 5 => #bgred";
    const position = this.parseCount(example);
    if (!cursor.takeSign(")")) cursor.expected(")", example);
    return position;
  }

  private parseTest(): Condition {
    const { cursor } = this;
    const test = (value: Test): Condition => ({ kind: "test", test: value, columns: this.current });
    // A rule that starts with a test is for every column, whatever it names later.
    this.columns ??= [];
    const sign = cursor.take(OPERATOR);
    if (sign !== undefined) {
      const operator = OPERATOR_SIGNS[sign] ?? (sign as Operator);
      const operand = operator === "==" || operator === "!=" ? this.parseOperand() : this.parseOrdered();
      return test({ kind: "compare", operator, operand });
    }
    if (cursor.takeKeyword("between")) {
      const [low, high] = this.parseBounds();
      const parts = [
        test({ kind: "compare", operator: ">=", operand: low }),
        test({ kind: "compare", operator: "<=", operand: high }),
      ];
      return { kind: "and", parts };
    }
    if (cursor.takeKeyword("in")) return test({ kind: "in", operands: this.parseList() });
    if (cursor.takeKeyword("contains")) {
      return test({ kind: "contains", text: this.parseText('note contains "late" => #bgred') });
    }
    for (const kind of ["top", "bottom"] as const) {
      if (cursor.takeKeyword(kind)) {
        return test({ kind, count: this.parseCount(`score ${kind} 3 => #bggold`) });
      }
    }
    if (cursor.takeKeyword("is")) {
      return cursor.takeKeyword("not")
        ? { kind: "not", part: test(this.parseState()) }
        : test(this.parseState());
    }
    if (cursor.peek(/=(?!>)/y)) cursor.fail("equality is written ==", 'status == "late" => #bgred');
    return cursor.expected(A_CONDITION);
  }

  private parseState(): Test {
    if (this.cursor.takeKeyword("missing")) return { kind: "missing" };
    if (this.cursor.takeKeyword("max")) return { kind: "top", count: 1 };
    if (this.cursor.takeKeyword("min")) return { kind: "bottom", count: 1 };
    return this.cursor.expected("missing, max or min", "score is max => #box:gold");
  }

  private parseBounds(): [Operand, Operand] {
    const { cursor } = this;
    const example = "cost between 10 and 20 => #bgred";
    const low = this.parseOrdered();
    if (!cursor.takeKeyword("and")) cursor.expected("and", example);
    const { offset } = cursor;
    const high = this.parseOrdered();
    if (low.kind !== high.kind) cursor.fail("one bound is a number and the other a date", example, offset);
    return low.value > high.value ? [high, low] : [low, high];
  }

  private parseList(): Operand[] {
    const { cursor } = this;
    const example = 'feed in ("casein", "linseed") => #bgred';
    if (!cursor.takeSign("(")) cursor.expected("a list in brackets", example);
    const operands = [this.parseOperand(true)];
    while (cursor.takeSign(",")) operands.push(this.parseOperand(true));
    if (!cursor.takeSign(")")) cursor.expected("a comma or )", example);
    return operands;
  }

  /** In quotes, `"5"` is text; bare, it is the number, however a cell prints it. */
  private parseOperand(isInList = false): Operand {
    const { cursor } = this;
    const { offset } = cursor;
    const bare = isInList ? cursor.takeWord() : cursor.takeValue();
    const number = parseNumber(bare ?? "", "point");
    const value = bare?.normalize() ?? this.parseText('status == "late" => #bgred');
    if (isMissing(value)) {
      cursor.fail("a missing value equals nothing; write is missing", "n is missing => #bggrey", offset);
    }
    const date = parseDate(value);
    if (date !== undefined) return { kind: "date", value: date };
    return number === undefined ? { kind: "text", value } : { kind: "number", value: number };
  }

  private parseOrdered(): Operand {
    const { cursor } = this;
    const { offset } = cursor;
    const expectation = 'a number or a date such as "2024-01-31"';
    const written = cursor.takeQuoted() ?? cursor.takeValue() ?? cursor.expected(expectation);
    const [number, date] = [parseNumber(written, "point"), parseDate(written)];
    if (date !== undefined) return { kind: "date", value: date };
    return number === undefined
      ? cursor.fail(`"${written}" is not ${expectation}`, undefined, offset)
      : { kind: "number", value: number };
  }

  private parseText(example: string): string {
    const text =
      this.cursor.takeQuoted() ?? this.cursor.takeWord() ?? this.cursor.expected("a value", example);
    return text.replace(/\s+/g, " ").trim().normalize();
  }

  private parseCount(example: string): number {
    return Number(
      this.cursor.take(/[1-9]\d*(?![\w.%])/y) ?? this.cursor.expected("a whole number from 1 up", example),
    );
  }

  private isAtArrow(): boolean {
    return this.cursor.peek(/=>/y) !== undefined;
  }

  private isAtCondition(): boolean {
    const { cursor } = this;
    if (cursor.peek(/[(<>!≤≥≠]|=(?!>)/y)) return true;
    return CONDITION_WORDS.has(cursor.peekWord()?.toLowerCase() ?? "") && !cursor.peek(KEYWORD_AS_COLUMN);
  }
}
