import { isElement, lineage, type TreeElement } from "./tree.js";

/** Elements on their way out of a page, each with all that it holds. */
export class Gone {
  private readonly roots: Set<TreeElement>;

  constructor(elements: readonly TreeElement[]) {
    this.roots = new Set(elements);
  }

  add(element: TreeElement): void {
    this.roots.add(element);
  }

  readonly has = (element: TreeElement): boolean => lineage(element).some((above) => this.roots.has(above));

  outermost(): TreeElement[] {
    return [...this.roots].filter(({ parent }) => !isElement(parent) || !this.has(parent));
  }
}
