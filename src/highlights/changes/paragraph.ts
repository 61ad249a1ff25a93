import { countLeading } from "../../base/collections.js";
import type { Range } from "../../base/positions.js";
import { closest, findAttribute, type PageElement } from "../../page/element.js";
import { LETTER, segmenter, UNSPACED } from "../prose/letters.js";
import type { TextBlock, TextPiece } from "../prose/text-blocks.js";

/** A word, a number, a sign, or a whole formula or picture, as a range of its paragraph's text. */
export interface WordToken extends Range {
  /** Equal for tokens that a reader would call the same. */
  key: string;
  /** False for punctuation. */
  isWord: boolean;
  paragraph: Paragraph;
}

/** The number that a heading or a caption starts with. `kind` is the start of the word by which the text refers to it. */
export interface Label extends Range {
  kind: string;
  number: string;
}

const ANY_NUMBER = "\0number";
const SECTION = "section";
const SECTION_WORD = /^(?:§|(?:sub)?se[ck]|chap|ch$|kap|cap[ií]|abschn|append|anhang|annex)/i;
const NUMBERED_THING =
  /^(?:fig|tab|abb|chap|kap|cap[ií]|se[ck]|append|listing|algorithm|theorem|lemma|corollary|proposition|definition|example|exercise|remark|図|表|图|рис|таб)/i;

/** "Fig.", "Figure" and "figures" are one kind. */
export function kindOfLabel(word: string): string {
  return SECTION_WORD.test(word) ? SECTION : word.slice(0, 3).toLowerCase();
}

const TOKEN = new RegExp(
  [
    String.raw`(?:(?<![\p{L}\p{N}\)\]%\-])[\-−+±])?\p{Sc}?(?:\d+|(?<![\p{L}\p{N}.])(?=\.\d))(?:[.,:]\d+|[\u202F\u2009]\d{3})*(?:[eE][\-−+]?\d+)?%?(?!${LETTER})`,
    String.raw`${LETTER}+(?:[\-‐‑'’]${LETTER}+|(?<=\d)\.\d+)*`,
    `(${UNSPACED}[${UNSPACED}\\p{M}]*)`,
    String.raw`\p{RGI_Emoji}|\*+|\S\p{M}*`,
  ].join("|"),
  "gv",
);
const WORD = /[\p{L}\p{N}\uFFFC]/u;
const TYPESET = /[‘’“”−‐‑\u00A0\u202F\u2009]/g;
const TYPED: Record<string, string> = {
  "‘": "'",
  "’": "'",
  "“": '"',
  "”": '"',
  "−": "-",
  "‐": "-",
  "‑": "-",
};
const NUMBER = String.raw`(?:[A-Z]\.?)?\d{1,3}(?:[.-]\d{1,3})*`;
/** As in "Figure 2:" and "Theorem 3.1 (". In a caption, the sign after the number is optional. */
const NAMED_NUMBER = new RegExp(
  String.raw`^(\p{L}{1,20})\.?\s?(${NUMBER})(?=[:.](?:\s|$)|\s[(–—|]|(\s|$))`,
  "ud",
);
const BARE_NUMBER = new RegExp(String.raw`^(${NUMBER})\.?\s`, "d");
/** The dictionary's time grows with the square of a text's length. */
const SEGMENTED_LENGTH = 500;

function plainKey(text: string): string {
  return /[^\0-\x7f]/.test(text)
    ? text.normalize("NFC").replace(TYPESET, (sign) => TYPED[sign] ?? " ")
    : text;
}

/** One block of text. Most are unchanged, and are never divided into words. */
export class Paragraph {
  /** Whether `element` holds no other text. */
  isAlone = false;
  label: Label | undefined;
  private knownKey: string | undefined;
  private found: WordToken[] | undefined;

  constructor(
    readonly block: TextBlock,
    /** The nearest block around the text. */
    readonly element: PageElement | undefined,
    /** What identifies each formula and picture, by its place in the text. */
    readonly objects: ReadonlyMap<number, string> | undefined,
    readonly equationNumbers: readonly string[],
  ) {}

  get key(): string {
    return (this.knownKey ??= this.findKey());
  }

  private findKey(): string {
    const {
      block: { text },
      label,
      objects,
    } = this;
    const unnumbered = label ? text.slice(0, label.start) + text.slice(label.end) : text;
    return plainKey(objects ? [unnumbered, ...objects.values()].join("\0") : unnumbered);
  }

  get tokens(): WordToken[] {
    return (this.found ??= this.findTokens());
  }

  /** `numbersHeadings` says that the page's headings are numbered, so that a number there is no part of the title. */
  readLabel(numbersHeadings: boolean): void {
    const {
      element,
      block: { text },
    } = this;
    const isHeading = element?.kind.isHeading === true;
    const bare = isHeading && numbersHeadings ? BARE_NUMBER.exec(text) : null;
    const named = bare ? null : NAMED_NUMBER.exec(text);
    const isCaption = isHeading || closest(element, isCaptionElement) !== undefined;
    const [start, end] = bare?.indices?.[1] ?? named?.indices?.[2] ?? [];
    if (start === undefined || end === undefined) return;
    // "Week 3" in a heading, or "Total 12." in a cell, says something. "Figure 3" does not.
    if (named && !NUMBERED_THING.test(named[1] ?? "") && (isHeading || !isCaption)) return;
    if (named?.[3] !== undefined && !isCaption) return;
    this.label = {
      start,
      end,
      kind: isHeading ? SECTION : kindOfLabel(named?.[1] ?? ""),
      number: text.slice(start, end),
    };
  }

  get leadingNumber(): string | undefined {
    return BARE_NUMBER.exec(this.block.text)?.[1];
  }

  private findTokens(): WordToken[] {
    const {
      block: { text },
      objects,
      label,
    } = this;
    const tokens: WordToken[] = [];
    const add = (start: number, word: string): void => {
      const key = objects?.get(start) ?? plainKey(word);
      tokens.push({ start, end: start + word.length, key, isWord: WORD.test(word), paragraph: this });
    };
    TOKEN.lastIndex = 0;
    for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
      const { 0: word, 1: unspaced, index } = match;
      if (label && index < label.end && index + word.length > label.start) {
        if (index < label.start) add(index, text.slice(index, label.start));
        tokens.push({ start: label.start, end: label.end, key: ANY_NUMBER, isWord: true, paragraph: this });
        TOKEN.lastIndex = label.end;
      } else if (word === "") TOKEN.lastIndex++;
      else if (unspaced === undefined) add(index, word);
      else {
        for (let from = 0; from < word.length; from += SEGMENTED_LENGTH) {
          for (const part of segmenter().segment(word.slice(from, from + SEGMENTED_LENGTH))) {
            add(index + from + part.index, part.segment);
          }
        }
      }
    }
    return tokens;
  }
}

export function textOfToken({ paragraph, start, end }: WordToken): string {
  return paragraph.block.text.slice(start, end);
}

/** The element that a token stands for, or the one that it starts in. */
export function pieceOf({
  paragraph: {
    block: { pieces },
  },
  start,
}: WordToken): TextPiece | undefined {
  return pieces[countLeading(pieces, ({ at }) => at <= start) - 1];
}

function isCaptionElement(element: PageElement): boolean {
  return element.kind.name.endsWith("caption") || /caption/.test(findAttribute(element, "class")?.raw ?? "");
}
