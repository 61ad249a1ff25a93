import type { Tag } from "../tags/tag.js";
import { Vocabulary } from "../tags/vocabulary.js";
import type { Sheet } from "./sheet.js";
import type { StyleRule } from "./style-rule.js";

/** The sheets that apply to one page, in their order. */
export class Cascade {
  /** The tags that their selectors name. */
  readonly tags: ReadonlySet<Tag>;
  /** The rules of `user` and `page`. Nothing is derived from the theme's. */
  readonly rules: StyleRule[];
  readonly vocabulary: Vocabulary;

  constructor(
    readonly theme: readonly Sheet[],
    /** From `--tags`, or kept from an earlier run. */
    readonly user: readonly Sheet[],
    /** From Sass blocks, which stay in the page and are compiled on every run. */
    readonly page: readonly Sheet[],
    anyTag: boolean,
  ) {
    this.tags = new Set([...theme, ...user, ...page].flatMap(({ tags }) => tags));
    this.rules = [...user, ...page].flatMap(({ rules }) => rules);
    this.vocabulary = new Vocabulary(this.tags, { anyTag });
  }

  get hasImports(): boolean {
    return [...this.user, ...this.page].some(({ imports }) => imports.length > 0);
  }
}
