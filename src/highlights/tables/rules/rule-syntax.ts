import { HighlightError } from "../../../base/diagnostics.js";
import type { Rgba } from "../../../styling/color/rgba.js";
import type { Tag } from "../../../styling/tags/tag.js";
import type { Vocabulary } from "../../../styling/tags/vocabulary.js";
import type { ColumnRef } from "../reading/labels.js";
import type { Quantity } from "../reading/values.js";

/** Columns as a rule names them. */
export interface Columns {
  /** Each item is one column, or a range of columns. */
  items: { first: ColumnRef; last?: ColumnRef }[];
  /** All columns but these. */
  isExcept: boolean;
  /** In `abs()`. */
  isAbsolute: boolean;
}

export const EVERY_COLUMN: Columns = { items: [], isExcept: true, isAbsolute: false };

/** What a cell is compared with. Where an operand has two meanings, each table settles which counts. */
export type Operand =
  | { kind: "value"; value: Quantity }
  /** A cell may equal the text, or else the value, as for `1.2M`. Without quotes, the text may name a column. */
  | { kind: "text"; text: string; value?: Quantity | undefined; mayBeColumn: boolean }
  /** The column of that name if the table has one, or else the value, as for `"Jan 2024"`. */
  | { kind: "column"; ref: ColumnRef; value?: Quantity | undefined }
  | { kind: "statistic"; name: "mean" | "median" };

export type Operator = "<" | "<=" | ">" | ">=" | "==" | "!=";

export type Test =
  | { kind: "compare"; operator: Operator; operand: Operand }
  | { kind: "in"; operands: Operand[] }
  | { kind: "contains" | "starts" | "ends"; text: string }
  | { kind: "missing" }
  | { kind: "duplicate" }
  | { kind: "top" | "bottom"; count: number; isPercent?: boolean };

export type Condition =
  | { kind: "and" | "or"; parts: Condition[] }
  | { kind: "not"; part: Condition }
  /** Without `columns`, the test is of the rule's own column. */
  | { kind: "test"; test: Test; columns: Columns | undefined; isAbsolute: boolean };

export type Extent = [from: number, to: number];

export interface Scale {
  kind: "scale";
  stops: Rgba[];
  range?: Extent;
  mid?: number;
  isLog?: boolean;
  hasLegend?: boolean;
}

export interface Bar {
  kind: "bar";
  positive: Rgba;
  negative: Rgba;
  range?: Extent;
  hasLegend?: boolean;
}

export interface Categories {
  kind: "categories";
  colors: Rgba[];
  /** The colours are a gradient, to be spread over as many categories as there are. */
  isGradient?: boolean;
  hasLegend?: boolean;
}

export type ValueEffect = Scale | Bar | Categories;
export type Effect = { kind: "tag"; tag: Tag; offset: number } | { kind: "style"; tag: Tag } | ValueEffect;

/** Each column is divided by the table's groups of rows, or by the values of other columns. */
export type Grouping = "group" | { by: ColumnRef[] };

export interface Rule {
  source: string;
  /** The columns that the rule starts with. The rule runs once for each. */
  columns: Columns;
  /** The other columns that the condition tests. */
  tested: Columns[];
  /** Every column that the rule names. Some table should have each. */
  names: ColumnRef[];
  condition: Condition | undefined;
  where: Condition | undefined;
  effects: Effect[];
  /** `undefined` paints the cells that were tested. */
  target: Columns | "row" | undefined;
  /** Among which cells extremes, statistics and ranges are taken. */
  per: "column" | "row" | "table" | Grouping;
}

const EXAMPLE = "avg_weight > 270 => #bggrey";
const CONTEXT = 60;

/** A rule has no file, so its fault is placed by the rule's own text. */
export class RuleError extends HighlightError {
  constructor(
    code: string,
    reason: string,
    readonly source: string,
    readonly offset: number,
  ) {
    super(code, reason);
  }
}

/** Rules and matches share their effects, and the way that they are read. */
export interface Grammar {
  noun: string;
  code: string;
  example: string;
}

export const RULE: Grammar = { noun: "rule", code: "invalid-rule", example: EXAMPLE };

/** A tag in its normal spelling. Throws if it is no tag. */
export function requireTag(
  { tag, offset }: { tag: Tag; offset: number },
  vocabulary: Vocabulary,
  source: string,
  grammar: Grammar,
): Tag {
  const resolved = vocabulary.resolve(tag);
  if (resolved !== undefined) return resolved;
  const reason =
    vocabulary.misuseOf(tag)?.describe() ??
    `${tag} is not a tag; a colour is written #bg:#D55E00 or #color:red`;
  throw ruleError(source, offset, reason, grammar);
}

/** An error that shows the rule with a caret under the place. */
export function ruleError(
  source: string,
  offset: number,
  reason: string,
  { noun, code, example }: Grammar,
): HighlightError {
  const start = Math.max(0, offset - CONTEXT);
  const shown = source.slice(start, offset + CONTEXT).replace(/[\s\p{Cc}]/gu, " ");
  const lines = [
    `in a ${noun}, ${reason}`,
    `  ${shown}`,
    `  ${" ".repeat(offset - start)}^`,
    `  example: ${example}`,
  ];
  return new RuleError(code, lines.join("\n"), source, offset);
}
