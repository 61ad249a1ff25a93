import { fitted, getOrAdd } from "../../../base/collections.js";
import { lazy } from "../../../base/lazy.js";
import type { Cell, Row } from "../reading/grid.js";
import { groupsByValue, listsLevels, type RowGroup, rowGroupsOf } from "../reading/groups.js";
import { totalColumnsOf, totalRowsOf } from "../reading/margins.js";
import { fitRowsOf } from "../reading/model-fit.js";
import type { Table } from "../reading/table.js";
import type { Columns, Rule } from "../rules/rule-syntax.js";
import { chooseColumns, type Chosen, keyColumnsOf, type Member } from "./columns.js";
import { Peers } from "./peers.js";
import type { ReportProblem } from "./problems.js";

/** The parts of a table that are not plain data. Each is found when a rule first needs it. */
export interface Anatomy {
  totalRows: () => ReadonlySet<Row>;
  totalColumns: () => ReadonlySet<number>;
  fitRows: () => ReadonlySet<Row>;
  groups: () => readonly RowGroup[];
  hasLevels: () => boolean;
}

export function anatomyOf(table: Table, areTotalsData: boolean): Anatomy {
  return {
    totalRows: lazy(() => (areTotalsData ? new Set() : totalRowsOf(table))),
    totalColumns: lazy(() => (areTotalsData ? new Set() : totalColumnsOf(table))),
    fitRows: lazy(() => fitRowsOf(table)),
    groups: lazy(() => rowGroupsOf(table)),
    hasLevels: lazy(() => listsLevels(table)),
  };
}

/** What one rule sees of one table: the columns that it names, and which cells are set against which. */
export class Scope {
  private readonly chosenBy = new Map<Columns["items"], Chosen[]>();
  private readonly peersBy = new Map<unknown, Map<string, Map<number | string, Peers>>>();

  constructor(
    readonly table: Table,
    private readonly own: Columns,
    private readonly per: Rule["per"],
    private readonly anatomy: Anatomy,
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
    return cell && (chosen.name !== undefined || cell.scanned.kind.name !== "th")
      ? { cell, chosen }
      : undefined;
  }

  /** A level such as `6` is no figure, unless a rule names its column. */
  isLevels({ name, column }: Chosen): boolean {
    return name === undefined && column === 0 && this.anatomy.hasLevels();
  }

  /** The group that a row is ranked in, if the rule asks for groups and the table has some. */
  groupOf(row: Row): RowGroup | undefined {
    return this.groupsOfRows().get(row);
  }

  private readonly groupsOfRows = lazy(() => {
    const keys = keyColumnsOf(this.table, this.per);
    const groups =
      keys.length > 0 ? groupsByValue(this.table, keys) : this.per === "group" ? this.anatomy.groups() : [];
    return new Map(groups.flatMap((group) => group.rows.map((row) => [row, group] as const)));
  });

  /** The peers of each row's cell in `chosen`, one of `columns`, while the rule runs for `own`. */
  peersIn(
    own: Chosen,
    chosen: Chosen,
    columns: Columns | undefined,
    isAbsolute: boolean,
  ): (row: Row) => Peers {
    const isAcross = this.per === "row" || this.per === "table";
    const compared = isAcross ? this.choose(columns) : [chosen];
    const ranked = lazy(() => this.withoutTotals(compared).filter((each) => !this.isLevels(each)));
    const gather = (rows: readonly Row[]): Peers => {
      const cells: Cell[] = [];
      for (const row of rows) {
        for (const each of ranked()) {
          const owner = columns ? own : each;
          const member = this.isRanked(row, owner) ? this.memberAt(row, each) : undefined;
          if (member) cells.push(member.cell);
        }
      }
      return new Peers(this.table, fitted(cells), isAbsolute, this.report);
    };
    const ofColumns = getOrAdd(
      this.peersBy,
      columns?.items,
      () => new Map<string, Map<number | string, Peers>>(),
    );
    const known = getOrAdd(
      ofColumns,
      `${columns ? own.column : ""} ${isAbsolute}`,
      () => new Map<number | string, Peers>(),
    );
    const remembered = (place: number | string, rows: readonly Row[]): Peers =>
      getOrAdd(known, place, () => gather(rows));
    if (this.per === "row") return (row) => remembered(row.index, [row]);
    const whole = lazy(() => remembered(isAcross ? -1 : chosen.column, this.table.rows));
    return (row) => {
      const rows = this.groupOf(row)?.rows;
      return rows ? remembered(`${chosen.column} ${rows[0]?.index ?? 0}`, rows) : whole();
    };
  }

  /** A total column is ranked only if the rule names it, and not beside the columns that it sums. */
  private withoutTotals(group: readonly Chosen[]): readonly Chosen[] {
    const isTotal = (column: number): boolean => this.anatomy.totalColumns().has(column);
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
    const totals = this.anatomy.totalRows();
    if (rows && !rows.has(row)) return false;
    return (
      !totals.has(row) ||
      (rows !== undefined && rows.size <= totals.size && [...rows].every((each) => totals.has(each)))
    );
  }
}
