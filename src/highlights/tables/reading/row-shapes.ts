import { groupBy } from "../../../base/collections.js";
import { memoize } from "../../../base/lazy.js";
import { attributeOf } from "../../../page/element.js";
import { isElement, walk } from "../../../page/tree.js";
import { parseDate } from "./dates.js";
import type { Cell, Row } from "./grid.js";
import { spellsP } from "./header-names.js";
import { isMissing, parseNumeral } from "./numbers.js";
import { foldTypography } from "./typography.js";
import { formOf, isWords } from "./values.js";

export type TextOf = (cell: Cell) => string;

const YEAR = /^(?:19|20)\d\d$/;
/** Years and quantiles. */
const NUMERIC_LABEL = /^(?:(?:19|20)\d\d|[\d.]+%)$/;

export const headerKey = memoize((text) =>
  foldTypography(text).replace(/\s/g, "").normalize("NFKC").toLowerCase(),
);
export const isMerged = (cell: Cell): boolean => cell.end - cell.start > 1 || cell.rowCount > 1;
export const isHeaderCell = (cell: Cell | undefined): boolean => cell?.scanned.kind.name === "th";

/** What a row looks like. In a table of one column, no row looks like a title or a spacer. */
export class RowShapes {
  constructor(
    private readonly isWide: boolean,
    private readonly textOf: TextOf,
    private readonly wanted: ReadonlySet<string>,
  ) {}

  isSpacer({ own }: Row): boolean {
    return this.isWide && own.every((cell) => this.textOf(cell) === "");
  }

  /** One cell across the table: a title, or the name of a group. */
  isBanner({ own: [cell], slots }: Row): boolean {
    const spansColumns = cell !== undefined && cell.end - cell.start > 1;
    return this.isWide && spansColumns && slots.every((slot) => slot === cell);
  }

  isTitle(row: Row): boolean {
    const filled = this.filled(row);
    return this.isWide && filled.length === 1 && filled[0]?.column === 0;
  }

  isFull(row: Row): boolean {
    return this.filledPlain(row).length >= (this.isWide ? 2 : 1);
  }

  /** All `th`, but for an empty corner. */
  isHeaderCells(row: Row | undefined): boolean {
    return row !== undefined && isHeaderCell(row.own.at(-1)) && this.filled(row).every(isHeaderCell);
  }

  /** Whether a row of `td` reads as the labels of the row below it. */
  isLabels(row: Row | undefined, below: Row | undefined): boolean {
    const cells = this.filledPlain(row);
    const texts = cells.map(this.textOf);
    if (cells.length === 0) return false;
    if (this.hasWanted(row) || cells.every(isBold)) return true;
    if (texts.some((text) => isBareNumber(text) && !NUMERIC_LABEL.test(text))) return false;
    // A table of words alone shows no header, and is taken to have one only if a rule expects it.
    if (texts.every(isWord) && (this.wanted.size > 0 || cells.some(isMerged))) return true;
    const years = texts.filter((text) => YEAR.test(text));
    return (
      this.hasWordAboveData(row, below) ||
      (years.length > 0 && !below?.own.some((cell) => YEAR.test(this.textOf(cell))))
    );
  }

  hasYears(row: Row): boolean {
    return this.texts(row).filter((text) => YEAR.test(text)).length > 1;
  }

  /** Such as `Study: | ABC`. */
  startsWithKey(row: Row): boolean {
    return this.texts(row)[0]?.endsWith(":") === true;
  }

  /** sjPlot's `Predictors | Estimates`. */
  namesTerms(row: Row): boolean {
    return /^predictors$/i.test(this.texts(row)[0] ?? "") && this.hasNoData(row);
  }

  hasWanted(row: Row | undefined): boolean {
    const keys = this.filledPlain(row).map((cell) => headerKey(this.textOf(cell)));
    return keys.some((key) => this.wanted.has(key) || (this.wanted.has("p") && spellsP(key)));
  }

  hasWordAboveData(row: Row | undefined, below: Row | undefined): boolean {
    return this.filledPlain(row).some((cell) => {
      const under = below?.slots[cell.column];
      if (!under || !isWord(this.textOf(cell))) return false;
      const text = this.textOf(under);
      return text !== "" && (!isWord(text) || (isWords(formOf(this.textOf(cell))) && !isWords(formOf(text))));
    });
  }

  /** The row has no numbers, apart from those that may label columns. */
  hasNoData(row: Row | undefined): boolean {
    return this.texts(row).every((text) => !isBareNumber(text) || NUMERIC_LABEL.test(text));
  }

  /** `(1) (2) (3)`, after a label or an empty corner. */
  isModelNumbers(row: Row | undefined): boolean {
    const texts = this.filled(row)
      .filter(({ column }) => column > 0)
      .map(this.textOf);
    // After a label other than `Model` or the like, such numbers are small losses in an account.
    const label = this.hasLabel(row) ? this.texts(row)[0] : undefined;
    const isEnough = texts.length > 0 && (label === undefined || /^(?:mod|var|spec)|:$/i.test(label));
    return isEnough && texts.every((text, index) => text === `(${index + 1})`);
  }

  /** Words over the columns, with nothing in the corner. */
  isBesideCorner(row: Row | undefined): boolean {
    return row !== undefined && !this.hasLabel(row) && this.texts(row).every(isWord);
  }

  hasLabel(row: Row | undefined): boolean {
    return this.filled(row)[0]?.column === 0;
  }

  /** Each wide cell of `above` has different words under it. */
  divides(row: Row, above: Row): boolean {
    const wide = this.filled(above).filter(({ start, end }) => end - start > 1);
    const parts = groupBy(row.own, ({ column }) => above.slots[column]);
    const isDivided = (heading: Cell): boolean => {
      const texts = (parts.get(heading) ?? []).map(this.textOf);
      return texts.length > 1 && texts.every(isWord) && new Set(texts).size === texts.length;
    };
    return wide.length > 0 && wide.every(isDivided);
  }

  namesColumns(row: Row): boolean {
    const filled = this.filled(row);
    return filled.length > 0 && !this.isTitle(row) && !isLettering(filled, this.textOf);
  }

  filled(row: Row | undefined): Cell[] {
    return row?.own.filter((cell) => this.textOf(cell) !== "") ?? [];
  }

  private filledPlain(row: Row | undefined): Cell[] {
    return this.filled(row).filter((cell) => !isHeaderCell(cell));
  }

  private texts(row: Row | undefined): string[] {
    return this.filled(row).map(this.textOf);
  }
}

function isBareNumber(text: string): boolean {
  const numeral = parseNumeral(text);
  return numeral !== undefined && !numeral.couldBeLabel;
}

/** `N = 20`, `5 mg` and `Jan 2024` count as words too, since they are headers as often as they are data. */
function isWord(text: string): boolean {
  return !isMissing(text) && !isBareNumber(text) && !parseDate(text)?.isIso;
}

function isBold({ element }: Cell): boolean {
  if (!element) return false;
  let isFound = false;
  walk(element, (node) => {
    isFound ||= isElement(node) && (node.name === "b" || node.name === "strong");
    return isElement(node) && node.name !== "table";
  });
  return isFound;
}

/** Google Sheets exports its column letters as the `thead`, above the sheet's own header. */
function isLettering(filled: readonly Cell[], textOf: TextOf): boolean {
  return filled.every(
    (cell) => /C\d+$/.test(attributeOf(cell.scanned, "id") ?? "") && /^[A-Z]{1,3}$/.test(textOf(cell)),
  );
}
