import { excerpt } from "../../base/diagnostics.js";
import { decodeText } from "../../page/text.js";
import { eachWord, titleOf, type Word, wordsIn } from "./words.js";

/** So many words in a row are a quotation, not a coincidence. */
const RUN = 5;
/** A whole passage is a quotation with this many words. A shorter one counts only in a description, such as `alt`. */
const SHORTEST_PASSAGE = 3;
/** A search index leaves out stop words, which are mostly shorter. */
const SHORTEST_TERM = 5;
/** A search index gives removed text away if it has this share of the secret words. */
const INDEXED_SHARE = 0.7;

const LINK = /<a\s[^<>]*>([^]{1,500}?)<\/a>/gi;

export interface Finding {
  offset: number;
  /** The words that were found. */
  quote: string;
}

/** Recognises removed text in other texts. Words that the kept text has too prove nothing. */
export class Secrets {
  /** Words that only the removed text has. */
  private readonly words = new Set<string>();
  private readonly phrases = new Set<string>();
  private readonly shortPassages = new Set<string>();

  constructor(
    /** The page's text in order. */
    stretches: readonly { text: string; isRemoved: boolean }[],
    /** The dropped tags' names. They are ignored, because a source has them amid its words. */
    readonly names: ReadonlySet<string>,
    /** Files that only removed parts showed or linked to, as paths from the page. */
    readonly files: readonly string[] = [],
    /** The titles of the headings that went, and of those that stay. */
    private readonly titles = { removed: new Set<string>(), kept: new Set<string>() },
  ) {
    const parts = stretches.map(({ text, isRemoved }) => ({
      isRemoved,
      words: wordsIn(text).filter((word) => !names.has(word)),
    }));
    const kept = new Set(parts.flatMap(({ words, isRemoved }) => (isRemoved ? [] : words)));
    for (const { words } of parts.filter(({ isRemoved }) => isRemoved)) {
      const own = words.filter((word) => !kept.has(word));
      for (const word of own) this.words.add(word);
      if (own.length === 0 || words.length >= RUN) continue;
      if (words.length >= SHORTEST_PASSAGE) this.phrases.add(words.join(" "));
      // An answer such as "B" or "12" is in many a caption by chance.
      else if (!/^[\da-z]{1,2}$/.test(words.join(""))) this.shortPassages.add(words.join(" "));
    }
    // A run may include kept words, so that even a one-word answer is recognised in a copy of its page.
    const all = parts.flatMap(({ words }) => words);
    const length = Math.min(RUN, Math.max(all.length, SHORTEST_PASSAGE));
    for (let start = 0; start + length <= all.length; start++) {
      const run = all.slice(start, start + length);
      if (run.some((word) => this.words.has(word))) this.phrases.add(run.join(" "));
    }
  }

  /** Joins another page's secrets to these, so that a folder is read once for a whole site. */
  include(other: Secrets): void {
    for (const word of other.words) this.words.add(word);
    for (const phrase of other.phrases) this.phrases.add(phrase);
    for (const side of ["removed", "kept"] as const) {
      for (const title of other.titles[side]) this.titles[side].add(title);
    }
  }

  /** The first link that repeats a removed heading. `findIn` misses such a link, since its words are kept text. */
  findLinkIn(html: string): Finding | undefined {
    const { removed, kept } = this.titles;
    for (const { 1: label = "", index } of removed.size > 0 ? html.matchAll(LINK) : []) {
      const quote = titleOf(decodeText(label.replace(/<[^<>]*>/g, "")));
      if (quote !== "" && removed.has(quote) && !kept.has(quote)) return { offset: index, quote };
    }
    return undefined;
  }

  /** The first quotation of removed text. In a description, such as `alt`, the shortest passages count too. */
  findIn(text: string, isDescription = false): Finding | undefined {
    if (this.words.size === 0) return undefined;
    const recent: Word[] = [];
    let sinceSecret = Infinity;
    for (const entry of eachWord(text)) {
      if (this.names.has(entry.word)) continue;
      if (recent.push(entry) > RUN) recent.shift();
      sinceSecret = this.words.has(entry.word) ? 0 : sinceSecret + 1;
      for (let first = 0; first < recent.length - sinceSecret; first++) {
        const words = recent.slice(first).map(({ word }) => word);
        const quote = words.join(" ");
        if (this.phrases.has(quote) || (isDescription && this.shortPassages.has(quote))) {
          return { offset: recent[first]?.offset ?? 0, quote };
        }
      }
    }
    return undefined;
  }

  /** For a search index, which keeps word stems in no order: one of the secret words, if the index has most of them. */
  findAmong(stems: ReadonlyMap<string, number>): Finding | undefined {
    const terms = [...this.words].filter((word) => word.length >= SHORTEST_TERM);
    const found = terms.flatMap((quote) => {
      const beginnings = [0, 1, 2, 3, 4, 5].map((cut) => quote.slice(0, Math.max(4, quote.length - cut)));
      const [offset] = [...beginnings, quote.replace(/y$/, "i")].flatMap((stem) => stems.get(stem) ?? []);
      return offset === undefined ? [] : { offset, quote };
    });
    return found.length >= INDEXED_SHARE * terms.length ? found[0] : undefined;
  }
}

export function describeLeak({ quote }: Finding, where: string, remedy: string): string {
  return `removed text ("${excerpt(quote)}") is still in ${where}; ${remedy}`;
}
