import { HighlightError } from "../../base/diagnostics.js";
import type { Rgba } from "../../color/rgba.js";
import type { Tag } from "../../markers/tag.js";
import type { ColumnRef } from "../reading/table.js";

export type Operand = { kind: "number"; value: number } | { kind: "date" | "text"; value: string };
export type Operator = "<" | "<=" | ">" | ">=" | "==" | "!=";

export type Test =
  | { kind: "compare"; operator: Operator; operand: Operand }
  | { kind: "in"; operands: Operand[] }
  | { kind: "contains"; text: string }
  | { kind: "missing" }
  | { kind: "top" | "bottom"; count: number };

export type Condition =
  | { kind: "and" | "or"; parts: Condition[] }
  | { kind: "not"; part: Condition }
  /** Without `columns`, the test is of the rule's own column. */
  | { kind: "test"; test: Test; columns: ColumnRef[] | undefined };

export interface Scale {
  kind: "scale";
  stops: Rgba[];
  range?: [from: number, to: number];
  mid?: number;
}

export type Effect = { kind: "tag"; tag: Tag; offset: number } | Scale | { kind: "bar"; color: Rgba };

export interface Rule {
  source: string;
  /** The columns that the rule starts with. It runs once for each; none means every column. */
  columns: ColumnRef[];
  /** The other columns that its condition names. */
  tested: ColumnRef[];
  condition: Condition | undefined;
  effects: Effect[];
  /** `undefined` paints the cells that were tested. */
  target: ColumnRef[] | "row" | undefined;
}

const EXAMPLE = "avg_weight > 270 => #bggrey";
const CONTEXT = 60;

/** An error that shows the rule with a caret under the place. */
export function ruleError(source: string, offset: number, reason: string, example = EXAMPLE): HighlightError {
  const start = Math.max(0, offset - CONTEXT);
  const shown = source.slice(start, offset + CONTEXT).replace(/[\s\p{Cc}]/gu, " ");
  const lines = [
    `in a rule, ${reason}`,
    `  ${shown}`,
    `  ${" ".repeat(offset - start)}^`,
    `  example: ${example}`,
  ];
  return new HighlightError("invalid-rule", lines.join("\n"));
}
