import type { Element } from "domhandler";
import { HighlightError, messageOf } from "../base/diagnostics.js";
import { lazy, load, memoize } from "../base/lazy.js";
import { buildTree, isElement, type Tree, type TreeElement } from "./tree.js";

/** One instance serves every tree, since `load` makes a class each time. `slim` has no HTTP client and no parse5. */
const cheerio = lazy(() => (load("cheerio/slim") as typeof import("cheerio/slim")).load(""));

export const HEADING = ":is(h1, h2, h3, h4, h5, h6)";

/** A tree never changes, and a stage's steps often ask for the same elements. */
const selecting = new WeakMap<Tree, (selector: string) => Element[]>();

/**
 * The elements that match a selector, in document order. Each new selector is tried on every element.
 * The stages' own selectors avoid `+`, `~` and `:has()`, which search again from each element.
 */
export function select(tree: Tree, selector: string): TreeElement[] {
  // Not `$(selector)` or `find`, which compare every top-level element of a fragment with every other.
  const matchesOf =
    selecting.get(tree) ?? memoize((key) => cheerio()(tree.elements, null, tree.root).filter(key).get());
  selecting.set(tree, matchesOf);
  return matchesOf(selector).filter(isElement);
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
