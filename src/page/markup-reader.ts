/** Takes a page's tokens. Offsets are the page's, and ends are exclusive. */
export interface MarkupReader {
  readonly isInForeignElement: boolean;
  text(start: number, end: number): void;
  tagName(start: number, end: number): void;
  attribute(start: number, nameEnd: number, end: number, quote: '"' | "'" | "", raw: string): void;
  /** Returns where to read on, which is past the content of a script. */
  startTag(end: number, isSelfClosing: boolean): number;
  /** The same, since cells after it may be skipped. */
  endTag(start: number, nameEnd: number, end: number): number;
  comment(start: number, end: number): void;
}
