import { lazy } from "../../../base/lazy.js";
import type { DecimalMark } from "../../../base/options/options.js";
import { attributeOf, closest, type PageElement } from "../../../page/element.js";
import type { TreeElement } from "../../../page/tree.js";
import type { CellSource } from "./cell-source.js";
import type { DayOrder } from "./dates.js";
import { evidentMark, markOfLanguage } from "./decimal-marks.js";

/** Left on a rounded cell whose column could otherwise be read with the other mark on a later run. */
export const DECIMAL_ATTRIBUTE = "data-hh-decimal";

interface Clues {
  /** How many cells leave no doubt of each mark. */
  marks: Record<DecimalMark, number>;
  recordedMark: DecimalMark | undefined;
  orders: Set<DayOrder>;
}

/** Settles the decimal mark, and the order of day and month: by a column's own cells, else by the other columns. */
export class TableClues {
  private readonly byColumn: (Clues | undefined)[] = [];

  constructor(
    private readonly element: TreeElement,
    private readonly table: CellSource,
    private readonly decimal: DecimalMark | undefined,
  ) {}

  readonly language = lazy(() => {
    const languageOf = (element: PageElement): string | undefined =>
      attributeOf(element, "lang") ?? attributeOf(element, "xml:lang");
    const speaker = closest(this.element.scanned, (element) => Boolean(languageOf(element)));
    return speaker && languageOf(speaker);
  });

  markOf(column: number): DecimalMark {
    return this.decimal ?? shownMark(this.cluesOf(column)) ?? this.tableMark();
  }

  /** Whether the page's language gives this mark and no column shows the other. Such a mark need not be recorded. */
  isUsualMark(mark: DecimalMark): boolean {
    const other = mark === "point" ? "comma" : "point";
    return (
      mark === markOfLanguage(this.language()) &&
      this.all().every((clues) => clues.marks[other] === 0 && clues.recordedMark !== other)
    );
  }

  dayOrderOf(column: number): DayOrder | undefined {
    const { orders } = this.cluesOf(column);
    const shown = orders.size > 0 ? orders : this.tableOrders();
    return shown.size === 1 ? [...shown][0] : undefined;
  }

  private readonly all = lazy(() =>
    Array.from({ length: this.table.columnCount }, (_, column) => this.cluesOf(column)),
  );

  private readonly tableOrders = lazy(() => new Set(this.all().flatMap(({ orders }) => [...orders])));

  private readonly tableMark = lazy(() => {
    // In a column `df`, `1,28` is two degrees of freedom, not a decimal.
    const shown = this.all().map((clues, column) =>
      /^d\.? ?f\b/i.test(this.table.labels.textsOf(column).at(-1) ?? "") ? undefined : shownMark(clues),
    );
    const count = (mark: DecimalMark): number => shown.filter((each) => each === mark).length;
    return commoner({ point: count("point"), comma: count("comma") }) ?? markOfLanguage(this.language());
  });

  private cluesOf(column: number): Clues {
    return (this.byColumn[column] ??= this.gather(column));
  }

  private gather(column: number): Clues {
    const clues: Clues = { marks: { point: 0, comma: 0 }, recordedMark: undefined, orders: new Set() };
    for (const cell of this.table.cellsOf(column)) {
      const { numeral, date } = this.table.formOf(cell);
      const evident =
        numeral && (numeral.mark ?? evidentMark(numeral.digits) ?? evidentMark(numeral.spread ?? ""));
      if (evident) clues.marks[evident]++;
      if (date && !(date.dayFirst && date.monthFirst)) {
        clues.orders.add(date.dayFirst ? "dayFirst" : "monthFirst");
      }
      const recorded = attributeOf(cell.scanned, DECIMAL_ATTRIBUTE);
      if (recorded === "point" || recorded === "comma") clues.recordedMark = recorded;
    }
    return clues;
  }
}

function shownMark({ recordedMark, marks }: Clues): DecimalMark | undefined {
  return recordedMark ?? commoner(marks);
}

function commoner({ point, comma }: Record<DecimalMark, number>): DecimalMark | undefined {
  return point === comma ? undefined : point > comma ? "point" : "comma";
}
