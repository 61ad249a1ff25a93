import { countOf, excerpt } from "../../../base/diagnostics.js";
import { detached, memoize } from "../../../base/lazy.js";
import { byLikeness } from "../../../base/nearest.js";
import type { UnmatchedNames } from "../../../base/unmatched-names.js";
import type { Warn } from "../../../page/draft.js";
import { isNearName } from "../reading/header-names.js";
import type { ColumnRef } from "../reading/labels.js";
import { headerKey } from "../reading/row-shapes.js";
import type { Table } from "../reading/table.js";
import { namesTotal } from "../reading/totals.js";
import type { Quantity } from "../reading/values.js";
import { keyColumnsOf, type Member } from "./columns.js";

const SUGGESTIONS = 5;
const MAX_HEADERS = 2000;

/** A column as messages name it. */
export const nameOf = (ref: ColumnRef): string =>
  typeof ref === "number" ? `col(${ref})` : `"${excerpt(ref)}"`;
const keyOf = (ref: ColumnRef): string => (typeof ref === "number" ? nameOf(ref) : headerKey(ref));

/**
 * Told of a cell that a rule had to skip. `wanted` is the kind of value that it looked for, and `reason` says
 * what is wrong, where the cell's value does not. `isCertain` reports the cell even in a column that the rule does not name.
 */
export type ReportProblem = (
  member: Member,
  wanted: Quantity["kind"] | undefined,
  reason?: string,
  isCertain?: boolean,
) => void;

interface UnreadableCells {
  offset: number;
  problem: string;
  starts: Set<number>;
}

/** What went wrong for a page's rules: columns that no table has, and cells that cannot be read. */
export class Problems {
  private readonly unreadable = new Map<string, UnreadableCells>();
  private readonly found = new Set<string>();
  /** For a name that some table spells differently: the first such table. */
  private readonly nearMisses = new Map<ColumnRef, { offset: number; header: string }>();
  private hasGroups = false;

  constructor(
    private readonly unmatched: UnmatchedNames,
    /** Every column that some rule names. */
    private readonly named: readonly ColumnRef[],
  ) {}

  lookFor(refs: readonly ColumnRef[], table: Table): void {
    for (const ref of refs) {
      if (this.found.has(keyOf(ref))) continue;
      if (table.columnsOf(ref).length > 0) this.found.add(keyOf(ref));
      else for (const text of table.labels.allTexts()) this.noteHeader(text);
    }
    // A near miss matters only if the rule would run with that spelling.
    const lacking = refs.filter((ref) => table.columnsOf(ref).length === 0);
    const headers = lacking.map((ref) => this.nearHeaderOf(ref, table));
    lacking.forEach((ref, index) => {
      const header = headers[index];
      if (header === undefined || headers.includes(undefined) || this.nearMisses.has(ref)) return;
      this.nearMisses.set(ref, { offset: table.element.scanned.start, header: detached(excerpt(header)) });
    });
  }

  lookForGroups(table: Table, groups: () => readonly unknown[]): void {
    this.hasGroups ||= keyColumnsOf(table, "group").length > 0 || groups().length > 0;
  }

  /** A header that some rule names is no miss: the author knows of it. */
  private nearHeaderOf(ref: ColumnRef, { labels, columns }: Table): string | undefined {
    if (typeof ref === "number") return undefined;
    const isNamed = (column: number): boolean =>
      this.named.some((name) => typeof name === "string" && labels.find(name).includes(column));
    const isNear = (text: string): boolean => isNearName(headerKey(ref), headerKey(text));
    const column = columns.find((each) => labels.textsOf(each).some(isNear) && !isNamed(each));
    return column === undefined ? undefined : labels.textsOf(column).find(isNear);
  }

  reporterFor(table: Table): ReportProblem {
    const readableShare = memoize((key) => {
      const [column, kind] = key.split(" ");
      return shareOf(kind, table, Number(column));
    });
    return ({ cell, chosen: { name, column } }, wanted, given, isCertain = false) => {
      const value = table.valueOf(cell);
      if (value.kind === "missing" || value.kind === "aside") return;
      const doubt =
        value.kind === "text" && (wanted ?? value.doubt?.about) === value.doubt?.about
          ? value.doubt
          : undefined;
      if (name === undefined && !isCertain) {
        const isAmbiguous = doubt !== undefined && !table.column(column).mayBeCodes;
        const isLabel = cell.end - cell.start > 1 || namesTotal(table.contentOf(cell).text);
        // A word is reported only where most cells are readable, but a figure already where a quarter are.
        const least = /\p{Nd}/u.test(table.contentOf(cell).text) ? 1 / 4 : 1 / 2;
        if (!isAmbiguous && (isLabel || readableShare(`${column} ${wanted ?? ""}`) <= least)) return;
      }
      const ref = name ?? table.labels.textsOf(column).at(-1) ?? column + 1;
      const { start } = cell.scanned;
      const known = this.unreadable.get(keyOf(ref));
      if (known) {
        known.starts.add(start);
        return;
      }
      const reason = given ?? doubt?.reason ?? `is not a ${wanted ?? "number"}`;
      const problem = `"${excerpt(table.contentOf(cell).fullText)}" in column ${nameOf(ref)} ${reason}`;
      this.unreadable.set(keyOf(ref), { offset: start, problem, starts: new Set([start]) });
    };
  }

  report(warn: Warn, wantsGroups: boolean): void {
    for (const { offset, problem, starts } of this.unreadable.values()) {
      const others = starts.size > 1 ? ` and ${countOf(starts.size - 1, "more cell")} like it` : "";
      warn("unreadable-cell", offset, () => `${problem}, so the rule skips it${others}`);
    }
    const { headers } = this.unmatched;
    for (const ref of this.named) {
      const key = keyOf(ref);
      this.unmatched.note("unknown-column", key, this.found.has(key), () => describeUnknown(ref, headers));
    }
    for (const [ref, { offset, header }] of this.nearMisses) {
      const problem = `has the column "${header}" but no ${nameOf(ref)}, so the rule skips it; add a rule for that name`;
      if (this.found.has(keyOf(ref))) warn("similar-column", offset, () => `this table ${problem}`);
      else this.unmatched.warnIfFound("unknown-column", keyOf(ref), "similar-column", `a table ${problem}`);
    }
    if (wantsGroups) this.unmatched.note("unknown-column", "per group", this.hasGroups, describeNoGroups);
  }

  private noteHeader(text: string): void {
    const { headers } = this.unmatched;
    if (headers.size < MAX_HEADERS && !headers.has(excerpt(text))) headers.add(detached(excerpt(text)));
  }
}

function shareOf(kind: string | undefined, table: Table, column: number): number {
  const kinds = table.cellsOf(column).map((cell) => table.valueOf(cell).kind);
  const filled = kinds.filter((each) => each !== "missing" && each !== "aside");
  return filled.filter((each) => each === kind).length / Math.max(1, filled.length);
}

function describeNoGroups(): string {
  return 'no table has groups of rows or a column "group"; name the column that divides the rows, as in "per team"';
}

function describeUnknown(ref: ColumnRef, headers: ReadonlySet<string>): string {
  const problem = `no table has the column ${nameOf(ref)}`;
  if (typeof ref === "number") return `${problem}; columns count from 1`;
  const nearest = byLikeness(ref, headers)
    .slice(0, SUGGESTIONS)
    .map((text) => `"${text}"`);
  return nearest.length > 0
    ? `${problem}; the nearest headers are ${nearest.join(", ")}`
    : `${problem}, or any header; use col(1) for the first column`;
}
