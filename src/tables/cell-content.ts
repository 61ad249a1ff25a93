import type { Text } from "domhandler";
import { type Findings, remainderOf } from "../markers/findings.js";
import type { Range } from "../page/positions.js";
import { decodeText } from "../page/text.js";
import { isElement, isText, type TreeElement, walk } from "../page/tree.js";

/** The page's text, and the marker signs that are about to leave it. */
export type MarkedText = Pick<Findings, "source" | "removals">;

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

const FOOTNOTE = /footnote|noteref/i;
const EXPONENT = /^[-+−–]?\d+$/;
const ENDS_IN_TEN = /(?<![\d.,])10\s*$/;

export function readCell(cell: TreeElement, page: MarkedText): CellContent {
  const [only] = cell.children;
  if (!only || (cell.children.length === 1 && isText(only))) {
    const text = only && isText(only) ? tidy(remainingText(only, page)) : "";
    return { text, fullText: text, holdsTable: false, isSplit: false };
  }
  const content = { text: "", fullText: "", holdsTable: false, isSplit: false };
  let raised: { element: TreeElement; text: string; isNote: boolean } | undefined;
  let [isAfterBreak, endsInDigit] = [false, false];
  const addBreak = (): void => {
    isAfterBreak = true;
    add(" ");
  };
  const add = (text: string): void => {
    if (!raised && /\S/.test(text)) {
      content.isSplit ||= isAfterBreak && endsInDigit && /^\s*\d/.test(text);
      [isAfterBreak, endsInDigit] = [false, /\d/.test(text.trimEnd().slice(-1))];
    }
    content.fullText += text;
    if (raised) raised.text += text;
    else content.text += text;
  };
  walk(
    cell,
    (node) => {
      if (isText(node)) add(remainingText(node, page));
      if (!isElement(node) || isUnseen(node)) return false;
      const { kind } = node.written;
      if (kind.name === "table") content.holdsTable = true;
      if (kind.isBlock || kind.name === "br") addBreak();
      const isNote = FOOTNOTE.test(`${node.attribs.class ?? ""} ${node.attribs.role ?? ""}`);
      const isLinked =
        isElement(node.parent) && node.parent.name === "a" && node.parent.children.length === 1;
      if (isNote || isRaised(node)) {
        raised ??= { element: node, text: "", isNote: isNote || isLinked || kind.name === "sub" };
      }
      if (raised && kind.name === "a") raised.isNote = true;
      return kind.name !== "table";
    },
    (element) => {
      if (element.written.kind.isBlock) addBreak();
      if (raised?.element !== element) return;
      const isPower =
        !raised.isNote && EXPONENT.test(raised.text.trim()) && ENDS_IN_TEN.test(content.text.slice(-20));
      if (isPower) content.text = `${content.text.trimEnd()}^${raised.text.trim()}`;
      raised = undefined;
    },
  );
  return { ...content, text: tidy(content.text), fullText: tidy(content.fullText) };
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
