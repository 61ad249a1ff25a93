import { decodeText } from "../../page/text.js";
import { effectOfBareTag } from "../../styling/tags/built-in.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";

const SIGN_REFERENCE = /&(?:num|period|#0*(?:35|46)|#[xX]0*2[3eE])/y;
/** What can stand before a class's dot, however the `{`, `<` or white space is written. */
const BEFORE_CLASS = /[\s{<>;]/;

/** Finds the `#` and `.` that could start a tag, so that text without one is never sliced or decoded. */
export class TagSigns {
  private nextHash = -1;
  private nextDot = -1;
  private nextReference = -1;
  private next = -1;

  constructor(private readonly source: string) {}

  /** Offsets must be asked for in order. Three `indexOf` searches are many times quicker than one pattern. */
  nextFrom(start: number): number {
    if (this.next < start) {
      if (this.nextHash < start) this.nextHash = findSign(this.source, "#", start, isHashSign);
      if (this.nextDot < start) this.nextDot = findSign(this.source, ".", start, isClassSign);
      if (this.nextReference < start) this.nextReference = findSign(this.source, "&", start, isSignReference);
      this.next = Math.min(this.nextHash, this.nextDot, this.nextReference);
    }
    return this.next;
  }
}

function findSign(
  source: string,
  character: string,
  start: number,
  isSign: (source: string, index: number) => boolean,
): number {
  let index = source.indexOf(character, start);
  while (index >= 0 && !isSign(source, index)) index = source.indexOf(character, index + 1);
  return index < 0 ? source.length : index;
}

function isHashSign(source: string, index: number): boolean {
  return source[index - 1] !== "&";
}

function isClassSign(source: string, index: number): boolean {
  const before = source.charAt(index - 1);
  return (before < "0" || before > "9") && BEFORE_CLASS.test(before);
}

function isSignReference(source: string, index: number): boolean {
  SIGN_REFERENCE.lastIndex = index;
  return SIGN_REFERENCE.test(source);
}

const OPENER = String.raw`[{<]|&(?:lt|lbrace|lcub|#0*(?:60|123)|#x0*(?:3c|7b));?`;
/** A `#` or `.` after an opener, or where it may start a word of a cell. */
const TAG_START = new RegExp(String.raw`[#.](?=[^\s<.])(?<=(${OPENER})[#.]|(?:[\s>;]|&#?\w+)[#.])`, "gi");
/** Ends in a word that is not the name of a reference, such as `&nbsp`. */
const IN_WORD = /[^&#\w]\w+$/;
const WHOLE_TAG = new RegExp(`^${TAG_PATTERN}`);
const WRITTEN_WORD = /[^ \t\n\f\r<]{1,4000}/y;

/** False only if there is no marker or hashtag from `start` on, not even a mistyped one. */
export function mayHoldTags(source: string, start: number, vocabulary: Vocabulary): boolean {
  TAG_START.lastIndex = start;
  for (let match = TAG_START.exec(source); match; match = TAG_START.exec(source)) {
    // A character reference may continue the name.
    WRITTEN_WORD.lastIndex = match.index;
    const written = WRITTEN_WORD.exec(source)?.[0] ?? "";
    const typed = WHOLE_TAG.exec(written.includes("&") ? decodeText(written) : written)?.[0];
    if (typed === undefined) continue;
    if (match[1] !== undefined) return true;
    // A cell's end may cut a value short, so any value counts where a tag can have one.
    const [name = typed, value] = typed.split(":");
    const takesValue = (): boolean =>
      effectOfBareTag(name.toLowerCase()) !== undefined ||
      [...vocabulary.defined].some((tag) => tag.includes(":"));
    if (
      (vocabulary.resolve(typed) ?? vocabulary.slipOf(typed)) !== undefined ||
      (value !== undefined && takesValue())
    ) {
      return true;
    }
  }
  // Sphinx writes the dots of a mail address as references, but no tag starts in the middle of a word.
  const startsWord = (_: string, index: number): boolean =>
    isSignReference(source, index) && !IN_WORD.test(source.slice(Math.max(0, index - 40), index));
  return findSign(source, "&", start, startsWord) < source.length;
}
