import { getOrAdd } from "../../../base/collections.js";
import { lazy } from "../../../base/lazy.js";
import type { Row } from "../reading/grid.js";
import { totalColumnsOf, totalRowsOf } from "../reading/margins.js";
import type { Table } from "../reading/table.js";
import type { Columns, Rule } from "../rules/rule-syntax.js";
import { chooseColumns, type Chosen, type Member } from "./columns.js";
import { Peers } from "./peers.js";
import type { ReportProblem } from "./problems.js";

/** The totals of a table, found when a rule first ranks its cells. */
export interface Totals {
  rows: () => ReadonlySet<Row>;
  columns: () => ReadonlySet<number>;
}

export function totalsOf(table: Table, areData: boolean): Totals {
  return {
    rows: lazy(() => (areData ? new Set() : totalRowsOf(table))),
    columns: lazy(() => (areData ? new Set() : totalColumnsOf(table))),
  };
}

/** What one rule sees of one table: the columns that it names, and which cells are set against which. */
export class Scope {
  private readonly chosenBy = new Map<Columns["items"], Chosen[]>();
  private readonly peersBy = new Map<unknown, Map<string, Peers>>();

  constructor(
    readonly table: Table,
    private readonly own: Columns,
    private readonly per: Rule["per"],
    private readonly totals: Totals,
    /** The rows that count while the rule runs for a column. */
    private readonly rowsFor: (own: Chosen) => ReadonlySet<Row> | undefined,
    readonly report: ReportProblem,
  ) {}

  choose(columns: Columns = this.own): Chosen[] {
    return getOrAdd(this.chosenBy, columns.items, () => chooseColumns(this.table, columns, this.per));
  }

  /** Row headers, such as a data frame's index, count only where a rule names their column. */
  memberAt(row: Row, chosen: Chosen): Member | undefined {
    const cell = this.table.cellAt(row, chosen.column);
    return cell && (chosen.name !== undefined || cell.element.name !== "th") ? { cell, chosen } : undefined;
  }

  /** The peers of each row's cell in `chosen`, one of `columns`, while the rule runs for `own`. */
  peersIn(
    own: Chosen,
    chosen: Chosen,
    columns: Columns | undefined,
    isAbsolute: boolean,
  ): (row: Row) => Peers {
    const group = this.per === "column" ? [chosen] : this.choose(columns);
    const ranked = lazy(() => this.withoutTotals(group));
    const gather = (rows: readonly Row[]): Peers => {
      const members: Member[] = [];
      for (const row of rows) {
        for (const each of ranked()) {
          const owner = columns ? own : each;
          const member = this.isRanked(row, owner) ? this.memberAt(row, each) : undefined;
          if (member) members.push(member);
        }
      }
      return new Peers(this.table, members, isAbsolute, this.report);
    };
    const known = getOrAdd(this.peersBy, columns?.items, () => new Map<string, Peers>());
    const remembered = (place: number, rows: readonly Row[]): Peers =>
      getOrAdd(known, `${columns ? own.column : ""} ${isAbsolute} ${place}`, () => gather(rows));
    if (this.per === "row") return (row) => remembered(row.index, [row]);
    return lazy(() => remembered(this.per === "column" ? chosen.column : -1, this.table.rows));
  }

  /** A total column is ranked only if the rule names it, and not beside the columns that it sums. */
  private withoutTotals(group: readonly Chosen[]): readonly Chosen[] {
    const isTotal = (column: number): boolean => this.totals.columns().has(column);
    const isAskedFor = ({ namesakes }: Chosen): boolean =>
      namesakes !== undefined && (namesakes.length === 1 || namesakes.every(isTotal));
    if (group.every(isAskedFor) && (group.length === 1 || group.every(({ column }) => isTotal(column)))) {
      return group;
    }
    return group.filter(({ column }) => !isTotal(column));
  }

  /** A total row is ranked only if the rule's `where` lets no other kind of row pass. */
  private isRanked(row: Row, own: Chosen): boolean {
    const rows = this.rowsFor(own);
    const totals = this.totals.rows();
    if (rows && !rows.has(row)) return false;
    return (
      !totals.has(row) ||
      (rows !== undefined && rows.size <= totals.size && [...rows].every((each) => totals.has(each)))
    );
  }
}
