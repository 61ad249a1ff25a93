import { HighlightError, messageOf } from "../base/diagnostics.js";
import { lazy, load } from "../base/lazy.js";
import { buildTree, isElement, type Tree, type TreeElement } from "./tree.js";

/** cheerio's selector engine alone: cheerio itself would install an HTTP client and a second parser. */
const engine = lazy(() => load("cheerio-select") as typeof import("cheerio-select"));

export function select({ root, elements }: Tree, selector: string): TreeElement[] {
  // Not `select`, which compares every top-level element of a fragment with every other.
  return engine().filter(selector, elements, { root }).filter(isElement);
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
