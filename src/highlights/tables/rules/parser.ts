import type { ColumnRef } from "../reading/labels.js";
import {
  isAtCondition,
  isAtKeywordBeforeColumn,
  parseColumn,
  parseColumns,
  refsOf,
  takeAbsolute,
} from "./column-parser.js";
import { RuleCursor } from "./cursor.js";
import { parseEffects } from "./effect-parser.js";
import { parseOperand, parseOrdered, parseText } from "./operand-parser.js";
import {
  type Columns,
  type Condition,
  EVERY_COLUMN,
  type Operand,
  type Operator,
  type Rule,
  type Test,
} from "./rule-syntax.js";

/*
 *   rule      = [ columns | or ] [ "where" or ] "=>" effects [ "in" ( "row" | columns ) ] [ "per" scope ]
 *   scope     = "column" | "row" | "table" | "group" | column { "," column }
 *   or        = and { "or" and }
 *   and       = unary { "and" unary }
 *   unary     = "not" unary | "(" or ")" | test | ( columns | "abs(" columns ")" ) unary
 *
 * A test applies to the columns that were named last before it.
 */

const SCOPES = ["column", "row", "table", "group"] as const;
const MAX_DEPTH = 100;
const OPERATOR = /<=|>=|==|!=|[<>≤≥≠]/y;
const OPERATOR_SIGNS: Record<string, Operator> = { "≤": "<=", "≥": ">=", "≠": "!=" };
const A_CONDITION =
  "a condition (<, <=, >, >=, ==, !=, between, in, contains, starts with, ends with, is, top or bottom)";

export function parseRule(source: string): Rule {
  return new RuleParser(new RuleCursor(source)).parse();
}

class RuleParser {
  private columns: Columns | undefined;
  private readonly named: Columns[] = [];
  private readonly tested: Columns[] = [];
  private readonly compared: ColumnRef[] = [];
  /** The columns that were named last. */
  private current: Columns | undefined;
  private depth = 0;

  constructor(private readonly cursor: RuleCursor) {}

  parse(): Rule {
    const { cursor } = this;
    const startsWithWhere = isAtKeywordBeforeColumn(cursor, "where");
    if (!this.isAtArrow() && !isAtCondition(cursor) && !startsWithWhere) this.readTestedColumns();
    const condition = this.isAtArrow() || this.isAtWhere() ? undefined : this.parseOr();
    const columns = (this.columns ??= EVERY_COLUMN);
    const tested = [...this.tested];
    this.current = undefined;
    const where = cursor.takeKeyword("where") ? this.parseOr() : undefined;
    if (cursor.peek(/,\d/y)) {
      cursor.fail("numbers are written with a decimal point, not a comma", "price > 1,234.5 => #bgred");
    }
    if (!cursor.takeSign("=>")) {
      cursor.expected(where ? '=>, or the word "and" or "or"' : '=>, or the word "and", "or" or "where"');
    }
    const effects = parseEffects(cursor);
    const { target, per } = this.parseEnd();
    const named = typeof target === "object" ? [...this.named, target] : this.named;
    const names = [...named.flatMap(refsOf), ...this.compared, ...(typeof per === "object" ? per.by : [])];
    return { source: cursor.source, columns, tested, names, condition, where, effects, target, per };
  }

  private parseEnd(): Pick<Rule, "target" | "per"> {
    const { cursor } = this;
    const early = this.takePer();
    let target: Rule["target"];
    if (cursor.takeKeyword("in")) target = cursor.takeKeyword("row") ? "row" : parseColumns(cursor);
    const per = early ?? this.takePer() ?? "column";
    if (this.isAtWhere()) cursor.fail("where stands before the =>", 'n is max where team == "a" => bold');
    if (!cursor.isAtEnd) {
      cursor.expected(
        target || typeof per === "object"
          ? "the end (put quotes around a name with spaces)"
          : 'another effect, "in", "per" or the end',
        'p < 0.05 => #bgyellow in "Std. error"',
      );
    }
    return { target, per };
  }

  private takePer(): Rule["per"] | undefined {
    const { cursor } = this;
    if (!cursor.takeKeyword("per")) return undefined;
    const scope = SCOPES.find((word) => cursor.takeKeyword(word));
    if (scope) return scope;
    if (cursor.isAtEnd) {
      cursor.expected("column, row, table, group or a column's name", "q1 to q4 is max => #bggold per row");
    }
    const by = [parseColumn(cursor)];
    while (cursor.takeSign(",")) by.push(parseColumn(cursor));
    return { by };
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
    if (!isAtCondition(cursor)) this.readTestedColumns();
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
    const columns = takeAbsolute(cursor) ?? parseColumns(cursor);
    if (cursor.peekWord() !== undefined && !isAtCondition(cursor) && !this.isAtWhere()) {
      cursor.expected(`${A_CONDITION}, or quotes around a name with spaces`, '"Unit price" > 100 => #bgred');
    }
    this.columns ??= columns;
    this.named.push(columns);
    this.current = this.isOwn(columns) ? { ...columns, items: this.columns.items } : columns;
    if (this.current.items !== this.columns.items) this.tested.push(columns);
  }

  private isOwn({ items, isExcept }: Columns): boolean {
    const own = this.columns ?? EVERY_COLUMN;
    const isSame = (item: Columns["items"][number], index: number): boolean =>
      item.first === own.items[index]?.first && item.last === own.items[index].last;
    return isExcept === own.isExcept && items.length === own.items.length && items.every(isSame);
  }

  private parseTest(): Condition {
    const { cursor, current } = this;
    // A rule that starts with a test is for every column, whatever it names later.
    const own = (this.columns ??= EVERY_COLUMN);
    const columns = current?.items === own.items ? undefined : current;
    const isAbsolute = current?.isAbsolute ?? false;
    const test = (value: Test): Condition => ({ kind: "test", test: value, columns, isAbsolute });
    const compare = (operator: Operator, operand: Operand): Condition => {
      if (operand.kind === "column" && !operand.value) this.compared.push(operand.ref);
      return test({ kind: "compare", operator, operand });
    };
    const sign = cursor.take(OPERATOR);
    if (sign !== undefined) {
      const operator = OPERATOR_SIGNS[sign] ?? (sign as Operator);
      const isEquality = operator === "==" || operator === "!=";
      return compare(operator, isEquality ? parseOperand(cursor) : parseOrdered(cursor));
    }
    if (cursor.takeKeyword("between")) {
      const [low, high] = this.parseBounds();
      return { kind: "and", parts: [compare(">=", low), compare("<=", high)] };
    }
    if (cursor.takeKeyword("is")) {
      return cursor.takeKeyword("not")
        ? { kind: "not", part: test(this.parseState()) }
        : test(this.parseState());
    }
    return test(this.parseWordTest());
  }

  private parseWordTest(): Test {
    const { cursor } = this;
    if (cursor.takeKeyword("in")) return { kind: "in", operands: this.parseList() };
    if (cursor.takeKeyword("contains")) {
      return { kind: "contains", text: parseText(cursor, 'note contains "late" => #bgred') };
    }
    for (const kind of ["starts", "ends"] as const) {
      if (cursor.takeKeyword(kind) && cursor.takeKeyword("with")) {
        return { kind, text: parseText(cursor, `name ${kind} with "A" => bold`) };
      }
    }
    for (const kind of ["top", "bottom"] as const) if (cursor.takeKeyword(kind)) return this.parseRank(kind);
    if (cursor.peek(/=(?!>)/y)) cursor.fail("equality is written ==", 'status == "late" => #bgred');
    return cursor.expected(A_CONDITION);
  }

  private parseRank(kind: "top" | "bottom"): Test {
    const { cursor } = this;
    const { offset } = cursor;
    const share = cursor.take(/\d+(?:\.\d+)? ?%/y);
    if (share === undefined) return { kind, count: cursor.requireCount(`score ${kind} 3 => #bggold`) };
    const count = parseFloat(share);
    if (count <= 0 || count > 100) {
      cursor.fail("a share must be above 0% and at most 100%", `score ${kind} 10% => #bggold`, offset);
    }
    return { kind, count, isPercent: true };
  }

  private parseState(): Test {
    if (this.cursor.takeKeyword("missing")) return { kind: "missing" };
    if (this.cursor.takeKeyword("duplicate")) return { kind: "duplicate" };
    if (this.cursor.takeKeyword("max")) return { kind: "top", count: 1 };
    if (this.cursor.takeKeyword("min")) return { kind: "bottom", count: 1 };
    return this.cursor.expected("duplicate, missing, max or min", "score is max => #box:gold");
  }

  private parseBounds(): [Operand, Operand] {
    const { cursor } = this;
    const example = "cost between 10 and 20 => #bgred";
    const low = parseOrdered(cursor);
    if (!cursor.takeKeyword("and")) cursor.expected("and", example);
    const { offset } = cursor;
    const high = parseOrdered(cursor);
    const [from, to] = [low, high].map((bound) => ("value" in bound ? bound.value : undefined));
    if (!from || !to) return [low, high];
    if ((from.kind === "date") !== (to.kind === "date")) {
      cursor.fail("one bound is a number and the other a date", example, offset);
    }
    const isReversed = from.kind === to.kind && from.unit === to.unit && from.amount > to.amount;
    return isReversed ? [high, low] : [low, high];
  }

  private parseList(): Operand[] {
    const { cursor } = this;
    const example = 'feed in ("casein", "linseed") => #bgred';
    if (!cursor.takeSign("(")) cursor.expected("a list in brackets", example);
    const operands = [parseOperand(cursor, true)];
    while (cursor.takeSign(",")) operands.push(parseOperand(cursor, true));
    if (!cursor.takeSign(")")) cursor.expected("a comma or )", example);
    return operands;
  }

  private isAtArrow(): boolean {
    return this.cursor.peek(/=>/y) !== undefined;
  }

  private isAtWhere(): boolean {
    return this.cursor.peekWord()?.toLowerCase() === "where";
  }
}
