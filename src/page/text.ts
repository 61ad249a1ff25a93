import { lazy, load, memoize } from "../base/lazy.js";
import { lastAtOrBefore } from "../base/positions.js";

const entities = lazy(() => load("entities/decode") as typeof import("entities/decode"));

const REFERENCE = /&(?:#\d+|#[xX][\da-fA-F]+|[a-zA-Z][a-zA-Z\d]{1,31});?/g;
/**
 * The references that renderers write, so that most runs need not load the table of all two thousand:
 * https://html.spec.whatwg.org/multipage/named-characters.html
 */
const EVERYDAY: Partial<Record<string, string>> = {
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&#39;": "'",
};
const decodeReference = memoize((reference) => EVERYDAY[reference] ?? entities().decodeHTML(reference));

export function decodeText(raw: string): string {
  return raw.includes("&") ? raw.replace(REFERENCE, decodeReference) : raw;
}

export function decodeAttribute(raw: string): string {
  return raw.includes("&") ? entities().decodeHTMLAttribute(raw) : raw;
}

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Safe as text and inside either kind of quotes, in HTML and XHTML. */
export function escapeHtml(text: string): string {
  if (!/[&<>"']/.test(text)) return text;
  return text.replace(/[&<>"']/g, (character) => ESCAPES[character] ?? character);
}

/** Safe as text only: quotes stay as they are. */
export function escapeHtmlText(text: string): string {
  return text.replace(/[&<>]/g, escapeHtml);
}

/** `pattern` must be global. */
export function isFoundFrom(source: string, start: number, pattern: RegExp): boolean {
  pattern.lastIndex = start;
  return pattern.test(source);
}

export function isHtmlSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13 || code === 12;
}

export function isBlank(source: string, start: number, end: number): boolean {
  for (let index = start; index < end; index++) if (!isHtmlSpace(source.charCodeAt(index))) return false;
  return true;
}

/** A stretch of page text as the reader sees it, with a way back to where each character is written. */
export class DecodedText {
  readonly text: string;
  /** After each character reference: its end in `text`, and its end in the page. */
  private readonly ends: { inText: number[]; inPage: number[] } | undefined;

  constructor(
    source: string,
    private readonly start: number,
    end: number,
  ) {
    const raw = source.slice(start, end);
    this.text = raw;
    this.ends = raw.includes("&") ? { inText: [], inPage: [] } : undefined;
    if (!this.ends) return;
    let text = "";
    let copied = 0;
    REFERENCE.lastIndex = 0;
    for (let match = REFERENCE.exec(raw); match; match = REFERENCE.exec(raw)) {
      text += raw.slice(copied, match.index) + decodeReference(match[0]);
      copied = REFERENCE.lastIndex;
      this.ends.inText.push(text.length);
      this.ends.inPage.push(start + copied);
    }
    this.text = text + raw.slice(copied);
  }

  /** The page offset of an index into `text`. */
  offsetOf(index: number): number {
    const last = this.ends ? lastAtOrBefore(this.ends.inText, index) : -1;
    if (!this.ends || last < 0) return this.start + index;
    return (this.ends.inPage[last] ?? 0) + index - (this.ends.inText[last] ?? 0);
  }
}
