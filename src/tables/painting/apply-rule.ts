import type { Tag } from "../../markers/tag.js";
import type { Cell, Row } from "../reading/grid.js";
import type { ColumnRef, Table } from "../reading/table.js";
import type { Effect, Rule } from "../rules/rule.js";
import { compileCondition, readNumber, type Scope, type Unreadable } from "./conditions.js";
import { barPainter, type Extent, type Painter, scalePainter } from "./scale.js";

interface RuleListener {
  tag: (cell: Cell, tags: readonly Tag[]) => void;
  /** Returns who is told of the cells in a named column that cannot be read. */
  unreadableIn: (ref: ColumnRef) => Unreadable;
}

/** Runs a rule on a table. `resolve` gives each written tag its normal spelling. */
export function applyRule(
  rule: Rule,
  table: Table,
  resolve: (tag: Tag) => Tag,
  listener: RuleListener,
): void {
  const columnsOf = (refs: readonly ColumnRef[]): number[] => [
    ...new Set(refs.flatMap((ref) => table.columnsOf(ref))),
  ];
  const everyColumn = Array.from({ length: table.columnCount }, (_, column) => column);
  const others =
    rule.target === "row"
      ? everyColumn
      : columnsOf(rule.target ?? (rule.effects.every(isTag) ? rule.tested : []));
  const passes = rule.columns.flatMap((ref) => table.columnsOf(ref).map((column) => ({ column, ref })));
  /** A row is painted once, however many of its cells match. */
  const matchedRows = new Map<Row, readonly Tag[]>();
  const quiet: Unreadable = () => undefined;

  for (const { column, ref } of rule.columns.length > 0
    ? passes
    : everyColumn.map((each) => ({ column: each, ref: undefined }))) {
    const reporterFor: Scope["reporterFor"] = (refs) => {
      const named = refs?.[0] ?? ref;
      return named === undefined ? quiet : listener.unreadableIn(named);
    };
    const matches =
      rule.condition && compileCondition(rule.condition, { table, column, columnsOf, reporterFor });
    const tagsFor = effectsOn(rule.effects, table, column, resolve, reporterFor(undefined));
    for (const row of table.rows) {
      const cell = table.cellAt(row, column);
      // Row headers, such as a data frame's index, count only where a rule names their column.
      if (!cell || (ref === undefined && cell.element.name === "th") || (matches && matches(row) !== true)) {
        continue;
      }
      const tags = tagsFor(cell);
      if (!tags) continue;
      if (rule.target === undefined) listener.tag(cell, tags);
      if (others.length > 0) matchedRows.set(row, tags);
    }
  }
  for (const [row, tags] of matchedRows) paint(row, others, tags, listener);
}

function paint(
  { slots }: Row,
  columns: readonly number[],
  tags: readonly Tag[],
  listener: RuleListener,
): void {
  for (const column of columns) {
    const cell = slots[column];
    if (cell && !cell.element.written.isProtected) listener.tag(cell, tags);
  }
}

function isTag(effect: Effect): effect is Extract<Effect, { kind: "tag" }> {
  return effect.kind === "tag";
}

/** The tags for a matching cell; none if a scale or bar has no number to go by. */
function effectsOn(
  effects: readonly Effect[],
  table: Table,
  column: number,
  resolve: (tag: Tag) => Tag,
  unreadable: Unreadable,
): (cell: Cell) => readonly Tag[] | undefined {
  const fixed = effects.filter(isTag).map(({ tag }) => resolve(tag));
  if (fixed.length === effects.length) return () => fixed;
  const finite = table.numbersOf(column).filter(Number.isFinite);
  const extent: Extent = [finite[0] ?? 0, finite.at(-1) ?? 0];
  const painters = effects.flatMap((effect): Painter[] =>
    isTag(effect)
      ? []
      : [effect.kind === "bar" ? barPainter(effect.color, extent) : scalePainter(effect, extent)],
  );
  return (cell) => {
    const value = readNumber(table, cell, unreadable);
    return value === undefined ? undefined : [...fixed, ...painters.map((painter) => painter(value))];
  };
}
