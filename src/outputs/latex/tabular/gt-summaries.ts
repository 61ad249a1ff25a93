/*
 * gt's summary rows, which only their rules tell from data in LaTeX. gt starts the body and each group with a
 * spaced rule, parts a group from its summary with a bare rule, and the body from the grand summary with two.
 */

import { printOf, type TexCell } from "./tex-cells.js";
import { spellTex, UnreadableTex } from "./tex-nodes.js";
import type { TableCommand } from "./tex-rows.js";

export interface TexRow {
  cells: TexCell[];
  /** What stands before the row. */
  commands: TableCommand[];
}

type Rule = "spaced" | "bare" | "double";

interface Section {
  rule: Rule;
  rows: TexCell[][];
}

const STATISTIC =
  /\b(?:(?:sub)?totals?|sum|overall|mean|average|avg|median|min(?:imum)?|max(?:imum)?|sd|std|count)\b/i;

/** The cells of the summary rows, among the rows under the header. A table that is not gt's has none. */
export function gtSummaryCells(body: readonly TexRow[]): TexCell[] {
  const sections: Section[] = [];
  for (const { cells, commands } of body) {
    const rule = ruleOf(commands);
    if (sections.length === 0 && rule !== "spaced") return [];
    if (rule) sections.push({ rule, rows: [] });
    sections.at(-1)?.rows.push(cells);
  }
  const summariesAt = (rule: Rule): Section[] => {
    const above = sections.filter((_, at) => sections[at + 1]?.rule === rule);
    const below = sections.filter((section) => section.rule === rule);
    if (rule === "double" && above[0] !== sections[0]) return below;
    if (rule === "double" && below[0] !== sections.at(-1)) return above;
    return isSummaryAbove(above, below) ? above : below;
  };
  return [...summariesAt("bare"), ...summariesAt("double")].flatMap(({ rows }) => rows.flat());
}

function ruleOf(commands: readonly TableCommand[]): Rule | undefined {
  const isSpace = ({ name, args }: TableCommand): boolean =>
    name === "addlinespace" && spellTex(args[0]?.children) === "2.5pt";
  const count = commands.filter(({ name }) => /^c?midrule$/.test(name)).length;
  if (count > 1) return "double";
  return commands.some(isSpace) ? "spaced" : count === 1 ? "bare" : undefined;
}

/**
 * `side = "top"` gives the same rules, so the summary is the side whose labels name statistics. Without such
 * labels it is below, as by gt's default, unless the rows below outnumber those above and so look like the data.
 */
function isSummaryAbove(above: readonly Section[], below: readonly Section[]): boolean {
  const [upper = [], lower = []] = [above, below].map((side) => side.flatMap(({ rows }) => rows));
  // A group's name may stand in a column before the label.
  const isNamed = (cells: TexCell[]): boolean =>
    cells.slice(0, 2).some((cell) => STATISTIC.test(printOf(cell)));
  const namedShare = (rows: TexCell[][]): number => rows.filter(isNamed).length / rows.length;
  const lead = namedShare(upper) - namedShare(lower);
  if (lead === 0 && lower.length > upper.length) {
    throw new UnreadableTex(
      'its summary rows cannot be told from its data, unless a label names a statistic such as "mean"',
    );
  }
  return lead > 0;
}
