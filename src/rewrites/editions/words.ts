import { decodeText } from "../../page/text.js";

/** In scripts that are written without spaces, each character counts as a word. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}]){1,100}`, "gu");

export interface Word {
  /** In lower case. */
  word: string;
  offset: number;
}

export function* eachWord(text: string): Generator<Word> {
  for (const { 0: word, index } of text.matchAll(WORD)) {
    yield { word: word.toLowerCase().normalize(), offset: index };
  }
}

export function wordsIn(text: string): string[] {
  return Array.from(eachWord(text), ({ word }) => word);
}

/** A heading's words without its number, as its contents entries and cross-references repeat them. */
export function titleOf(text: string): string {
  return wordsIn(text)
    .join(" ")
    .replace(/^(?:(?:chapter|section) (?=\d))?(?:\d+ )*/, "");
}

const ESCAPE = /\\u([\da-f]{4})|\\[nrt]|&#?\w{1,10};/gi;

/** Resolves the escapes of JSON and HTML, and blanks tags but not their attributes. Lines stay where they are. */
export function withoutMarkup(text: string): string {
  return text
    .replace(ESCAPE, (escape, code: string | undefined) => {
      if (!code && !escape.startsWith("&")) return "  ";
      const character = code ? String.fromCharCode(parseInt(code, 16)) : decodeText(escape);
      return character.replace(/[\r\n]/, " ");
    })
    .replace(/<\\?\/?[a-z][a-z\d]*(?: class=\\?"[^"<>\n]*")?(?=[\s>])/gi, (tag) => " ".repeat(tag.length));
}
