import { memoize } from "../../../base/lazy.js";
import type { CellContent } from "./cell-content.js";
import type { Cell, Row } from "./grid.js";
import { P_SPELLINGS } from "./header-names.js";
import { headerKey } from "./row-shapes.js";

/** A header's text, or a position counted from 1. */
export type ColumnRef = string | number;

/** How many stacked headers one name may join. */
const STACK_HEIGHTS = [2, 3, 4, 5];
/** The `(N=20)` that table1 and gtsummary add to a header. */
const SAMPLE_SIZE = /,?\(?n=[\d,.]{1,15}\)?$/;

interface Label extends CellContent {
  cell: Cell;
}

/** What a table's header calls its columns. */
export class ColumnLabels {
  /** For each column, its header cells from top to bottom. */
  private readonly stacks: Label[][];

  constructor(header: readonly Row[], columnCount: number, contentOf: (cell: Cell) => CellContent) {
    this.stacks = Array.from({ length: columnCount }, (_, column) =>
      [...new Set(header.flatMap(({ slots }) => slots[column] ?? []))]
        .map((cell) => ({ ...contentOf(cell), cell }))
        .filter(({ fullText }) => fullText !== ""),
    );
  }

  textsOf(column: number): string[] {
    return this.stacks[column]?.map(({ text, fullText }) => text || fullText) ?? [];
  }

  allTexts(): string[] {
    return this.stacks.flatMap((_, column) => this.textsOf(column));
  }

  /** The heading directly above a column's own header. */
  groupOf(column: number): Cell | undefined {
    return this.stacks[column]?.at(-2)?.cell;
  }

  /** Whether a column's own header cell also spans the column before it. */
  sharesHeader(column: number): boolean {
    const own = this.stacks[column]?.at(-1)?.cell;
    return own !== undefined && own === this.stacks[column - 1]?.at(-1)?.cell;
  }

  /** Whether the columns have different headers of their own, so that the name they share is a heading above those. */
  areUnderHeading(columns: readonly number[]): boolean {
    return new Set(columns.map((column) => this.textsOf(column).at(-1))).size > 1;
  }

  /** Tries a name as a column's own header, then as stacked headers read downwards, then as a heading over columns. */
  readonly find = memoize((name): readonly number[] => {
    const wanted = headerKey(name);
    const isWanted = (labels: Label[]): boolean =>
      (["text", "fullText"] as const).some(
        (form) => headerKey(labels.map((label) => label[form]).join("")) === wanted,
      );
    const readings: ((labels: Label[]) => boolean)[] = [
      (labels) => isWanted(labels.slice(-1)),
      (labels) => STACK_HEIGHTS.some((height) => isWanted(labels.slice(-height))),
      (labels) => labels.some((label) => isWanted([label])),
      (labels) => labels.some(({ text }) => headerKey(text).replace(SAMPLE_SIZE, "") === wanted),
      ...(wanted === "p" ? P_SPELLINGS : []).map(
        (spelling) => (labels: Label[]) => spelling.test(headerKey(labels.at(-1)?.text ?? "")),
      ),
    ];
    for (const matches of readings) {
      const columns = this.stacks.flatMap((labels, column) => (matches(labels) ? column : []));
      if (columns.length > 0) return columns;
    }
    return [];
  });

  /** How closely two columns belong together: by the headings that they share, then by headers that read alike. */
  kinship(a: number, b: number): number {
    const others = this.stacks[b] ?? [];
    return (this.stacks[a] ?? []).reduce((sum, { cell, fullText }) => {
      const isShared = others.some((other) => other.cell === cell);
      return sum + (isShared ? 2 : Number(others.some((other) => other.fullText === fullText)));
    }, 0);
  }
}
