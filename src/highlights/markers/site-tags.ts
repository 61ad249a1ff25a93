import type { Tag } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";
import type { Markers } from "./markers.js";

/** The tags of all the pages of a run, by which their markers are known in other files. */
export class SiteTags {
  readonly defined = new Set<Tag>();
  /** On some element of a page. */
  readonly used = new Set<Tag>();
  private latest: Vocabulary | undefined;

  add({ vocabulary, taggings, existing }: Markers): void {
    if (vocabulary !== this.latest) for (const tag of vocabulary.defined) this.defined.add(tag);
    this.latest = vocabulary;
    for (const tag of existing.tags) this.used.add(tag);
    for (const { tags } of taggings) for (const tag of tags) this.used.add(tag);
  }

  get isEmpty(): boolean {
    return this.defined.size + this.used.size === 0;
  }
}
