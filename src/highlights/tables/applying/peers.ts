import { fitted, groupBy } from "../../../base/collections.js";
import type { Cell } from "../reading/grid.js";
import type { Table } from "../reading/table.js";
import { isQuantity, type Quantity } from "../reading/values.js";
import type { Member } from "./columns.js";
import type { ReportProblem } from "./problems.js";

interface Measure {
  /** The commonest kind of value. */
  kind: Quantity["kind"] | undefined;
  /** A cell with a doubtful unit or date order might be the extreme. */
  isSpoilt: boolean;
  /** Two of the units, if there are several. */
  clash: string[] | undefined;
}

type Groups = Map<string | undefined, [Cell, ...Cell[]]>;

/** Up to this many cells are searched faster than a set of them is made. */
const FEW = 16;

/**
 * The cells among which one cell is ranked, averaged or scaled. `per row` makes one of these for each row,
 * so results are kept in fields: `lazy` would add two closures for each result.
 */
export class Peers {
  private cellSet: ReadonlySet<Cell> | undefined;
  private knownMeasure: Measure | undefined;
  private knownAmounts: readonly number[] | undefined;
  private knownMean: number | undefined;
  private knownGroups: Groups | undefined;

  constructor(
    private readonly table: Table,
    /** A cell with a span comes once for each place that it covers. */
    private readonly members: readonly Cell[],
    private readonly isAbsolute: boolean,
    private readonly report: ReportProblem,
  ) {}

  has(cell: Cell): boolean {
    return this.members.length <= FEW
      ? this.members.includes(cell)
      : (this.cellSet ??= new Set(this.members)).has(cell);
  }

  /** Each cell once. */
  private get cells(): Iterable<Cell> {
    return this.members.length <= FEW ? new Set(this.members) : (this.cellSet ??= new Set(this.members));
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
  amounts(): readonly number[] {
    if (this.knownAmounts) return this.knownAmounts;
    const amounts: number[] = [];
    for (const cell of this.cells) {
      const value = this.table.valueOf(cell);
      if (isQuantity(value) && value.kind === this.kind) amounts.push(this.signed(value));
    }
    return (this.knownAmounts = fitted(amounts.sort((a, b) => a - b)));
  }

  /** The mean snaps to a value that it misses only by floating-point error: that of 0.1, 0.2 and 0.3 equals 0.2. */
  mean(): number {
    if (this.knownMean !== undefined) return this.knownMean;
    const amounts = this.amounts();
    const [first = 0] = amounts;
    const mean = amounts.reduce((sum, amount) => sum + amount, 0) / amounts.length;
    const near = amounts.find(
      (amount) => Math.abs(amount - mean) <= 1e-12 * ((amounts.at(-1) ?? 0) - first + Math.abs(mean) / 100),
    );
    return (this.knownMean = Number.isFinite(mean) ? (near ?? mean) : mean);
  }

  median(): number {
    const amounts = this.amounts();
    return ((amounts[(amounts.length - 1) >> 1] ?? NaN) + (amounts[amounts.length >> 1] ?? NaN)) / 2;
  }

  /** Each distinct value with its cells, in the order in which they first come. */
  byValue(): Groups {
    if (this.knownGroups) return this.knownGroups;
    const groups = groupBy(this.cells, (cell) => this.keyOf(cell));
    groups.delete(undefined);
    return (this.knownGroups = groups);
  }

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
    const cell = this.members.find((each) => {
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

  private measured(): Measure {
    return (this.knownMeasure ??= this.measure());
  }

  private measure(): Measure {
    const counts = { number: 0, duration: 0, date: 0 };
    const units = new Set<string>();
    let isSpoilt = false;
    for (const cell of this.members) {
      const value = this.table.valueOf(cell);
      if (value.kind === "text" && value.doubt?.spoilsRanks) isSpoilt = true;
      if (!isQuantity(value)) continue;
      counts[value.kind]++;
      if (value.unit !== undefined) units.add(value.unit);
    }
    const kinds = (["number", "duration", "date"] as const).filter((kind) => counts[kind] > 0);
    const [kind] = kinds.sort((a, b) => counts[b] - counts[a]);
    return { kind, isSpoilt, clash: units.size > 1 ? [...units].slice(0, 2) : undefined };
  }
}
