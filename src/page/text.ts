import { lazy, load, memoize } from "../lazy.js";
import { lastAtOrBefore } from "./positions.js";

const entities = lazy(() => load("entities/decode") as typeof import("entities/decode"));

const REFERENCE = /&(?:#\d+|#[xX][\da-fA-F]+|[a-zA-Z][a-zA-Z\d]{1,31});?/g;
const decodeReference = memoize((reference) => entities().decodeHTML(reference));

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
  return text.replace(/[&<>"']/g, (character) => ESCAPES[character] ?? character);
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
  private readonly textEnds: number[] = [];
  private readonly pageEnds: number[] = [];

  constructor(
    source: string,
    readonly start: number,
    readonly end: number,
  ) {
    const raw = source.slice(start, end);
    let shrunk = 0;
    this.text = !raw.includes("&")
      ? raw
      : raw.replace(REFERENCE, (reference, index: number) => {
          const decoded = decodeReference(reference);
          shrunk += reference.length - decoded.length;
          this.textEnds.push(index + reference.length - shrunk);
          this.pageEnds.push(start + index + reference.length);
          return decoded;
        });
  }

  /** The page offset of an index into `text`. */
  offsetOf(index: number): number {
    if (this.textEnds.length === 0) return this.start + index;
    const last = lastAtOrBefore(this.textEnds, index);
    return (this.pageEnds[last] ?? this.start) + index - (this.textEnds[last] ?? 0);
  }
}
