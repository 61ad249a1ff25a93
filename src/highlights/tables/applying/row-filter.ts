import type { Row } from "../reading/grid.js";
import type { Table } from "../reading/table.js";
import type { Condition, Rule } from "../rules/rule-syntax.js";
import type { Chosen } from "./columns.js";
import { compileCondition } from "./conditions.js";
import { isValueEffect } from "./effects.js";
import type { ReportProblem } from "./problems.js";
import { type Anatomy, Scope } from "./scope.js";

/** The rows that count while a rule runs for a column, or `undefined` for all. */
type RowFilter = (own: Chosen) => ReadonlySet<Row> | undefined;

/** Leaves out a model's fit and what fails `where`. An extreme or a statistic in `where` is taken over the whole column. */
export function createRowFilter(
  rule: Rule,
  table: Table,
  anatomy: Anatomy,
  report: ReportProblem,
): RowFilter {
  const { where, columns } = rule;
  const skipped = skippedFitRows(rule, table, anatomy);
  const open = skipped.size > 0 ? new Set(table.rows.filter((row) => !skipped.has(row))) : undefined;
  if (!where) return () => open;
  const scope = new Scope(table, columns, "column", anatomy, () => open, report);
  const known: (Set<Row> | undefined)[] = [];
  return (own) =>
    (known[own.column] ??= new Set([...(open ?? table.rows)].filter(compileCondition(where, scope, own))));
}

/** The rows of a model's fit, but for those that the rule asks for by their words, as `col(1) == "R2"` does. */
function skippedFitRows(
  { condition, where, effects, columns }: Rule,
  table: Table,
  anatomy: Anatomy,
): Set<Row> {
  const readsCells = condition !== undefined || where !== undefined || effects.some(isValueEffect);
  const skipped = new Set(readsCells ? anatomy.fitRows() : []);
  if (skipped.size === 0) return skipped;
  const scope = new Scope(
    table,
    columns,
    "column",
    anatomy,
    () => undefined,
    () => undefined,
  );
  for (const test of [condition, where].flatMap((part) => (part ? namingTests(part, false) : []))) {
    for (const own of scope.choose()) {
      const matches = compileCondition(test, scope, own);
      // `contains "*"` on the estimates names no row.
      const holdsWords = ({ slots }: Row): boolean =>
        (test.columns ? scope.choose(test.columns) : [own]).some(({ column }) => {
          const cell = slots[column];
          return cell !== undefined && table.valueOf(cell).kind === "text";
        });
      for (const row of skipped) if (holdsWords(row) && matches(row)) skipped.delete(row);
    }
  }
  return skipped;
}

/** The tests that look for a text. Those that rule one out name nothing. */
function namingTests(condition: Condition, isNegated: boolean): Extract<Condition, { kind: "test" }>[] {
  if (condition.kind === "not") return namingTests(condition.part, !isNegated);
  if (condition.kind !== "test") return condition.parts.flatMap((part) => namingTests(part, isNegated));
  const { test } = condition;
  if (test.kind !== "compare") return !isNegated && (test.kind === "in" || "text" in test) ? [condition] : [];
  const isNaming = test.operand.kind === "text" && test.operator === (isNegated ? "!=" : "==");
  return isNaming ? [{ ...condition, test: { ...test, operator: "==" } }] : [];
}
