import type { Tag } from "../styling/tags/tag.js";
import type { Vocabulary } from "../styling/tags/vocabulary.js";

/** The tags of all the pages of a run, by which their markers are known in other files. */
export class SiteTags {
  readonly defined = new Set<Tag>();
  /** The tags that some element of a page has. */
  readonly used = new Set<Tag>();
  private latest: Vocabulary | undefined;

  add(vocabulary: Vocabulary, used: ReadonlySet<Tag>): void {
    if (vocabulary !== this.latest) for (const tag of vocabulary.defined) this.defined.add(tag);
    this.latest = vocabulary;
    for (const tag of used) this.used.add(tag);
  }

  get isEmpty(): boolean {
    return this.defined.size + this.used.size === 0;
  }
}
