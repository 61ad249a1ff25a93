import { HighlightError, messageOf } from "../base/diagnostics.js";
import { lazy, load } from "../base/lazy.js";
import { buildTree, isElement, type Tree, type TreeElement } from "./tree.js";

const cheerio = lazy(() => load("cheerio/slim") as typeof import("cheerio/slim"));

export function select({ root, elements }: Tree, selector: string): TreeElement[] {
  // Not `find`, which compares every top-level element of a fragment with every other.
  return cheerio().load(root)(elements).filter(selector).toArray().filter(isElement);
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
