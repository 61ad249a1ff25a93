import type { AnyNode, Text } from "domhandler";
import { type Markers, remainderOf } from "../../markers/markers.js";
import { footnotePartOf } from "../../page/footnotes.js";
import type { Range } from "../../page/positions.js";
import { decodeText } from "../../page/text.js";
import { isElement, isText, type TreeElement, walk } from "../../page/tree.js";

/** The page's text, and the marker signs that are about to leave it. */
export type MarkedText = Pick<Markers, "source" | "removals">;

/** What a cell says, without its markers and with single spaces. */
export interface CellContent {
  /** Without footnote marks. A raised exponent after 10 is written `^-3`. */
  text: string;
  /** With all that is raised, as in `R2` or `1st`. */
  fullText: string;
  /** A cell that holds a table is layout, not data. */
  holdsTable: boolean;
  /** A line break stands between digits, where a space would group them into one number. */
  isSplit: boolean;
}

const EXPONENT = /^[-+−–]?\d+$/;
const ENDS_IN_TEN = /(?<![\d.,])10\s*$/;

export function readCell(cell: TreeElement, page: MarkedText): CellContent {
  const [only] = cell.children;
  if (!only || (cell.children.length === 1 && isText(only))) {
    const text = only && isText(only) ? tidy(remainingText(only, page)) : "";
    return { text, fullText: text, holdsTable: false, isSplit: false };
  }
  const reader = new CellReader(page);
  walk(cell, reader.enter, reader.leave);
  const { text, fullText, holdsTable, isSplit } = reader;
  return { text: tidy(text), fullText: tidy(fullText), holdsTable, isSplit };
}

/** Gathers the content of a cell that has markup. */
class CellReader implements CellContent {
  text = "";
  fullText = "";
  holdsTable = false;
  isSplit = false;
  private raised: { element: TreeElement; text: string; isNote: boolean } | undefined;
  private last: "digit" | "break after digit" | "other" = "other";

  constructor(private readonly page: MarkedText) {}

  readonly enter = (node: AnyNode): boolean => {
    if (isText(node)) this.add(remainingText(node, this.page));
    if (!isElement(node) || isUnseen(node)) return false;
    if (node.written.kind.isBlock || node.name === "br") this.addBreak();
    if (isNote(node) || isRaised(node)) {
      this.raised ??= { element: node, text: "", isNote: !mayBeExponent(node) };
    }
    if (this.raised && node.name === "a") this.raised.isNote = true;
    this.holdsTable ||= node.name === "table";
    return node.name !== "table";
  };

  readonly leave = (element: TreeElement): void => {
    if (element.written.kind.isBlock) this.addBreak();
    if (this.raised?.element !== element) return;
    const exponent = this.raised.text.trim();
    const isPower = !this.raised.isNote && EXPONENT.test(exponent) && ENDS_IN_TEN.test(this.text.slice(-20));
    if (isPower) this.text = `${this.text.trimEnd()}^${exponent}`;
    this.raised = undefined;
  };

  private add(text: string): void {
    this.fullText += text;
    if (this.raised) {
      this.raised.text += text;
      return;
    }
    this.text += text;
    if (!/\S/.test(text)) return;
    this.isSplit ||= this.last === "break after digit" && /^\s*\d/.test(text);
    this.last = /\d/.test(text.trimEnd().slice(-1)) ? "digit" : "other";
  }

  private addBreak(): void {
    if (this.last === "digit") this.last = "break after digit";
    this.add(" ");
  }
}

function isNote(element: TreeElement): boolean {
  return footnotePartOf(element) !== undefined;
}

/** A raised number that is a link, or all of one, is a footnote's mark. */
function mayBeExponent(element: TreeElement): boolean {
  const { parent, name } = element;
  const isLink = isElement(parent) && parent.name === "a" && parent.children.length === 1;
  return name !== "sub" && !isNote(element) && !isLink;
}

/** Sort keys, text for screen readers, and a formula's source. */
function isUnseen({ name, attribs, written }: TreeElement): boolean {
  const isStyledAway =
    /display\s*:\s*none/i.test(attribs.style ?? "") ||
    /\b(?:sr-only|visually-hidden)\b/.test(attribs.class ?? "");
  return written.kind.isHidden || name === "annotation" || "hidden" in attribs || isStyledAway;
}

/** Off the baseline, and so not one of a number's digits. */
function isRaised({ name, attribs }: TreeElement): boolean {
  return name === "sup" || name === "sub" || /vertical-align\s*:\s*super/i.test(attribs.style ?? "");
}

/** Where the cell's text is written, less its markers. */
export function textRanges(cell: TreeElement, { removals }: MarkedText): Range[] {
  const ranges: Range[] = [];
  walk(cell, (node) => {
    if (isText(node)) ranges.push(...remainderOf(rangeOf(node), removals));
    return isElement(node) && !node.written.isProtected && node.name !== "table" && !isUnseen(node);
  });
  return ranges;
}

function rangeOf({ startIndex, endIndex }: Text): Range {
  return { start: startIndex ?? 0, end: (endIndex ?? -1) + 1 };
}

function remainingText(node: Text, { source, removals }: MarkedText): string {
  const parts = remainderOf(rangeOf(node), removals);
  return parts.map(({ start, end }) => decodeText(source.slice(start, end))).join("");
}

function tidy(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  // Invisible formatting, such as direction marks and soft hyphens, is not part of a value.
  return text
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize();
}
