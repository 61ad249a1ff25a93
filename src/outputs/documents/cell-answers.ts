import { lastAtOrBefore } from "../../base/positions.js";
import { writeRawCell } from "../../bridge/raw-tables/raw-table-html.js";
import type { RawCell } from "../../bridge/raw-tables/raw-table.js";
import { isDeletion } from "../../page/element.js";
import { DecodedText } from "../../page/text.js";
import { isElement, isText, lineage, rangeOfNode, type TreeElement, walk } from "../../page/tree.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import type { CellAnswer, Stretch } from "./table-adapter.js";

/** A cell's element in the core's answer, and the way back to what the core was given. */
export interface AnsweredCell {
  element: TreeElement;
  html: string;
  /** The content that the core got: that of `writeRawCell`, with any placeholder filled. */
  given: string;
  /** From an offset in `html` to one in `given`. */
  offsetInGiven: (offset: number) => number;
  lookOf: (elements: readonly TreeElement[]) => Appearance | undefined;
  /** Gains each `del` that the cell can hold. */
  shownDeletions: Set<TreeElement>;
}

interface Unit {
  text: string;
  look?: Appearance | undefined;
  /** The deletions on either side. */
  removed?: { side: 0 | 1; text: string; look: Appearance | undefined }[];
}

/** Without `answered`, an edition has removed the cell. */
export function answerCell(
  cell: RawCell,
  look?: Appearance,
  answered?: AnsweredCell,
): CellAnswer | undefined {
  const units = answered ? unitsOf(cell, answered) : [];
  let next = 0;
  const stretches = new Map(
    cell.pieces.map((piece) => {
      const list: Stretch[] = [];
      for (let at = 0; at < piece.text.length; at++) {
        const { text = "", look: own, removed = [] } = units[next++] ?? {};
        const addRemoved = (wanted: number): void => {
          for (const { side, ...words } of removed.filter(({ side }) => side === wanted)) {
            list.push({ ...words, start: at + side, end: at + side, isChanged: true, isRemoved: true });
          }
        };
        addRemoved(0);
        const isChanged = text !== piece.text[at];
        const last = list.at(-1);
        const continues =
          last?.isChanged === isChanged && !last.isRemoved && (text === "" || last.look === own);
        if (continues) Object.assign(last, { end: at + 1, text: last.text + text });
        else list.push({ start: at, end: at + 1, text, isChanged, look: own });
        addRemoved(1);
      }
      return [piece, list];
    }),
  );
  const isTouched = [...stretches.values()].flat().some((stretch) => stretch.isChanged || stretch.look);
  return look || isTouched || !answered ? { look, isDropped: !answered, stretches } : undefined;
}

/** What has become of each UTF-16 unit of the cell. New text counts for the first unit that it replaces. */
function unitsOf(
  cell: RawCell,
  { element, html, given, offsetInGiven, lookOf, shownDeletions }: AnsweredCell,
): Unit[] {
  const written = writeRawCell(cell);
  const offsetInWritten = offsetsAcross(given, written.html);
  const units = written.places.map((): Unit => ({ text: "" }));
  const looks = new Map<TreeElement | undefined, Appearance | undefined>();
  const canHoldText = cell.pieces.flatMap(({ text, isSealed }) =>
    text.split("").map((unit) => !cell.isWhole && !isSealed && unit !== "\n"),
  );
  walk(element, (node) => {
    if (!isText(node)) return isElement(node);
    const line = lineage(node.parent);
    const around = line.slice(0, line.indexOf(element));
    const passage = around.find((above) => lookOf([above]));
    if (!looks.has(passage)) looks.set(passage, lookOf(around));
    const { start, end } = rangeOfNode(node);
    if (isElement(node.parent) && isDeletion(node.parent.scanned)) {
      const offset = offsetInWritten(offsetInGiven(start));
      const at = Math.max(0, lastAtOrBefore(written.places, offset));
      const [unit, side] = [units[at], offset > (written.places[at] ?? 0) ? 1 : 0] as const;
      if (!unit || !canHoldText[at]) return false;
      (unit.removed ??= []).push({ side, text: node.data, look: looks.get(passage) });
      shownDeletions.add(node.parent);
      return false;
    }
    const decoded = new DecodedText(html, start, end);
    for (const [at, text] of decoded.text.split("").entries()) {
      const offset = offsetInWritten(offsetInGiven(decoded.offsetOf(at)));
      const unit = units[Math.max(0, lastAtOrBefore(written.places, offset))];
      if (unit) Object.assign(unit, { text: unit.text + text, look: looks.get(passage) });
    }
    return false;
  });
  return realigned(units, cell.pieces.map(({ text }) => text).join(""));
}

/** A rounded number starts as it did. Those units stay where they were, so that `1{,}234.567` keeps its markup. */
function realigned(units: Unit[], original: string): Unit[] {
  for (const [at, unit] of units.entries()) {
    const next = units[at + 1];
    if (unit.text.length < 2 || unit.text[0] !== original[at] || next?.text !== "") continue;
    Object.assign(next, { text: unit.text.slice(1), look: unit.look });
    unit.text = unit.text.charAt(0);
  }
  return units;
}

/** For two texts that differ in one stretch, all of which maps to its start. */
function offsetsAcross(from: string, to: string): (offset: number) => number {
  const shortest = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shortest && from[head] === to[head]) head++;
  while (head + tail < shortest && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  return (offset) =>
    offset >= from.length - tail ? offset + to.length - from.length : Math.min(offset, head);
}
