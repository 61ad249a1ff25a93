import { countOf, excerpt } from "../../../base/diagnostics.js";
import { detached, memoize } from "../../../base/lazy.js";
import { byLikeness } from "../../../base/nearest.js";
import type { UnmatchedNames } from "../../../base/unmatched-names.js";
import type { Warn } from "../../../page/draft.js";
import type { ColumnRef } from "../reading/labels.js";
import { headerKey } from "../reading/row-shapes.js";
import type { Table } from "../reading/table.js";
import { namesTotal } from "../reading/totals.js";
import type { Quantity } from "../reading/values.js";
import type { Member } from "./columns.js";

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

  constructor(private readonly unmatched: UnmatchedNames) {}

  lookFor(refs: readonly ColumnRef[], table: Table): void {
    for (const ref of refs) {
      if (this.found.has(keyOf(ref))) continue;
      if (table.columnsOf(ref).length > 0) this.found.add(keyOf(ref));
      else for (const text of table.labels.allTexts()) this.noteHeader(text);
    }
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
      const { start } = cell.element.scanned;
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

  report(refs: readonly ColumnRef[], warn: Warn): void {
    for (const { offset, problem, starts } of this.unreadable.values()) {
      const others = starts.size > 1 ? ` and ${countOf(starts.size - 1, "more cell")} like it` : "";
      warn("unreadable-cell", offset, () => `${problem}, so the rule skips it${others}`);
    }
    const { headers } = this.unmatched;
    for (const ref of refs) {
      const key = keyOf(ref);
      this.unmatched.note("unknown-column", key, this.found.has(key), () => describeUnknown(ref, headers));
    }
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
