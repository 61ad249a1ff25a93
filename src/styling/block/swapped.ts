import type { PageElement } from "../../page/element.js";

/**
 * Whether a theme's script replaces this element on navigation, and leaves the head as it was: Material's
 * instant navigation, bookdown's gitbook, and the page transitions of Barba and swup.
 */
export function isSwapped(element: PageElement, source: string): boolean {
  if (element.kind.name !== "div" && element.kind.name !== "main") return false;
  for (const { name, raw } of element.attributes) {
    if (name === "data-md-component" && raw === "container") return source.includes("navigation.instant");
    if ((name === "class" && raw === "book-body") || (name === "id" && raw === "swup")) return true;
    if (name === "data-barba" && raw === "container") return true;
  }
  return false;
}
