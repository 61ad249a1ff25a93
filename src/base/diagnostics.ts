/** A position in a file. Lines and columns count from 1. */
export interface Place {
  /** Set when the place is in a file other than the page being processed, such as a stylesheet. */
  file?: string;
  line: number;
  column: number;
}

/** Something the author should look at. The page is still processed. */
export interface Warning extends Place {
  /** A stable kebab-case name, such as `unclosed-marker`. */
  code: string;
  /** What is wrong, and what to do. */
  message: string;
}

/** Bad input. `message` reads `file:line:column: reason`, with as much of the place as is known. */
export class HighlightError extends Error {
  override readonly name = "HighlightError";
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(
    /** A stable kebab-case name, such as `invalid-rule`. */
    readonly code: string,
    readonly reason: string,
    place: Partial<Place> = {},
  ) {
    const prefix = formatPlace(place);
    super(prefix ? `${prefix}: ${reason}` : reason);
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
  }
}

export function usageError(reason: string): HighlightError {
  return new HighlightError("invalid-usage", reason);
}

export function formatPlace({ file, line, column }: Partial<Place>): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The user's text on one short line, fit to be quoted in a message. */
export function excerpt(text: string): string {
  const line = text.slice(0, 200).replace(/[\s\p{Cc}]+/gu, " ");
  return line.length > 60 ? `${line.slice(0, 57)}...` : line;
}

export function countOf(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Not `toLocaleString`, whose first call loads locale data and slows every run. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Spells out control characters, with which a name or a page could steer the terminal. Line breaks and tabs stay. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202A-\u202E\u2066-\u2069]/gu, spelledOut);
}

/** Spells out line breaks and tabs too: in a file's name, they could fake a message. */
export function printableLine(text: string): string {
  return printable(text).replace(/[\n\t]/g, spelledOut);
}

/** The `\u` escape of a character, as JSON and regular expressions read it. */
export function spelledOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
