import { parentOf, type TreeElement } from "./tree.js";

/** The elements that are to be removed from a page. An element inside one of them counts as gone too. */
export class Gone {
  private readonly roots: Set<TreeElement>;

  constructor(elements: readonly TreeElement[]) {
    this.roots = new Set(elements);
  }

  add(element: TreeElement): void {
    this.roots.add(element);
  }

  readonly has = (element: TreeElement | undefined): boolean => {
    while (element && !this.roots.has(element)) element = parentOf(element);
    return element !== undefined;
  };

  /** The values, such as ids, that some of these elements have, but none of those that are kept. */
  lostAmong<T>(elements: readonly TreeElement[], valuesOf: (element: TreeElement) => T | T[]): Set<T> {
    const kept = new Set(elements.filter((element) => !this.has(element)).flatMap(valuesOf));
    return new Set(elements.flatMap(valuesOf).filter((value) => !kept.has(value)));
  }

  outermost(): TreeElement[] {
    return [...this.roots].filter((element) => !this.has(parentOf(element)));
  }
}
