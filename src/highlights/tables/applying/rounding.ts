import type { DecimalMark } from "../../../base/options/options.js";
import { type Edit, replacement } from "../../../page/edits.js";
import { setAttributes } from "../../../page/start-tag.js";
import { DecodedText } from "../../../page/text.js";
import { ROUNDED_ATTRIBUTE } from "../../../styling/tags/tag.js";
import { type MarkedText, textRanges } from "../reading/cell-content.js";
import { DECIMAL_ATTRIBUTE } from "../reading/clues.js";
import { splitDigits } from "../reading/decimal-marks.js";
import { withAsciiDigits, zeroOf } from "../reading/digits.js";
import type { Cell } from "../reading/grid.js";
import type { Numeral } from "../reading/numbers.js";
import type { Table } from "../reading/table.js";
import { isQuantity } from "../reading/values.js";

/** A double holds no more decimal digits than this. */
const PRECISION = 15;

/**
 * R 4's `round()` for a positive number: the nearer neighbour as doubles measure it, and the even one in a tie.
 * See "Rounding to Decimal Digits in Binary" at https://cran.r-project.org/package=round
 */
export function roundAsR(value: number, digits: number): number {
  const scale = 10 ** digits;
  const below = Math.floor(value * scale);
  const [down, up] = [below / scale, Math.ceil(value * scale) / scale];
  return value - down < up - value || (value - down === up - value && below % 2 === 0) ? down : up;
}

/** Rounds a table's numbers, and gives the edits of each cell. Signs, units, grouping and markup stay. */
export function roundTable(table: Table, digits: number, page: MarkedText, keepsExact: boolean): Edit[][] {
  const edits: Edit[][] = [];
  // The usual decimal mark is settled before any cell is rounded, since rounding may take a clue to it away.
  const isUsual = { point: table.clues.isUsualMark("point"), comma: table.clues.isUsualMark("comma") };
  for (let column = 0; column < table.columnCount; column++) {
    const mark = table.clues.markOf(column);
    let needsRecord = !isUsual[mark];
    for (const cell of table.cellsOf(column)) {
      const isOwn = cell.column === column && cell.scanned.kind.name === "td";
      const edit = isOwn ? roundCell(table, cell, digits, mark, page) : undefined;
      if (!edit) continue;
      const record = {
        ...(needsRecord && { [DECIMAL_ATTRIBUTE]: mark }),
        ...(keepsExact && { [ROUNDED_ATTRIBUTE]: `${page.source.slice(edit.start, edit.end)}|${edit.text}` }),
      };
      edits.push([edit, ...setAttributes(page.source, cell.scanned, record)]);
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
  const { numeral } = table.formOf(cell);
  const rounded = numeral && roundDigits(numeral, digits, numeral.mark ?? mark);
  // A version such as `1.234b` has no value, and stays.
  if (!numeral || rounded === undefined || (numeral.couldBeLabel && !isQuantity(table.valueOf(cell)))) {
    return undefined;
  }
  // A negative number that rounds to zero loses its sign, as in R.
  const sign = /[1-9]/.test(rounded) ? "" : "[-−–]?";
  const pattern = new RegExp(
    sign +
      numeral.digits
        .replaceAll(".", numeral.mark ? "·" : "\\.")
        .replaceAll(" ", "\\s")
        .replaceAll("'", "['’]"),
  );
  for (const { start, end } of textRanges(table.nodesOf(cell), page)) {
    const part = new DecodedText(page.source, start, end);
    const ascii = withAsciiDigits(part.text);
    const match = ascii.length === part.text.length ? pattern.exec(ascii) : null;
    if (!match) continue;
    const spell = (index: number): string =>
      page.source.slice(part.offsetOf(match.index + index), part.offsetOf(match.index + index + 1));
    const printed = numeral.mark ? rounded.replace(".", "·") : rounded;
    table.rewrite(cell, (text) => withAsciiDigits(text).replace(pattern, printed));
    return replacement(
      { start: part.offsetOf(match.index), end: part.offsetOf(match.index + match[0].length) },
      speltLike(printed, match[0], part.text.slice(match.index), spell),
    );
  }
  return undefined;
}

/** Writes digits in the script of the old ones, and each separator as the page spelt it, such as `&nbsp;`. */
function speltLike(printed: string, old: string, oldText: string, spell: (index: number) => string): string {
  const zero = zeroOf(oldText.charAt(old.search(/\d/)));
  return printed.replace(/./g, (character) => {
    if (/\d/.test(character)) return String.fromCodePoint(zero + Number(character));
    const index = /[ ']/.test(character) ? old.search(/[\s'’]/) : old.indexOf(character);
    return index < 0 ? character : spell(index);
  });
}

/** `undefined` where there is nothing to round, and for `<0.001` or `1.25e3`, which would lose their meaning. */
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
