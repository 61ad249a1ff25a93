import type { Warning } from "./diagnostics.js";

/** A search as plain data, for a run that is spread over several processes. */
export interface SearchResult {
  code: string;
  subject: string;
  /** Missing if the subject was found. */
  message?: string;
}

interface Search {
  subject: string;
  code: string;
  isFound: boolean;
  describe: () => string;
}

/**
 * Tracks what rules and selectors look for. One page of a site may well lack a column, so only
 * something that no page of the run has is worth a warning.
 */
export class UnmatchedNames {
  /** Table headers seen so far, to suggest in place of an unknown column. */
  readonly headers = new Set<string>();
  private readonly searches = new Map<string, Search>();
  private readonly ifFound = new Map<string, Pick<Warning, "code" | "message">>();

  note(code: string, subject: string, isFound: boolean, describe: () => string): void {
    const key = `${code} ${subject}`;
    if (!this.searches.get(key)?.isFound) this.searches.set(key, { code, subject, isFound, describe });
  }

  /** A warning that holds only if another page has the subject. Otherwise the search's own warning says enough. */
  warnIfFound(searchCode: string, subject: string, code: string, message: string): void {
    this.ifFound.set(`${searchCode} ${subject}`, { code, message });
  }

  /** Gives what was found, and removes the failed searches that pass the test, for another process to finish. */
  handOver(mayWait: (subject: string, code: string) => boolean): SearchResult[] {
    return [...this.searches].flatMap(([key, { code, subject, isFound, describe }]) => {
      if (isFound) return { code, subject };
      return mayWait(subject, code) && this.searches.delete(key)
        ? { code, subject, message: describe() }
        : [];
    });
  }

  takeOver(searches: readonly SearchResult[]): void {
    for (const { code, subject, message } of searches) {
      this.note(code, subject, message === undefined, () => message ?? "");
    }
  }

  /** These warnings are about the whole run, so they are given line 1. */
  warnings(): Warning[] {
    const unfound = [...this.searches.values()]
      .filter(({ isFound }) => !isFound)
      .map(({ code, describe }) => ({ code, message: describe() }));
    const others = [...this.ifFound].flatMap(([key, warning]) =>
      this.searches.get(key)?.isFound ? warning : [],
    );
    return [...unfound, ...others].map((warning) => ({ ...warning, line: 1, column: 1 }));
  }
}
