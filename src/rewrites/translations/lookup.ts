import { firstTimes } from "../../base/collections.js";
import { excerpt, type Warning } from "../../base/diagnostics.js";
import type { Warn } from "../../page/draft.js";
import { matchKey } from "./match-key.js";
import type { Glossary, GlossaryEntry } from "./table/glossary.js";
import { fill, type Piece } from "./text/fill-pattern.js";
import type { Unit } from "./text/text-units.js";

export interface Translation {
  pieces: Piece[];
  /** The translation equals the source text, so the page is left as it is there. */
  isSame: boolean;
}

/** Finds one page's translations, and warns once of each that is missing or broken. */
export class Lookup {
  private readonly rowWarnings = new Map<GlossaryEntry, Warning>();
  private readonly isFirstMiss = firstTimes();

  constructor(
    private readonly glossary: Glossary,
    private readonly language: string,
    private readonly warn: Warn,
  ) {}

  /** The warnings about rows of the table. Those about the page go to `warn`. */
  get warnings(): Warning[] {
    return [...this.rowWarnings.values()].sort((a, b) => a.line - b.line);
  }

  hasRow({ pattern }: Unit): boolean {
    return this.glossary.entriesFor(pattern.text).length > 0;
  }

  translationOf(unit: Unit): Translation | undefined {
    const { pattern } = unit;
    const [entry, ...repeats] = this.glossary.entriesFor(pattern.text);
    if (!entry) {
      if (!unit.isOptional) this.reportMissing(unit);
      return undefined;
    }
    if (entry.isUnreadable) return undefined;
    const quote = `"${excerpt(pattern.text)}"`;
    for (const rival of repeats.filter(({ translation }) => translation !== entry.translation)) {
      const message = `row ${rival.row} translates ${quote} differently from row ${entry.row}, which counts; keep one`;
      this.rowWarnings.set(rival, { code: "conflicting-translation", message, ...rival.place });
    }
    const filled = entry.fault === undefined ? fill(pattern, entry.translation) : { fault: entry.fault };
    if ("pieces" in filled) return { pieces: filled.pieces, isSame: entry.translation === pattern.text };
    const message = `row ${entry.row} is not used, so ${quote} stays untranslated: ${filled.fault}`;
    this.rowWarnings.set(entry, { code: "broken-translation", message, ...entry.place });
    return undefined;
  }

  private reportMissing({ pattern: { text }, start }: Unit): void {
    if (!this.isFirstMiss(matchKey(text))) return;
    const reason = `has no "${this.language}" translation, so it stays as it is`;
    const message = (): string =>
      `"${excerpt(text)}" ${reason}; fill in its row, which extract --strings adds`;
    this.warn("missing-translation", start, message);
  }
}
