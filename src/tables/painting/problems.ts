import { countOf, excerpt } from "../../base/diagnostics.js";
import { byLikeness } from "../../base/nearest.js";
import type { UnmatchedNames } from "../../base/unmatched-names.js";
import type { Warn } from "../../page/draft.js";
import { headerKey } from "../reading/headers.js";
import type { ColumnRef, Table } from "../reading/table.js";
import type { Unreadable } from "./conditions.js";

const SUGGESTIONS = 5;
const MAX_HEADERS = 2000;

const nameOf = (ref: ColumnRef): string => (typeof ref === "number" ? `col(${ref})` : `"${excerpt(ref)}"`);
const keyOf = (ref: ColumnRef): string => (typeof ref === "number" ? nameOf(ref) : headerKey(ref));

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
      else for (const text of table.headerTexts()) this.noteHeader(text);
    }
  }

  unreadableIn(ref: ColumnRef, table: Table): Unreadable {
    return (cell, wanted) => {
      const { start } = cell.element.written;
      const known = this.unreadable.get(keyOf(ref));
      if (known) {
        known.starts.add(start);
        return;
      }
      const isMarkWrong = wanted === "number" && table.numeralOf(cell) !== undefined;
      const what = isMarkWrong
        ? `a number with a decimal ${table.markOf(cell.column).mark} (see --decimal)`
        : wanted === "date"
          ? "an ISO date"
          : "a number";
      const problem = `"${excerpt(table.contentOf(cell).text)}" in column ${nameOf(ref)} is not ${what}`;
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
      this.unmatched.note("unknown-column", keyOf(ref), this.found.has(keyOf(ref)), () =>
        describeUnknown(ref, headers),
      );
    }
  }

  private noteHeader(text: string): void {
    // Copied, because the run outlives the page that the text is a slice of.
    const { headers } = this.unmatched;
    if (headers.size < MAX_HEADERS && !headers.has(excerpt(text))) {
      headers.add(structuredClone(excerpt(text)));
    }
  }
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
