import { isHtmlSpace } from "./text.js";
import type { MarkupReader } from "./tokenizer.js";

/*
 * A shortcut past the tokenizer, which looks at every character. Text and values are stepped over with `indexOf`,
 * and whatever is unusual is left to the tokenizer. A property test checks that both give the same tokens.
 */

const [BANG, DOUBLE_QUOTE, SINGLE_QUOTE, SLASH, EQUALS, GREATER, QUESTION] = [
  0x21, 0x22, 0x27, 0x2f, 0x3d, 0x3e, 0x3f,
];
const UNUSUAL = -1;
const DECLARATION = /<(?:!doctype|\?xml)[^<>]*>/iy;
const BARE_VALUE = /[^ \t\n\f\r>]+/y;

/** Reads from `start` on, and returns where the first unusual markup begins, or the length of the page. */
export function readPlainMarkup(source: string, start: number, reader: MarkupReader): number {
  for (let reached = start; ;) {
    const open = source.indexOf("<", reached);
    const textEnd = open < 0 ? source.length : open;
    if (textEnd > reached) reader.text(reached, textEnd);
    if (open < 0 || open + 1 === source.length) return textEnd;
    const first = source.charCodeAt(open + 1);
    if (first === SLASH) reached = readEndTag(source, open, reader);
    else if (first === BANG || first === QUESTION) reached = readComment(source, open, reader);
    else reached = isLetter(first) ? readStartTag(source, open, reader) : UNUSUAL;
    if (reached === UNUSUAL) return open;
  }
}

function readStartTag(source: string, open: number, reader: MarkupReader): number {
  let index = endOfName(source, open + 1);
  reader.tagName(open + 1, index);
  while (index !== UNUSUAL && index < source.length) {
    const code = source.charCodeAt(index);
    if (code === GREATER) return reader.startTag(index + 1, false);
    if (code === SLASH) return source.startsWith(">", index + 1) ? reader.startTag(index + 2, true) : UNUSUAL;
    index = isHtmlSpace(code) ? index + 1 : readAttribute(source, index, reader);
  }
  return UNUSUAL;
}

function readAttribute(source: string, start: number, reader: MarkupReader): number {
  const nameEnd = endOfName(source, start);
  if (nameEnd === start || nameEnd + 1 >= source.length) return UNUSUAL;
  if (source.charCodeAt(nameEnd) !== EQUALS) {
    // In `name = value`, the next call meets `=` in place of a name, and leaves the whole tag to the tokenizer.
    reader.attribute(start, nameEnd, nameEnd, "", "");
    return nameEnd;
  }
  const first = source.charCodeAt(nameEnd + 1);
  if (first === DOUBLE_QUOTE || first === SINGLE_QUOTE) {
    const quote = first === DOUBLE_QUOTE ? '"' : "'";
    const close = source.indexOf(quote, nameEnd + 2);
    if (close < 0) return UNUSUAL;
    reader.attribute(start, nameEnd, close + 1, quote, source.slice(nameEnd + 2, close));
    return close + 1;
  }
  BARE_VALUE.lastIndex = nameEnd + 1;
  if (!BARE_VALUE.test(source)) return UNUSUAL;
  const end = BARE_VALUE.lastIndex;
  reader.attribute(start, nameEnd, end, "", source.slice(nameEnd + 1, end));
  return end;
}

function readEndTag(source: string, open: number, reader: MarkupReader): number {
  const nameEnd = endOfName(source, open + 2);
  const isPlain = nameEnd < source.length && source.charCodeAt(nameEnd) === GREATER;
  if (!isPlain || !isLetter(source.charCodeAt(open + 2))) return UNUSUAL;
  return reader.endTag(open, nameEnd, nameEnd + 1);
}

/** Reads a comment, or steps over the doctype or the XML declaration, which give no token. */
function readComment(source: string, open: number, reader: MarkupReader): number {
  DECLARATION.lastIndex = open;
  if (DECLARATION.test(source)) return DECLARATION.lastIndex;
  if (!source.startsWith("<!--", open)) return UNUSUAL;
  const dashes = source.indexOf("--", open + 3);
  const isPlain = dashes >= open + 4 && !source.startsWith(">", open + 4) && source.startsWith("-->", dashes);
  if (!isPlain) return UNUSUAL;
  reader.comment(open, dashes + 3);
  return dashes + 3;
}

function endOfName(source: string, start: number): number {
  let index = start;
  for (; index < source.length; index++) {
    const code = source.charCodeAt(index);
    if (code <= GREATER && (code === GREATER || code === SLASH || code === EQUALS || isHtmlSpace(code))) {
      break;
    }
  }
  return index;
}

function isLetter(code: number): boolean {
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;
}
