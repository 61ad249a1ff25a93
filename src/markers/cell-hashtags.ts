import type { PageElement } from "../page/element.js";
import { lastAtOrBefore, type Range } from "../page/positions.js";
import { DecodedText } from "../page/text.js";
import { type Findings, remainderOf } from "./findings.js";
import { type Tag, TAG_PATTERN, tagElement } from "./tag.js";

const HASHTAG = new RegExp(`(?<!\\S)${TAG_PATTERN}(?!\\S)`, "g");

/** In place of a start offset: a line break, and something that is neither text nor white space. */
const BREAK = -1;
const OBJECT = -2;

interface OpenCell {
  element: PageElement;
  firstPiece: number;
  firstRemoval: number;
  mayHoldTag: boolean;
}

/** A cell as it reads once its markers are gone, and where each part of that is written. */
interface CellText {
  text: string;
  partStarts: number[];
  parts: DecodedText[];
}

/** A hashtag's range in the cell's text. */
interface Hashtag extends Range {
  tag: Tag;
  part: number;
}

/** Finds `25 #name` and `25 .name` in table cells. */
export class CellHashtags {
  private readonly cells: OpenCell[] = [];
  /** The content of the open cells, as pairs of offsets. Numbers, because most cells are never read. */
  private readonly pieces: number[] = [];
  private size = 0;

  constructor(private readonly findings: Findings) {}

  open(element: PageElement): void {
    const { kind } = element;
    if (kind.isCell) {
      this.add(OBJECT, 0);
      const firstRemoval = this.findings.removals.length;
      this.cells.push({ element, firstPiece: this.size, firstRemoval, mayHoldTag: false });
    } else if (kind.isBlock || kind.name === "br") {
      this.add(BREAK, 0);
    } else if (element.isProtected && !kind.isHidden) {
      this.add(OBJECT, 0);
    }
  }

  close(element: PageElement): void {
    const cell = element.kind.isCell ? this.cells.pop() : undefined;
    if (cell) {
      if (cell.mayHoldTag) this.convert(cell);
      this.size = cell.firstPiece;
    }
    if (element.kind.isBlock) this.add(BREAK, 0);
  }

  text(start: number, end: number, parent: PageElement | undefined, mayHoldTag: boolean): void {
    const cell = this.cells.at(-1);
    if (!cell || !parent || parent.template !== cell.element.template) return;
    if (parent.kind.isHidden || parent.kind.name === "option") return;
    this.add(start, end);
    cell.mayHoldTag ||= mayHoldTag;
  }

  private add(start: number, end: number): void {
    if (this.cells.length === 0) return;
    this.pieces[this.size++] = start;
    this.pieces[this.size++] = end;
  }

  private convert(cell: OpenCell): void {
    const content = this.read(cell);
    const hashtags = this.findHashtags(content);
    if (hashtags.length === 0) return;
    for (const range of withSpacing(hashtags, content)) this.findings.removals.push(range);
    const tags = hashtags.map(({ tag }) => tag);
    this.findings.taggings.push(tagElement(cell.element, "hashtag", tags));
  }

  private read({ firstPiece, firstRemoval }: OpenCell): CellText {
    const { source, removals } = this.findings;
    const markerSigns = removals.slice(firstRemoval).sort((a, b) => a.start - b.start);
    const content: CellText = { text: "", partStarts: [], parts: [] };
    for (let index = firstPiece; index < this.size; index += 2) {
      const piece = { start: this.pieces[index] ?? 0, end: this.pieces[index + 1] ?? 0 };
      if (piece.start < 0) content.text += piece.start === BREAK ? "\n" : "\uFFFC";
      for (const { start, end } of piece.start < 0 ? [] : remainderOf(piece, markerSigns)) {
        const part = new DecodedText(source, start, end);
        content.partStarts.push(content.text.length);
        content.parts.push(part);
        content.text += part.text;
      }
    }
    return content;
  }

  /** Works backwards, because a class counts only where nothing but other tags follows it. */
  private findHashtags({ text, parts, partStarts }: CellText): Hashtag[] {
    const { vocabulary, warn } = this.findings;
    const hashtags: Hashtag[] = [];
    let tailStart = text.trimEnd().length;
    for (const { 0: written, index: start } of [...text.matchAll(HASHTAG)].reverse()) {
      const end = start + written.length;
      const part = lastAtOrBefore(partStarts, start);
      const [decoded, partStart = 0] = [parts[part], partStarts[part]];
      const isAtTail = end === tailStart;
      if (!decoded || end > partStart + decoded.text.length || (written[0] === "." && !isAtTail)) continue;
      const tag = vocabulary.resolve(written);
      if (tag === undefined) {
        const slip = vocabulary.slipOf(written);
        if (slip) warn(slip.code, decoded.offsetOf(start - partStart), slip.describe);
        continue;
      }
      hashtags.push({ start, end, tag, part });
      if (isAtTail) tailStart = skipSpace(text, start, -1, 0);
    }
    return hashtags.reverse();
  }
}

/** The page ranges to remove: each hashtag with the space before it, or after it at the cell's start. */
function withSpacing(hashtags: readonly Hashtag[], { text, parts, partStarts }: CellText): Range[] {
  let headEnd = skipSpace(text, 0, 1, text.length);
  let removedTo = 0;
  return hashtags.flatMap(({ start, end, part }) => {
    const [decoded, partStart = 0] = [parts[part], partStarts[part]];
    if (!decoded) return [];
    const isAtHead = start === headEnd;
    if (isAtHead) headEnd = skipSpace(text, end, 1, text.length);
    const from = isAtHead ? start : skipSpace(text, start, -1, Math.max(partStart, removedTo));
    removedTo = isAtHead ? Math.min(headEnd, partStart + decoded.text.length) : end;
    return { start: decoded.offsetOf(from - partStart), end: decoded.offsetOf(removedTo - partStart) };
  });
}

function skipSpace(text: string, from: number, step: 1 | -1, limit: number): number {
  let index = from;
  while (index !== limit && /\s/.test(text.charAt(step === 1 ? index : index - 1))) index += step;
  return index;
}
