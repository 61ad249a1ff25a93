import type { DecimalMark } from "../../options/options.js";
import { type Edit, replacement } from "../../page/edits.js";
import { setAttributes } from "../../page/start-tag.js";
import { DecodedText } from "../../page/text.js";
import { type MarkedText, textRanges } from "../reading/cell-content.js";
import type { Cell } from "../reading/grid.js";
import { type Numeral, splitDigits } from "../reading/numbers.js";
import { DECIMAL_ATTRIBUTE, type Table } from "../reading/table.js";

/** A double holds no more decimal digits than this. */
const PRECISION = 15;

/** R 4's `round()` for a positive number: the nearer neighbour as doubles measure it, and the even one in a tie. */
export function roundAsR(value: number, digits: number): number {
  const scale = 10 ** digits;
  const below = Math.floor(value * scale);
  const [down, up] = [below / scale, Math.ceil(value * scale) / scale];
  return value - down < up - value || (value - down === up - value && below % 2 === 0) ? down : up;
}

/** Rounds a table's numbers. Only digits change: signs, units, grouping and markup stay. */
export function roundTable(table: Table, digits: number, page: MarkedText): Edit[] {
  const edits: Edit[] = [];
  for (let column = 0; column < table.columnCount; column++) {
    const { mark, isDefault } = table.markOf(column);
    let needsRecord = !isDefault;
    for (const cell of table.cellsOf(column)) {
      const isOwn = cell.column === column && cell.element.name === "td";
      const edit = isOwn ? roundCell(table, cell, digits, mark, page) : undefined;
      if (!edit) continue;
      edits.push(edit);
      if (needsRecord) {
        edits.push(...setAttributes(page.source, cell.element.written, { [DECIMAL_ATTRIBUTE]: mark }));
      }
      needsRecord = false;
    }
  }
  return edits;
}

function roundCell(
  table: Table,
  cell: Cell,
  digits: number,
  mark: DecimalMark,
  page: MarkedText,
): Edit | undefined {
  const numeral = table.numeralOf(cell);
  const rounded = numeral && roundDigits(numeral, digits, mark);
  if (!numeral || rounded === undefined) return undefined;
  // A negative number that rounds to zero loses its sign, as in R.
  const sign = /[1-9]/.test(rounded) ? "" : "[-−–]?";
  const written = new RegExp(
    sign + numeral.digits.replaceAll(".", "\\.").replaceAll(" ", "\\s").replaceAll("'", "['’]"),
  );
  for (const { start, end } of textRanges(cell.element, page)) {
    const part = new DecodedText(page.source, start, end);
    const match = written.exec(part.text);
    if (!match) continue;
    table.rewrite(cell, (text) => text.replace(written, rounded));
    const space = /[\s'’]/.exec(match[0]);
    const spelling =
      space &&
      page.source.slice(
        part.offsetOf(match.index + space.index),
        part.offsetOf(match.index + space.index + 1),
      );
    const text = spelling === null ? rounded : rounded.replace(/[ ']/g, () => spelling);
    return replacement(
      { start: part.offsetOf(match.index), end: part.offsetOf(match.index + match[0].length) },
      text,
    );
  }
  return undefined;
}

/** `undefined` where there is nothing to round. A bound or a power of ten would lose its meaning. */
function roundDigits(numeral: Numeral, digits: number, mark: DecimalMark): string | undefined {
  const parts =
    numeral.bound === undefined && numeral.exponent === undefined
      ? splitDigits(numeral.digits, mark)
      : undefined;
  const [whole = "", fraction = ""] = [parts?.whole, parts?.fraction].map((part) => part?.replace(/\D/g, ""));
  if (!parts || fraction.length <= digits || whole.replace(/^0+/, "").length + digits > PRECISION) {
    return undefined;
  }
  const [newWhole = "", newFraction = ""] = roundAsR(Number(`0${whole}.${fraction}`), digits)
    .toFixed(digits)
    .split(".");
  const kept = newFraction.replace(/0+$/, "");
  // `.05` stays without its leading zero.
  const before = whole === "" && newWhole === "0" && kept !== "" ? "" : regroup(newWhole, parts.whole);
  return kept === "" ? before : before + (mark === "point" ? "." : ",") + kept;
}

/** Writes digits with the separators of the number they replace. A carry can add one digit in front. */
function regroup(digits: string, model: string): string {
  const [separator] = /\D/.exec(model) ?? [];
  if (separator === undefined) return digits;
  const carried = digits.length - model.replace(/\D/g, "").length;
  let next = carried;
  const startsFullGroup = carried > 0 && model.indexOf(separator) === 3;
  return (
    digits.slice(0, carried) +
    (startsFullGroup ? separator : "") +
    model.replace(/\d/g, () => digits.charAt(next++))
  );
}
