import { HighlightError, messageOf } from "../base/diagnostics.js";
import { lazy, load } from "../base/lazy.js";
import { buildTree, type Tree, type TreeElement } from "./tree.js";

/** One instance serves every tree, since `load` makes a class each time. `slim` has no HTTP client and no parse5. */
const cheerio = lazy(() => (load("cheerio/slim") as typeof import("cheerio/slim")).load(""));

export const HEADING = ":is(h1, h2, h3, h4, h5, h6)";

/**
 * The elements that match a selector, in document order. Each call goes through the whole tree, so keep calls out
 * of loops. The stages' own selectors avoid `+`, `~` and `:has()`, which search again from every element.
 */
export function select({ root, elements }: Tree, selector: string): TreeElement[] {
  // Not `$(selector)` or `find`, which compare every top-level element of a fragment with every other.
  return cheerio()(elements, null, root).filter(selector).toArray() as TreeElement[];
}

/** Refuses a broken selector before any page is touched. */
export function checkSelector(selector: string, option: string): void {
  try {
    if (/^\s*$|[>+~,]\s*$/.test(selector)) throw new Error("it is incomplete");
    select(buildTree({ text: "<p>", isXml: false }), selector);
  } catch (error) {
    const reason = `"${selector}" is not a CSS selector (${messageOf(error).trim()})`;
    throw new HighlightError("invalid-selector", `${option}: ${reason}; write one such as .name or #id`);
  }
}
