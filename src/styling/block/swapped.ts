import type { PageElement } from "../../page/element.js";
import type { BodySigns } from "./body-signs.js";

/** How Material's instant navigation, bookdown's gitbook, swup and Barba mark the part that they replace. */
const CONTAINERS = new Map([
  ["data-md-component", "container"],
  ["class", "book-body"],
  ["id", "swup"],
  ["data-barba", "container"],
]);

/** Known by whichever half is rare, the name or the value. */
export const SWAPPED_SIGNS: BodySigns = {
  names: [...CONTAINERS.keys()].filter((name) => name.startsWith("data-")),
  values: [...CONTAINERS].flatMap(([name, value]) => (name.startsWith("data-") ? [] : value)),
};

/** Whether a theme's script replaces this element on navigation, and leaves the head as it was. */
export function isSwapped(element: PageElement, source: string): boolean {
  if (element.kind.name !== "div" && element.kind.name !== "main") return false;
  const mark = element.attributes.find(({ name, raw }) => CONTAINERS.get(name) === raw);
  return mark !== undefined && (mark.name !== "data-md-component" || source.includes("navigation.instant"));
}
