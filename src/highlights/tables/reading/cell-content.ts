import type { AnyNode, Text } from "domhandler";
import { memoize } from "../../../base/lazy.js";
import type { Range } from "../../../base/positions.js";
import { attributeOf, findAttribute, type PageElement } from "../../../page/element.js";
import { footnotePartOf } from "../../../page/footnotes.js";
import { decodeText } from "../../../page/text.js";
import {
  buildTextCell,
  isElement,
  isText,
  parentOf,
  rangeOfNode,
  type TreeElement,
  walk,
} from "../../../page/tree.js";
import { type Markers, remainderOf } from "../../markers/markers.js";
import type { Cell } from "./grid.js";

/** The page's text, and the marker signs that will be removed from it. */
export type MarkedText = Pick<Markers, "source" | "removals">;

/** What a cell says, without its markers and what is struck out, and with single spaces. */
export interface CellContent {
  /** Without footnote marks. A raised exponent is written `^-3`. */
  text: string;
  /** With all raised text, as in `R2` or `1st`. */
  fullText: string;
  /** A cell that holds a table is layout, not data. */
  holdsTable?: boolean;
  /** Where markup or a line break parts two numbers that a space would join: the text up to there. */
  beforeSplit?: string | undefined;
  /** A raised number after one digit, as in 3⁴: an exponent, unless the table has such a footnote. */
  raisedDigits?: string | undefined;
}

const EXPONENT = /^[-+−–]?\d+$/;
const ENDS_IN_TEN = /(?<![\d.,])10\s*$/;
const STRUCK = /^(?:del|s|strike)$/;
const HIDING_CLASS = /(?:^|\s)(?:sr-only|visually-hidden)(?:\s|$)/;

/** Short texts recur in a table, so the cells that have one share its content. */
const LONGEST_SHARED = 40;

function contentOfText(written: string): CellContent {
  const text = tidy(decodeText(written));
  return { text, fullText: text };
}

const sharedContentOf = memoize(contentOfText, 20_000);

/** A cell's nodes, which are made anew for a cell that has none. */
export function nodesOf({ element, scanned }: Cell, { source }: MarkedText): TreeElement {
  return element ?? buildTextCell(scanned, source);
}

export function readCell(cell: Cell, page: MarkedText): CellContent {
  if (isStruck(cell.scanned)) return sharedContentOf("");
  const range = rangeOfOnlyText(cell);
  const parts = range && remainderOf(range, page.removals);
  if (parts && parts.length < 2) {
    const written = parts[0] ? page.source.slice(parts[0].start, parts[0].end) : "";
    return written.length > LONGEST_SHARED ? contentOfText(written) : sharedContentOf(written);
  }
  const reader = new CellReader(page);
  walk(nodesOf(cell, page), reader.enter, reader.leave);
  const { text, fullText, holdsTable, beforeSplit, raisedDigits } = reader;
  return { text: tidy(text), fullText: tidy(fullText), holdsTable, beforeSplit, raisedDigits };
}

function rangeOfOnlyText({ element, scanned }: Cell): Range | undefined {
  if (!element) return scanned.content;
  const [only] = element.children;
  return only && !only.next && isText(only) ? rangeOfNode(only) : undefined;
}

/** Gathers the content of a cell that has markup. */
class CellReader implements CellContent {
  text = "";
  fullText = "";
  holdsTable = false;
  beforeSplit: string | undefined;
  raisedDigits: string | undefined;
  private raised: { element: TreeElement; text: string; isNote: boolean } | undefined;
  private last: "digit" | "gap after digit" | "other" = "other";

  constructor(private readonly page: MarkedText) {}

  readonly enter = (node: AnyNode): boolean => {
    // A marker splits the text just as its span will later, so that a second run reads the same.
    if (isText(node)) for (const part of remainingTexts(node, this.page)) this.add(part);
    if (!isElement(node) || isUnseen(node)) return false;
    if (node.scanned.kind.isBlock || node.name === "br") this.add(" ");
    if (node.name === "small" && this.last === "digit") this.last = "gap after digit";
    if (isNote(node) || isRaised(node)) {
      this.raised ??= { element: node, text: "", isNote: !mayBeExponent(node) };
    }
    if (this.raised && node.name === "a") this.raised.isNote = true;
    this.holdsTable ||= node.name === "table";
    return node.name !== "table";
  };

  readonly leave = (element: TreeElement): void => {
    if (element.scanned.kind.isBlock) this.add(" ");
    if (this.raised?.element !== element) return;
    const exponent = this.raised.text.trim();
    if (!this.raised.isNote && EXPONENT.test(exponent)) {
      if (ENDS_IN_TEN.test(this.text.slice(-20))) this.text = `${this.text.trimEnd()}^${exponent}`;
      else if (this.text.length < 100 && /^\s*[2-9]$/.test(this.text)) this.raisedDigits = exponent;
    }
    this.raised = undefined;
  };

  private add(text: string): void {
    this.fullText += text;
    if (this.raised) {
      this.raised.text += text;
      return;
    }
    // A thin space in an element of its own groups digits.
    if (this.last === "digit" && /^\s/.test(text) && !/^[\u2009\u202F]$/.test(text)) {
      this.last = "gap after digit";
    }
    if (this.last === "gap after digit" && /^\s*\p{Nd}/u.test(text)) this.beforeSplit ??= tidy(this.text);
    this.text += text;
    const shown = text.trimEnd();
    if (shown !== "") {
      this.last = !/\p{Nd}$/u.test(shown.slice(-2)) ? "other" : shown === text ? "digit" : "gap after digit";
    }
  }
}

function isNote(element: TreeElement): boolean {
  return footnotePartOf(element.scanned) !== undefined;
}

/** A raised number that fills a link is a footnote's mark, not an exponent. */
function mayBeExponent(element: TreeElement): boolean {
  const parent = parentOf(element);
  const isLink = parent?.name === "a" && parent.children.length === 1;
  return element.name !== "sub" && !isNote(element) && !isLink;
}

/** Sort keys, text for screen readers, a formula's source, and what is struck out. */
function isUnseen(element: TreeElement): boolean {
  const { name, attribs, scanned } = element;
  const isForOthers =
    scanned.kind.isHidden || name === "annotation" || HIDING_CLASS.test(attribs.class ?? "");
  return isForOthers || isHidden(scanned) || isStruck(scanned);
}

function isStruck(element: PageElement): boolean {
  return STRUCK.test(element.kind.name) || /line-through/i.test(attributeOf(element, "style") ?? "");
}

/** Whether the element's own attributes hide it. Bootstrap's `d-none d-md-block` is only hidden on a phone. */
export function isHidden(element: PageElement): boolean {
  if (element.attributes.length === 0) return false;
  const classes = attributeOf(element, "class") ?? "";
  return (
    findAttribute(element, "hidden") !== undefined ||
    /display\s*:\s*none|visibility\s*:\s*(?:collapse|hidden)/i.test(attributeOf(element, "style") ?? "") ||
    (/(?:^|\s)(?:d-none|hidden)(?:\s|$)/.test(classes) && !/\bd-\w\w-|:/.test(classes))
  );
}

/** Off the baseline, and so not one of a number's digits. */
function isRaised({ name, attribs, parent, prev }: TreeElement): boolean {
  if (isElement(parent) && parent.name === "msup") return isElement(prev);
  return name === "sup" || name === "sub" || /vertical-align\s*:\s*super/i.test(attribs.style ?? "");
}

/** Where the cell's text is written, less its markers. */
export function textRanges(cell: TreeElement, { removals }: MarkedText): Range[] {
  const ranges: Range[] = [];
  walk(cell, (node) => {
    if (isText(node)) ranges.push(...remainderOf(rangeOfNode(node), removals));
    return isElement(node) && !node.scanned.isProtected && node.name !== "table" && !isUnseen(node);
  });
  return ranges;
}

function remainingTexts(node: Text, { source, removals }: MarkedText): string[] {
  return remainderOf(rangeOfNode(node), removals).map(({ start, end }) =>
    decodeText(source.slice(start, end)),
  );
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
