import { groupBy } from "../../../base/collections.js";
import { lazy } from "../../../base/lazy.js";
import type { Cell } from "../reading/grid.js";
import type { Table } from "../reading/table.js";
import { isQuantity, type Quantity } from "../reading/values.js";
import type { Member } from "./columns.js";
import type { ReportProblem } from "./problems.js";

/** The cells among which one cell is ranked, averaged or scaled. */
export class Peers {
  private readonly cells: Set<Cell>;

  constructor(
    private readonly table: Table,
    private readonly members: readonly Member[],
    private readonly isAbsolute: boolean,
    private readonly report: ReportProblem,
  ) {
    this.cells = new Set(members.map(({ cell }) => cell));
  }

  has(cell: Cell): boolean {
    return this.cells.has(cell);
  }

  /** A cell's amount, if it is one of the peers and can be set against the others. Otherwise the cause is reported. */
  amountOf({ cell, chosen }: Member): number | undefined {
    if (!this.has(cell)) return undefined;
    const value = this.table.valueOf(cell);
    const { kind, clash, isSpoilt } = this.measured();
    if (!isQuantity(value) || value.kind !== kind) {
      this.report({ cell, chosen }, kind);
      return undefined;
    }
    if (clash) {
      this.report({ cell, chosen }, kind, `is set against values in different units, ${clash.join(" and ")}`);
    }
    return clash || isSpoilt ? undefined : this.signed(value);
  }

  get kind(): Quantity["kind"] | undefined {
    return this.measured().kind;
  }

  /** The peers' amounts, in ascending order. */
  readonly amounts = lazy(() => {
    const amounts: number[] = [];
    for (const cell of this.cells) {
      const value = this.table.valueOf(cell);
      if (isQuantity(value) && value.kind === this.kind) amounts.push(this.signed(value));
    }
    return Float64Array.from(amounts).sort();
  });

  /** The mean snaps to a value that it misses only by floating-point error: that of 0.1, 0.2 and 0.3 equals 0.2. */
  readonly mean = lazy(() => {
    const amounts = this.amounts();
    const [first = 0] = amounts;
    const mean = amounts.reduce((sum, amount) => sum + amount, 0) / amounts.length;
    const near = amounts.find(
      (amount) => Math.abs(amount - mean) <= 1e-12 * ((amounts.at(-1) ?? 0) - first + Math.abs(mean) / 100),
    );
    return Number.isFinite(mean) ? (near ?? mean) : mean;
  });

  median(): number {
    const amounts = this.amounts();
    return ((amounts[(amounts.length - 1) >> 1] ?? NaN) + (amounts[amounts.length >> 1] ?? NaN)) / 2;
  }

  /** Each distinct value with its cells, in the order in which they first come. */
  readonly byValue = lazy(() => {
    const groups = groupBy(this.cells, (cell) => this.keyOf(cell));
    groups.delete(undefined);
    return groups;
  });

  /** A key that equal values share, such as `1,000` and `1000`. `undefined` for a cell without data. */
  keyOf(cell: Cell): string | undefined {
    const value = this.table.valueOf(cell);
    const { text } = this.table.contentOf(cell);
    if (!isQuantity(value)) return value.kind === "text" ? text : undefined;
    // These go by their text: a code with leading zeros, an id too long for a double, an estimate with its spread.
    return /^0\d|\d{16}|\d ?[([±]/.test(text)
      ? text
      : `\0${value.kind} ${this.signed(value)} ${value.unit ?? ""}`;
  }

  /** How a cell that has this amount prints it. */
  textOf(amount: number): string | undefined {
    const cell = [...this.cells].find((each) => {
      const value = this.table.valueOf(each);
      return isQuantity(value) && value.amount === amount;
    });
    return cell && this.textIn(cell);
  }

  textIn(cell: Cell): string {
    return this.table.contentOf(cell).text;
  }

  private signed({ amount }: Quantity): number {
    return this.isAbsolute ? Math.abs(amount) : amount;
  }

  /** The commonest kind of value. `isSpoilt`: a cell with a doubtful unit or date order might be the extreme. */
  private readonly measured = lazy(() => {
    const counts = { number: 0, duration: 0, date: 0 };
    const units = new Set<string>();
    let isSpoilt = false;
    for (const { cell } of this.members) {
      const value = this.table.valueOf(cell);
      if (value.kind === "text" && value.doubt?.spoilsRanks) isSpoilt = true;
      if (!isQuantity(value)) continue;
      counts[value.kind]++;
      if (value.unit !== undefined) units.add(value.unit);
    }
    const kinds = (["number", "duration", "date"] as const).filter((kind) => counts[kind] > 0);
    const [kind] = kinds.sort((a, b) => counts[b] - counts[a]);
    return { kind, isSpoilt, clash: units.size > 1 ? [...units].slice(0, 2) : undefined };
  });
}
