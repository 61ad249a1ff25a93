import { getOrAdd } from "../../../base/collections.js";
import type { PageElement } from "../../../page/element.js";
import {
  CLASS_PREFIX,
  type Tag,
  tagElement,
  type Tagging,
  typedClassesOf,
} from "../../../styling/tags/tag.js";
import { withoutRuleResult } from "../../existing-tags.js";
import type { Markers } from "../../markers/markers.js";

/** Gathers what the rules give to the cells of a page. It keeps nothing else of a table. */
export class RuleTaggings {
  private readonly taggings: Tagging[] = [];
  private readonly lists = new Map<string, readonly Tag[]>();
  private readonly typedClasses: ReadonlySet<string>;
  /** Where the cells with a hashtag start. */
  private readonly typedCells: ReadonlySet<number>;
  /** The cells that an earlier run's rule tagged and that have no new tags yet, by their starts. */
  private readonly stale: Map<number, PageElement>;

  constructor({ taggings: typed, existing }: Markers, typedEarlier: readonly string[]) {
    this.typedClasses = new Set([...typedEarlier, ...typedClassesOf(typed)]);
    this.typedCells = new Set(typed.filter(({ origin }) => origin === "hashtag").map(({ start }) => start));
    this.stale = new Map(existing.ruledCells.map((cell) => [cell.start, cell]));
  }

  /** One list for all the cells that have these tags. */
  shared(tags: readonly Tag[]): readonly Tag[] {
    return getOrAdd(this.lists, tags.length === 1 ? (tags[0] ?? "") : tags.join(" "), () => tags);
  }

  /** A typed hashtag beats any rule, whether it is typed now or was converted by an earlier run. */
  add(cell: PageElement, tags: readonly Tag[]): void {
    if (this.typedCells.has(cell.start) || this.hasTypedClass(cell)) return;
    this.stale.delete(cell.start);
    this.taggings.push(tagElement(cell, "rule", tags));
  }

  /** Adds an empty tagging for each cell that loses an earlier rule's tags, and gives all taggings. */
  finish(): Tagging[] {
    for (const [start, cell] of this.stale) {
      if (!this.typedCells.has(start)) this.taggings.push(tagElement(cell, "rule", []));
    }
    return this.taggings;
  }

  private hasTypedClass(cell: PageElement): boolean {
    if (cell.attributes.length === 0) return false;
    return withoutRuleResult(cell).classes.some(
      (name) => name.startsWith(CLASS_PREFIX) || this.typedClasses.has(name),
    );
  }
}
