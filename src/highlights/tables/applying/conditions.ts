import type { Row } from "../reading/grid.js";
import { isMissing } from "../reading/numbers.js";
import type { Table } from "../reading/table.js";
import { foldTypography } from "../reading/typography.js";
import { secondsIn } from "../reading/units.js";
import { isQuantity, type Quantity } from "../reading/values.js";
import type { Condition, Operand, Operator, Test } from "../rules/rule-syntax.js";
import { type Chosen, type Member, partnersOf } from "./columns.js";
import type { Peers } from "./peers.js";
import type { Scope } from "./scope.js";

/** `undefined` is "cannot tell", for a missing or unreadable cell. `not` does not turn it into a match. */
type Verdict = boolean | undefined;

type Check = (member: Member, row: Row) => Verdict;

/** What one test looks at: the column `chosen`, which need not be the column that the rule runs for. */
interface Subject {
  scope: Scope;
  chosen: Chosen;
  isAbsolute: boolean;
  peersOf: (row: Row) => Peers;
}

/** The condition as it stands while the rule runs for the column `own`. */
export function compileCondition(condition: Condition, scope: Scope, own: Chosen): (row: Row) => Verdict {
  if (condition.kind === "not") {
    const inner = compileCondition(condition.part, scope, own);
    return (row) => {
      const verdict = inner(row);
      return verdict === undefined ? undefined : !verdict;
    };
  }
  if (condition.kind !== "test") {
    const parts = condition.parts.map((part) => compileCondition(part, scope, own));
    return combine(condition.kind, parts);
  }
  const { test, columns, isAbsolute } = condition;
  const tests = (columns ? partnersOf(scope.table, own, scope.choose(columns)) : [own]).map((chosen) => {
    const peersOf = scope.peersIn(own, chosen, columns, isAbsolute);
    const check = compileTest(test, { scope, chosen, isAbsolute, peersOf });
    return (row: Row): Verdict => {
      const member = scope.memberAt(row, chosen);
      return member && check(member, row);
    };
  });
  return combine("or", tests);
}

/** Three-valued logic, as in R and SQL: one true settles "or", one false settles "and". */
function combine<A extends unknown[]>(
  operator: "and" | "or",
  parts: readonly ((...given: A) => Verdict)[],
): (...given: A) => Verdict {
  const [first] = parts;
  if (first && parts.length === 1) return first;
  const decisive = operator === "or";
  return (...given) => {
    const verdicts = parts.map((part) => part(...given));
    if (verdicts.includes(decisive)) return decisive;
    return verdicts.length === 0 || verdicts.includes(undefined) ? undefined : !decisive;
  };
}

function compileTest(test: Test, subject: Subject): Check {
  const { table } = subject.scope;
  const { peersOf } = subject;
  switch (test.kind) {
    case "missing":
      return ({ cell }) => table.valueOf(cell).kind === "missing";
    case "contains":
      return onText(table, test.text, (text, wanted) => text.includes(wanted));
    case "starts":
      return onText(table, test.text, (text, wanted) => text.startsWith(wanted));
    case "ends":
      return onText(table, test.text, (text, wanted) => text.endsWith(wanted));
    case "compare":
      return compileComparison(test.operator, test.operand, subject);
    case "in":
      return compileList(test.operands, subject);
    case "duplicate":
      return ({ cell }, row) => {
        const peers = peersOf(row);
        const alike = peers.has(cell) ? peers.byValue().get(peers.keyOf(cell)) : undefined;
        return alike && alike.length > 1;
      };
    default:
      return (member, row) => {
        const peers = peersOf(row);
        const [amount, amounts] = [peers.amountOf(member), peers.amounts()];
        if (amount === undefined) return undefined;
        const wanted = test.isPercent ? Math.ceil((amounts.length * test.count) / 100 - 1e-9) : test.count;
        const count = Math.max(1, Math.min(wanted, amounts.length));
        // Ties with the last place are in.
        return test.kind === "top"
          ? amount >= (amounts.at(-count) ?? amount)
          : amount <= (amounts[count - 1] ?? amount);
      };
  }
}

function onText(table: Table, wanted: string, compare: (text: string, wanted: string) => boolean): Check {
  const folded = foldTypography(wanted);
  const matches = (text: string): boolean => compare(text, wanted) || compare(foldTypography(text), folded);
  return ({ cell }) => {
    const { text, fullText } = table.contentOf(cell);
    return isMissing(text) ? undefined : matches(text) || matches(fullText);
  };
}

function compileList(operands: readonly Operand[], subject: Subject): Check {
  const { table } = subject.scope;
  // In a list that has text, a cell of text is no surprise, and is not reported.
  const hasText = operands.some(({ kind }) => kind === "text");
  const checks = operands.map((operand) => compileComparison("==", operand, subject, hasText));
  if (!hasText) return combine("or", checks);
  return (member, row) =>
    isMissing(table.contentOf(member.cell).text) ? undefined : checks.some((check) => check(member, row));
}

function compileComparison(operator: Operator, operand: Operand, subject: Subject, isQuiet = false): Check {
  const { scope, chosen, peersOf } = subject;
  const { table } = scope;
  if (operand.kind !== "text" && scope.isLevels(chosen)) return () => undefined;
  if (operand.kind === "statistic") {
    return (member, row) => {
      const peers = peersOf(row);
      const amount = peers.amountOf(member);
      const statistic = amount === undefined ? NaN : peers[operand.name]();
      return amount === undefined || Number.isNaN(statistic)
        ? undefined
        : holds(amount === statistic ? 0 : amount - statistic, operator);
    };
  }
  const others = columnsNamedBy(operand, subject);
  if (others.length > 0) {
    const checks = partnersOf(table, chosen, others).map((other) => againstColumn(operator, other, subject));
    return combine("or", checks);
  }
  const { value } = operand;
  const byValue =
    value &&
    againstValue(operator, inPrintedUnits(value, subject), subject, isQuiet || operand.kind === "text");
  if (operand.kind !== "text") return byValue ?? (() => undefined);
  const isText = onText(table, operand.text, (text, wanted) => text === wanted);
  return (member, row) => {
    const isSame = isText(member, row);
    if (isSame === undefined) return undefined;
    return isSame ? operator === "==" : (byValue?.(member, row) ?? operator === "!=");
  };
}

/** A bare word is a column only if no cell that it is compared with holds that word. */
function columnsNamedBy(operand: Operand, { scope, chosen }: Subject): Chosen[] {
  const { table } = scope;
  const word = operand.kind === "text" && operand.mayBeColumn ? operand.text : undefined;
  const name = operand.kind === "column" ? operand.ref : word;
  if (name === undefined) return [];
  const namesakes = table.columnsOf(name);
  if (operand.kind === "text" && namesakes.length > 0) {
    const tested = chosen.namesakes ?? scope.choose().map(({ column }) => column);
    const isHeld = tested.some((column) =>
      table.cellsOf(column).some((cell) => table.contentOf(cell).text === name),
    );
    if (isHeld || namesakes.includes(chosen.column)) return [];
  }
  return namesakes.map((column) => ({ column, name, namesakes }));
}

/** Over a column of `273 K` and `300 K`, `> 280` means kelvins, and `> 280000` thousands. */
function inPrintedUnits(value: Quantity, { scope: { table }, chosen }: Subject): Quantity {
  const magnitude = value.kind === "number" ? table.column(chosen.column).apartMagnitude : undefined;
  if (magnitude === undefined) return value;
  const scaled = Number(`${value.amount}e${magnitude}`);
  const isNear = table.cellsOf(chosen.column).some((cell) => {
    const other = table.valueOf(cell);
    return isQuantity(other) && Math.abs(Math.log10(Math.abs(other.amount / scaled))) <= 1;
  });
  return isNear ? { ...value, amount: scaled } : value;
}

function againstValue(
  operator: Operator,
  other: Quantity,
  { scope, isAbsolute }: Subject,
  isQuiet: boolean,
): Check {
  return (member) => {
    const value = scope.table.valueOf(member.cell);
    if (!isQuantity(value) || (isQuiet && value.unit !== other.unit && other.unit !== undefined)) {
      if (!isQuiet) scope.report(member, other.kind);
      return undefined;
    }
    const order = orderOf(isAbsolute ? { ...value, amount: Math.abs(value.amount) } : value, other);
    if (typeof order === "number") return holds(order, operator);
    if (!isQuiet) scope.report(member, other.kind, order);
    return undefined;
  };
}

function againstColumn(operator: Operator, other: Chosen, subject: Subject): Check {
  const { scope } = subject;
  const { table } = scope;
  return (member, row) => {
    const partner = scope.memberAt(row, other);
    if (!partner || partner.cell === member.cell) return undefined;
    const [value, otherValue] = [table.valueOf(member.cell), table.valueOf(partner.cell)];
    if ([value, otherValue].some(({ kind }) => kind === "missing" || kind === "aside")) return undefined;
    const isEquality = operator === "==" || operator === "!=";
    if (isEquality && !(isQuantity(value) && isQuantity(otherValue))) {
      const isSame = table.contentOf(member.cell).text === table.contentOf(partner.cell).text;
      return isSame === (operator === "==");
    }
    if (isQuantity(otherValue)) return againstValue(operator, otherValue, subject, false)(member, row);
    scope.report(partner, isQuantity(value) ? value.kind : undefined);
    return undefined;
  };
}

/** -1, 0 or 1 as `value` is below, at or above `other`; or why they cannot be set against each other. */
function orderOf(value: Quantity, other: Quantity): number | string {
  const sign = (a: number, b: number): number => (a === b ? 0 : a < b ? -1 : 1);
  if (value.kind === "date" && other.kind === "date") {
    // `other` stands for the whole period that it names, so noon on a day equals that day.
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

function holds(order: number, operator: Operator): boolean {
  if (order === 0) return operator === "==" || operator === "<=" || operator === ">=";
  return operator === "!=" || operator.startsWith(order < 0 ? "<" : ">");
}
