import { getOrAdd } from "../../base/collections.js";
import { lazy } from "../../base/lazy.js";
import { LETTER, segmenter, UNSPACED } from "../prose/letters.js";
import { NOTE_MARK, type TextBlock } from "../prose/text-blocks.js";

/* Finds any number of phrases in one pass: each word of the text is looked up among the phrases' first words. */

const IS_LETTER = new RegExp(LETTER, "v");
const FIRST_TOKEN = new RegExp(`^(?:${LETTER}+|.)`, "sv");
const INSIDE_WORD = new RegExp(String.raw`(?<=${LETTER})${LETTER}|\p{M}|(?<=\d)[.,]\d|(?<=\d[.,])\d`, "yv");
const INSIDE_UNSPACED = new RegExp(`(?<=${UNSPACED})${UNSPACED}`, "yv");
/** Korean joins particles to the word before them, also to a foreign one. One syllable is too often part of a word. */
const BEFORE_PARTICLES = new RegExp(
  `(?<=${LETTER}{2})들?(?:에서|에게|에|으로|로|와|과|부터|까지|보다|처럼|마다)?(?:[은는이가을를의도만]|이?나|이다|입니다)?(?!${LETTER})`,
  "yv",
);
/** How much of the text the dictionary gets to see, on each side of an edge. */
const CONTEXT = 40;
const OPENING_LENGTH = 3;

/** What renderers make of what was typed. */
const TYPESET: Record<string, string> = { "'": "‘’‚‛ʼ", '"': "“”„‟", "---": "—", "--": "–", "...": "…" };
const PART = /---?|\.\.\.|\s+|\P{M}\p{M}*|\p{M}+/gu;

interface Phrase {
  /** Which match it belongs to. */
  owner: number;
  /** Sticky. Most of a long list is never met, and so never compiled. */
  pattern: () => RegExp;
}

const NONE: readonly Phrase[] = [];

export class Phrases {
  private readonly byFirstToken = new Map<string, Phrase[]>();
  private readonly token: RegExp;

  constructor(phrases: readonly { text: string; owner: number }[]) {
    const signs = new Set<string>();
    for (const { text, owner } of phrases) {
      const phrase = { owner, pattern: lazy(() => patternOf(text)) };
      const [first = ""] = FIRST_TOKEN.exec(text) ?? [];
      const typeset = Object.entries(TYPESET).flatMap(([typed, set]) =>
        text.startsWith(typed) ? Array.from(set) : [],
      );
      for (const token of [first, ...typeset]) {
        getOrAdd(this.byFirstToken, keyOf(token), () => []).push(phrase);
        for (const [sign = ""] of [token, keyOf(token)]) if (!IS_LETTER.test(sign)) signs.add(escaped(sign));
      }
    }
    const word = String.raw`(?<!\w)(?=${openingOf([...this.byFirstToken.keys()])})${LETTER}+`;
    this.token = new RegExp(signs.size > 0 ? `${word}|[${[...signs].join("")}]` : word, "gv");
  }

  find(block: TextBlock, found: (block: TextBlock, owner: number, start: number, end: number) => void): void {
    const { text } = block;
    const { token, byFirstToken } = this;
    token.lastIndex = 0;
    for (let word = token.exec(text); word; word = token.exec(text)) {
      const start = word.index;
      for (const { owner, pattern } of byFirstToken.get(keyOf(word[0])) ?? NONE) {
        const phrase = pattern();
        phrase.lastIndex = start;
        if (phrase.test(text) && isWordEdge(text, start) && isWordEnd(text, phrase.lastIndex)) {
          found(block, owner, start, phrase.lastIndex);
        }
      }
    }
  }
}

/** The same for all the ways to write a word that some phrase may match. */
function keyOf(token: string): string {
  if (!/[^\0-\x7f]/.test(token)) return token.toLowerCase();
  // Korean particles and the dot of a Turkish İ stay out of the key.
  const stem = token.normalize("NFC").replace(/(?<=.)\p{sc=Hangul}+/gu, "");
  return stem.normalize("NFD").toUpperCase().toLowerCase().replaceAll("i\u0307", "i");
}

/** A pattern for how a word must begin to have one of the keys. Most words fail it, and are not looked up. */
function openingOf(keys: readonly string[], position = 0): string {
  const beyondAscii = String.raw`[\x80-\u{10FFFF}]`;
  const letters = new Set(
    keys.filter((key) => /^\w/.test(key)).map((key) => /^\w*/.exec(key)?.[0].charAt(position) ?? ""),
  );
  if (position === OPENING_LENGTH || letters.has("")) return "";
  const inAnyCase = Array.from(letters, (letter) => letter + letter.toUpperCase()).join("");
  return `(?:${beyondAscii}|[${inAnyCase}]${openingOf(keys, position + 1)})`;
}

function escaped(text: string): string {
  return Array.from(text, (character) => `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`).join("");
}

function patternOf(phrase: string): RegExp {
  const isAnyCase = phrase === phrase.toLowerCase();
  const parts = (phrase.match(PART) ?? []).map((part) => {
    if (/^\s/.test(part)) return `${NOTE_MARK}*\\s+`;
    // An accent may be a character of its own.
    const spellings = new Set([
      part.normalize("NFC"),
      part.normalize("NFD"),
      ...Array.from(TYPESET[part] ?? ""),
      ...(isAnyCase && part === "i" ? ["İ"] : []),
    ]);
    return `(?:${Array.from(spellings, escaped).join("|")})`;
  });
  return new RegExp(parts.join(""), isAnyCase ? "iuy" : "uy");
}

function isWordEnd(text: string, offset: number): boolean {
  BEFORE_PARTICLES.lastIndex = offset;
  return isWordEdge(text, offset) || Boolean(BEFORE_PARTICLES.exec(text)?.[0]);
}

/** A number with a decimal mark is one word. Where a script has no spaces, a dictionary tells its words apart. */
function isWordEdge(text: string, offset: number): boolean {
  INSIDE_WORD.lastIndex = INSIDE_UNSPACED.lastIndex = offset;
  if (INSIDE_WORD.test(text)) return false;
  if (!INSIDE_UNSPACED.test(text)) return true;
  const from = Math.max(0, offset - CONTEXT);
  return (
    segmenter()
      .segment(text.slice(from, offset + CONTEXT))
      .containing(offset - from)?.index ===
    offset - from
  );
}
