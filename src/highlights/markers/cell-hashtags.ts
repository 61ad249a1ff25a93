import { memoize } from "../../base/lazy.js";
import type { Range } from "../../base/positions.js";
import type { PageElement } from "../../page/element.js";
import { DecodedText, isHtmlSpace } from "../../page/text.js";
import { type Tag, TAG_PATTERN, tagElement } from "../../styling/tags/tag.js";
import { type GrowingMarkers, remainderOf } from "./markers.js";

const HASHTAG = new RegExp(`(?<!\\S)${TAG_PATTERN}(?!\\S)`, "g");
/** One word without markup, a space and a tag. */
const PLAIN_CELL = /[^\s#.&<>{}][^\s#&<>{}]* ([#.][\w-]{1,200})/y;
/** A list of one tag. The lists are shared, since a long table repeats the same few tags. */
const alone = memoize((tag): readonly Tag[] => [tag]);

/** In `pieces`, these stand in for a start offset: a line break, and a thing that is no text, such as code. */
const BREAK = -1;
const OBJECT = -2;

interface OpenCell {
  element: PageElement;
  firstPiece: number;
  firstRemoval: number;
  mayHoldTag: boolean;
}

/** A stretch of a cell's text, and the index at which it starts in the cell's whole text. */
interface Part {
  decoded: DecodedText;
  start: number;
}

/** A range of the cell's text that is written like a hashtag, within one part. */
interface Candidate extends Range {
  part: Part;
}

/** Finds `25 #name` and `25 .name` in table cells. */
export class CellHashtags {
  private readonly cells: OpenCell[] = [];
  /** The content of the open cells, as pairs of offsets. Plain numbers are cheap, and most cells are never read. */
  private readonly pieces: number[] = [];
  private size = 0;

  constructor(private readonly markers: GrowingMarkers) {}

  get isInCell(): boolean {
    return this.cells.length > 0;
  }

  open(element: PageElement): void {
    const { kind } = element;
    if (kind.isCell) {
      this.add(OBJECT, 0);
      const firstRemoval = this.markers.removals.length;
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
      if (cell.mayHoldTag && !this.convertPlain(cell)) this.convert(cell);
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

  /** The usual cell, `25 #name` and nothing else, is settled without decoding it. */
  private convertPlain({ element, firstPiece }: OpenCell): boolean {
    const { source, vocabulary, removals, taggings } = this.markers;
    PLAIN_CELL.lastIndex = element.contentStart;
    const typed = this.size === firstPiece + 2 ? PLAIN_CELL.exec(source)?.[1] : undefined;
    const end = PLAIN_CELL.lastIndex;
    const tag =
      typed !== undefined && end === this.pieces[firstPiece + 1] ? vocabulary.resolve(typed) : undefined;
    if (typed === undefined || tag === undefined) return false;
    removals.push({ start: end - typed.length - 1, end });
    taggings.push(tagElement(element, "hashtag", alone(tag)));
    return true;
  }

  private convert(cell: OpenCell): void {
    const parts: Part[] = [];
    const text = this.read(cell, parts);
    const tags: Tag[] = [];
    const hashtags = this.resolve(findCandidates(text, parts), text, tags);
    if (hashtags.length === 0) return;
    removeWithSpacing(hashtags, text, this.markers.removals);
    this.markers.taggings.push(tagElement(cell.element, "hashtag", tags.toReversed()));
  }

  /** The cell's text without the signs of its markers. The stretches that make it up are added to `parts`. */
  private read({ firstPiece, firstRemoval }: OpenCell, parts: Part[]): string {
    const { source, removals } = this.markers;
    const markerSigns = removals.slice(firstRemoval);
    if (markerSigns.length > 0) markerSigns.sort((a, b) => a.start - b.start);
    let text = "";
    for (let index = firstPiece; index < this.size; index += 2) {
      const piece = { start: this.pieces[index] ?? 0, end: this.pieces[index + 1] ?? 0 };
      if (piece.start < 0) {
        text += piece.start === BREAK ? "\n" : "\uFFFC";
        continue;
      }
      for (const { start, end } of remainderOf(piece, markerSigns)) {
        const decoded = new DecodedText(source, start, end);
        parts.push({ decoded, start: text.length });
        text += decoded.text;
      }
    }
    return text;
  }

  /** Works backwards, because a class counts only where nothing but other tags follows it. */
  private resolve(candidates: Candidate[], text: string, tags: Tag[]): Candidate[] {
    const { vocabulary, warn } = this.markers;
    const hashtags: Candidate[] = [];
    let tailStart = skipSpace(text, text.length, -1, 0);
    for (let candidate = candidates.pop(); candidate; candidate = candidates.pop()) {
      const { start, end, part } = candidate;
      const isAtTail = end === tailStart;
      if (text[start] === "." && !isAtTail) continue;
      const typed = text.slice(start, end);
      const tag = vocabulary.resolve(typed);
      if (tag === undefined) {
        const slip = vocabulary.slipOf(typed);
        if (slip) warn(slip.code, offsetIn(part, start), slip.describe);
        continue;
      }
      tags.push(tag);
      hashtags.push(candidate);
      if (isAtTail) tailStart = skipSpace(text, start, -1, 0);
    }
    return hashtags.reverse();
  }
}

function findCandidates(text: string, parts: readonly Part[]): Candidate[] {
  const candidates: Candidate[] = [];
  let index = 0;
  HASHTAG.lastIndex = 0;
  for (let match = HASHTAG.exec(text); match; match = HASHTAG.exec(text)) {
    while ((parts[index + 1]?.start ?? Infinity) <= match.index) index++;
    const part = parts[index];
    if (part && HASHTAG.lastIndex <= endOf(part)) {
      candidates.push({ start: match.index, end: HASHTAG.lastIndex, part });
    }
  }
  return candidates;
}

/** Removes each hashtag with the space before it, or at the cell's start with the space after it. */
function removeWithSpacing(hashtags: readonly Candidate[], text: string, removals: Range[]): void {
  let headEnd = skipSpace(text, 0, 1, text.length);
  let removedTo = 0;
  for (const { start, end, part } of hashtags) {
    const isAtHead = start === headEnd;
    if (isAtHead) headEnd = skipSpace(text, end, 1, text.length);
    const from = isAtHead ? start : skipSpace(text, start, -1, Math.max(part.start, removedTo));
    removedTo = isAtHead ? Math.min(headEnd, endOf(part)) : end;
    removals.push({ start: offsetIn(part, from), end: offsetIn(part, removedTo) });
  }
}

function endOf(part: Part): number {
  return part.start + part.decoded.text.length;
}

function offsetIn(part: Part, index: number): number {
  return part.decoded.offsetOf(index - part.start);
}

function skipSpace(text: string, from: number, step: 1 | -1, limit: number): number {
  let index = from;
  while (index !== limit && isSpace(text.charCodeAt(step === 1 ? index : index - 1))) index += step;
  return index;
}

/** Counts Unicode spaces too, such as the no-break space. */
function isSpace(code: number): boolean {
  return code < 0x80 ? isHtmlSpace(code) : /\s/.test(String.fromCharCode(code));
}
