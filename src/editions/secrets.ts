import { excerpt } from "../base/diagnostics.js";
import { isPageName } from "../files/paths.js";
import type { Tag } from "../markers/tag.js";
import type { Gone } from "../page/gone.js";
import { relativePathOf } from "../page/links.js";
import { isElement, isText, type Tree, type TreeElement, walk } from "../page/tree.js";
import { EMBEDDED_SOURCES } from "./dependants.js";
import { eachWord, type Word, wordsIn } from "./words.js";

/** So many words in a row are a quotation, not a coincidence. */
const RUN = 5;
/** A whole passage tells with fewer. Below this, it counts only where an author describes the page. */
const SHORTEST_PASSAGE = 3;
/** A search index leaves out stop words, which are mostly shorter. */
const SHORTEST_TERM = 5;
const INDEXED_SHARE = 0.7;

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

  /** `stretches` are the page's text in order. `names` are the dropped tags, which a source has among its words. */
  constructor(
    stretches: readonly { text: string; isRemoved: boolean }[],
    readonly names: ReadonlySet<string>,
    /** Files that only removed parts showed or linked to, as paths from the page. */
    readonly files: readonly string[] = [],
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
    // Runs reach into the kept text, by which even a one-word answer is known in a copy of its page.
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
  }

  /** The first quotation. In a description, such as `alt`, the shortest passages count too. */
  findIn(text: string, isDescription = false): Finding | undefined {
    if (this.words.size === 0) return undefined;
    const recent: Word[] = [];
    let sinceSecret = Infinity;
    for (const entry of eachWord(text)) {
      if (this.names.has(entry.word)) continue;
      if (recent.push(entry) > RUN) recent.shift();
      sinceSecret = this.words.has(entry.word) ? 0 : sinceSecret + 1;
      for (let first = 0; first < recent.length - sinceSecret; first++) {
        const quote = recent
          .slice(first)
          .map(({ word }) => word)
          .join(" ");
        if (this.phrases.has(quote) || (isDescription && this.shortPassages.has(quote))) {
          return { offset: recent[first]?.offset ?? 0, quote };
        }
      }
    }
    return undefined;
  }

  /** For an index that keeps stems in no order: one of the secret words, if it has most of them. */
  findAmong(stems: ReadonlyMap<string, number>): Finding | undefined {
    const terms = [...this.words].filter((word) => word.length >= SHORTEST_TERM);
    const found = terms.flatMap((quote) => {
      const beginnings = [0, 1, 2, 3, 4, 5].map((cut) => quote.slice(0, Math.max(4, quote.length - cut)));
      const offset = [...beginnings, quote.replace(/y$/, "i")]
        .map((stem) => stems.get(stem))
        .find((at) => at !== undefined);
      return offset === undefined ? [] : { offset, quote };
    });
    return found.length >= INDEXED_SHARE * terms.length ? found[0] : undefined;
  }
}

/** A page's text in order, parted where removed elements begin and end, and the files that only those name. */
export function secretsOf({ root, elements }: Tree, gone: Gone, tags: ReadonlySet<Tag>): Secrets {
  const stretches = [{ text: "", isRemoved: false }];
  const roots = new Set(gone.outermost());
  const add = (text: string): void => {
    const last = stretches.at(-1);
    if (last) last.text += text;
  };
  const part = (element: TreeElement, isStart: boolean): void => {
    if (roots.has(element)) stretches.push({ text: "", isRemoved: isStart });
    else if (element.written.kind.isBlock || element.name === "br") add(" ");
  };
  walk(
    root,
    (node) => {
      if (isText(node)) add(node.data);
      if (!isElement(node) || node.written.kind.isHidden || EMBEDDED_SOURCES.has(node.attribs.id ?? "")) {
        return false;
      }
      part(node, true);
      return true;
    },
    (element) => {
      part(element, false);
    },
  );
  const filesOf = ({ attribs }: TreeElement): string[] =>
    [attribs.src, attribs.href, attribs.data].flatMap((url) => relativePathOf(url) ?? []);
  const keptFiles = new Set(elements.filter((element) => !gone.has(element)).flatMap(filesOf));
  const files = new Set(elements.filter(gone.has).flatMap(filesOf));
  return new Secrets(
    stretches,
    new Set([...tags].flatMap(wordsIn)),
    [...files].filter((file) => !keptFiles.has(file) && !isPageName(file)),
  );
}

export function describeLeak({ quote }: Finding, where: string, remedy: string): string {
  return `removed text ("${excerpt(quote)}") is still in ${where}; ${remedy}`;
}
