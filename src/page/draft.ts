import { isDeepStrictEqual } from "node:util";
import { countOf, HighlightError, type Place, type Warning } from "../base/diagnostics.js";
import { lazy } from "../base/lazy.js";
import { MAX_WARNINGS } from "../base/limits.js";
import { createLocator, type Locate, PageFault } from "../base/positions.js";
import { applyEdits, type Edit, editedChunks, offsetsBefore, sortEdits } from "./edits.js";

/** Reports a problem at an offset. The message is a function because warnings beyond the limit are only counted. */
export type Warn = (code: string, offset: number, message: () => string) => void;

/** A page on its way through the stages. However it was edited, places refer to the user's file. */
export class Draft {
  /** For each round of edits, the way from an offset after it to the offset before it. */
  private readonly rounds: (() => (offset: number) => number)[] = [];
  private pending: Edit[] = [];
  private untouched: number;
  private readonly reported: Warning[] = [];
  private unreported: { count: number; first: Place } | undefined;

  constructor(
    private applied: string,
    /** Read as XML, where `<script/>` is a whole element. */
    readonly isXml: boolean,
    private readonly locate: Locate = createLocator(applied),
  ) {
    this.untouched = applied.length;
  }

  get text(): string {
    if (this.pending.length > 0) this.applied = applyEdits(this.applied, this.pending);
    this.pending = [];
    return this.applied;
  }

  get isEdited(): boolean {
    return this.rounds.length > 0;
  }

  /** How many characters at the end are still those that the page came with. */
  get untouchedLength(): number {
    return this.untouched;
  }

  /** Hands over the text in pieces, so that a large page is not copied whole on its way to bytes. `leftOut` is at most `untouchedLength`. */
  readonly forEachChunk = (take: (chunk: string) => void, leftOut = 0): void => {
    editedChunks(this.applied.slice(0, this.applied.length - leftOut), this.pending, take);
  };

  apply(edits: Edit[]): void {
    if (edits.length === 0) return;
    this.applied = this.text;
    this.pending = sortEdits(edits);
    this.untouched = Math.min(this.untouched, this.applied.length - (edits.at(-1)?.end ?? 0));
    this.rounds.push(lazy(() => offsetsBefore(edits)));
  }

  /** Where an offset in the present text was before any edit. */
  originalOffset(offset: number): number {
    return this.rounds.reduceRight((later, before) => before()(later), offset);
  }

  placeOf(offset: number): Place {
    return this.locate(this.originalOffset(offset));
  }

  readonly warn: Warn = (code, offset, message) => {
    if (this.reported.length < MAX_WARNINGS) {
      const warning = { code, message: message(), ...this.placeOf(offset) };
      // Two stages may meet the same fault.
      if (!this.reported.some((earlier) => isDeepStrictEqual(earlier, warning))) this.reported.push(warning);
    } else {
      (this.unreported ??= { count: 0, first: this.placeOf(offset) }).count++;
    }
  };

  warnings(): Warning[] {
    const warnings = this.reported.toSorted((a, b) => a.line - b.line || a.column - b.column);
    if (!this.unreported) return warnings;
    const message = `${countOf(this.unreported.count, "more warning")} not shown; mend those above and run again`;
    return [...warnings, { code: "too-many-warnings", message, ...this.unreported.first }];
  }

  /** Runs stages, and gives a fault in the page its line and column. */
  attempt<T>(stages: () => T): T {
    try {
      return stages();
    } catch (error) {
      if (!(error instanceof PageFault)) throw error;
      throw new HighlightError(error.code, error.message, this.placeOf(error.offset));
    }
  }
}

/** What a stage needs to read a page. */
export type PageText = Pick<Draft, "text" | "isXml">;

/** Browsers go by the file's extension; where that says nothing, an XML declaration decides. */
export function isXmlPage(text: string, path = ""): boolean {
  if (/\.html?$/i.test(path)) return false;
  return /\.xht(ml)?$/i.test(path) || /^\uFEFF?<\?xml\s/.test(text);
}
