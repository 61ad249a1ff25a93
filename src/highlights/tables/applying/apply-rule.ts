import { getOrAdd } from "../../../base/collections.js";
import type { Tag } from "../../../styling/tags/tag.js";
import type { Cell, Row } from "../reading/grid.js";
import type { Table } from "../reading/table.js";
import type { Rule, ValueEffect } from "../rules/rule-syntax.js";
import { type Chosen, type Member, partnersOf } from "./columns.js";
import { compileCondition } from "./conditions.js";
import { type EffectResult, isValueEffect, resultOf } from "./effects.js";
import type { Legend } from "./legend.js";
import type { Peers } from "./peers.js";
import type { ReportProblem } from "./problems.js";
import { createRowFilter } from "./row-filter.js";
import { type Anatomy, Scope } from "./scope.js";

interface RuleListener {
  tag: (cell: Cell, tags: readonly Tag[]) => void;
  legend: (legend: Legend) => void;
  report: ReportProblem;
}

/** Runs a rule on a table. `resolve` gives each tag of the rule its normal spelling. */
export function applyRule(
  rule: Rule,
  table: Table,
  anatomy: Anatomy,
  resolve: (tag: Tag) => Tag,
  listener: RuleListener,
): void {
  if (typeof rule.per === "object" && rule.per.by.some((name) => table.columnsOf(name).length === 0)) return;
  const rowsFor = createRowFilter(rule, table, anatomy, listener.report);
  const scope = new Scope(table, rule.columns, rule.per, anatomy, rowsFor, listener.report);
  const fixed = rule.effects.flatMap((effect) => (isValueEffect(effect) ? [] : resolve(effect.tag)));
  const valueEffects = new ValueEffects(rule, scope, listener.legend);
  /** For each list of target columns, the rows that matched. A row is tagged once, however many cells match. */
  const others = new Map<readonly number[], Map<Row, readonly Tag[]>>();

  for (const own of scope.choose()) {
    const rows = rowsFor(own);
    const matches = rule.condition && compileCondition(rule.condition, scope, own);
    const valueTagsOf = valueEffects.forColumn(own);
    const targets = targetsOf(rule, scope, own);
    const matched = getOrAdd(others, targets, () => new Map<Row, readonly Tag[]>());
    for (const row of table.rows) {
      const member = rows?.has(row) === false ? undefined : scope.memberAt(row, own);
      if (!member || (matches && matches(row) !== true)) continue;
      const valueTags = valueTagsOf?.(member, row);
      if (valueTagsOf && !valueTags) continue;
      const tags = valueTags ? [...fixed, ...valueTags] : fixed;
      if (rule.target === undefined) listener.tag(member.cell, tags);
      if (targets.length > 0) matched.set(row, tags);
    }
  }
  for (const [columns, matched] of others) {
    for (const [{ slots }, tags] of matched) {
      for (const column of columns) {
        const cell = slots[column];
        if (cell && !cell.scanned.isProtected) listener.tag(cell, tags);
      }
    }
  }
}

/** The columns to tag beside the rule's own column, or instead of it. */
function targetsOf({ target, tested, effects }: Rule, scope: Scope, own: Chosen): readonly number[] {
  if (target === "row") return scope.table.columns;
  const lists = target ? [target] : effects.some(isValueEffect) ? [] : tested;
  return lists
    .flatMap((columns) => partnersOf(scope.table, own, scope.choose(columns)))
    .map(({ column }) => column);
}

/** Gives the tags of a rule's scales, bars and categories, and a legend for each of these that tagged a cell. */
class ValueEffects {
  private readonly effects: ValueEffect[];
  private readonly results = new Map<Peers, EffectResult[]>();
  private readonly explained = new Set<Peers | Chosen | "rows">();

  constructor(
    private readonly rule: Rule,
    private readonly scope: Scope,
    private readonly onLegend: (legend: Legend) => void,
  ) {
    this.effects = rule.effects.filter(isValueEffect);
  }

  /** A function from a cell to its tags, which gives none for a cell without a usable value. */
  forColumn(own: Chosen): ((member: Member, row: Row) => Tag[] | undefined) | undefined {
    const { effects, rule, scope } = this;
    if (effects.length === 0) return undefined;
    const peersOf = scope.peersIn(own, own, undefined, rule.columns.isAbsolute);
    const hasLegend = effects.some((effect) => effect.hasLegend);
    return (member, row) => {
      const peers = peersOf(row);
      const results = getOrAdd(this.results, peers, () =>
        effects.map((effect) => resultOf(effect, peers, scope.report)),
      );
      const tags = results.map(({ tagOf }) => tagOf(member));
      if (!tags.every((tag) => tag !== undefined)) return undefined;
      if (hasLegend) this.explain(own, row, peers, results);
      return tags;
    };
  }

  private explain(own: Chosen, row: Row, peers: Peers, results: readonly EffectResult[]): void {
    const { per } = this.rule;
    const group = this.scope.groupOf(row);
    const hasCategories = this.effects.some(({ kind }) => kind === "categories");
    const subject = per === "row" ? "rows" : group && !hasCategories ? own : peers;
    if (this.explained.has(subject)) return;
    this.explained.add(subject);
    const isOneColumn = (per !== "row" && per !== "table") || this.scope.choose().length === 1;
    const header = isOneColumn ? this.scope.table.labels.textsOf(own.column).join(" ") : "";
    this.effects.forEach((effect, index) => {
      const entries = effect.hasLegend ? results[index]?.legendEntries() : undefined;
      const hasOwnRanges = (per === "row" || group) && effect.kind !== "categories" && !effect.range;
      // Each group hands out the colours of its categories anew.
      const title = group?.name && effect.kind === "categories" ? `${header}, ${group.name}` : header;
      if (entries) this.onLegend({ title, entries: hasOwnRanges ? withOpenEnds(entries) : entries });
    });
  }
}

/** Where each row or group has its own range, the legend says "min" and "max" in place of figures. */
function withOpenEnds(entries: Legend["entries"]): Legend["entries"] {
  return ["min", ...entries.filter((entry) => typeof entry !== "string"), "max"];
}
