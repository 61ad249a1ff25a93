import type { Cell, Row } from "../reading/grid.js";
import { isMissing, parseDate } from "../reading/numbers.js";
import type { ColumnRef, Table } from "../reading/table.js";
import type { Condition, Operand, Operator, Test } from "../rules/rule.js";

/** `undefined` is "cannot tell", for a missing or unreadable cell. `not` does not turn it into a match. */
type Verdict = boolean | undefined;

export type Unreadable = (cell: Cell, wanted: "number" | "date") => void;

/** What a condition is checked against. */
export interface Scope {
  table: Table;
  /** The rule's own column, for this pass. */
  column: number;
  columnsOf: (refs: readonly ColumnRef[]) => number[];
  /** Returns who is told of cells that cannot be read, in these columns or else in the rule's own. */
  reporterFor: (refs: readonly ColumnRef[] | undefined) => Unreadable;
}

export function compileCondition(condition: Condition, scope: Scope): (row: Row) => Verdict {
  if (condition.kind === "not") {
    const inner = compileCondition(condition.part, scope);
    return (row) => negate(inner(row));
  }
  if (condition.kind !== "test") {
    const parts = condition.parts.map((part) => compileCondition(part, scope));
    return (row) =>
      combine(
        parts.map((part) => part(row)),
        condition.kind === "or",
      );
  }
  const { table } = scope;
  const columns = condition.columns ? scope.columnsOf(condition.columns) : [scope.column];
  const unreadable = scope.reporterFor(condition.columns);
  return (row) =>
    combine(
      columns.map((column) => check(condition.test, table, table.cellAt(row, column), column, unreadable)),
      true,
    );
}

function negate(verdict: Verdict): Verdict {
  return verdict === undefined ? undefined : !verdict;
}

/** One `decisive` verdict settles it: true for "or", false for "and". */
function combine(verdicts: readonly Verdict[], decisive: boolean): Verdict {
  if (verdicts.includes(decisive)) return decisive;
  return verdicts.length === 0 || verdicts.includes(undefined) ? undefined : !decisive;
}

function check(
  test: Test,
  table: Table,
  cell: Cell | undefined,
  column: number,
  unreadable: Unreadable,
): Verdict {
  if (!cell) return undefined;
  const { text, fullText } = table.contentOf(cell);
  if (test.kind === "missing") return isMissing(text);
  if (isMissing(text)) return undefined;
  switch (test.kind) {
    case "contains":
      return text.includes(test.text) || fullText.includes(test.text);
    case "compare":
      return compare(table, cell, test.operator, test.operand, unreadable);
    case "in": {
      // In a list that has text, a cell of text is no surprise.
      const isMixed = test.operands.some(({ kind }) => kind === "text");
      const verdicts = test.operands.map((operand) =>
        compare(table, cell, "==", operand, isMixed ? () => undefined : unreadable),
      );
      return isMixed ? verdicts.includes(true) : combine(verdicts, true);
    }
    default: {
      const value = readNumber(table, cell, unreadable);
      if (value === undefined) return undefined;
      const numbers = table.numbersOf(column);
      const count = Math.min(test.count, numbers.length);
      // Ties with the last place are in.
      return test.kind === "top"
        ? value >= (numbers.at(-count) ?? value)
        : value <= (numbers[count - 1] ?? value);
    }
  }
}

/** The cell's number. One that is neither a number nor missing is reported. */
export function readNumber(table: Table, cell: Cell, unreadable: Unreadable): number | undefined {
  const value = table.numberOf(cell);
  if (value === undefined && !isMissing(table.contentOf(cell).text)) unreadable(cell, "number");
  return value;
}

function compare(
  table: Table,
  cell: Cell,
  operator: Operator,
  operand: Operand,
  unreadable: Unreadable,
): Verdict {
  if (operand.kind === "number") {
    const value = readNumber(table, cell, unreadable);
    return value === undefined ? undefined : holds(value, operator, operand.value);
  }
  const { text, fullText } = table.contentOf(cell);
  if (operand.kind === "text") {
    return (text === operand.value || fullText === operand.value) === (operator === "==");
  }
  const date = parseDate(text);
  if (date === undefined) unreadable(cell, "date");
  // Compared as finely as the rule is written, so noon on a day equals that day.
  return date === undefined
    ? undefined
    : holds(
        (date + "T00:00:00".slice(date.length - 10)).slice(0, operand.value.length),
        operator,
        operand.value,
      );
}

function holds<T extends number | string>(left: T, operator: Operator, right: T): boolean {
  if (left === right) return operator === "==" || operator === "<=" || operator === ">=";
  return operator === "!=" || operator.startsWith(left < right ? "<" : ">");
}
