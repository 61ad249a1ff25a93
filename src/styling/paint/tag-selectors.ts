import { groupBy } from "../../base/collections.js";
import { escapeIdentifier, quoteString } from "../sheets/escape.js";
import { type Declaration, selector, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { CLASS_PREFIX, classOf, type Tag } from "../tags/tag.js";
import { distinctStarts, sortedTails } from "./prefixes.js";

const STEM = new RegExp(`^${CLASS_PREFIX}(?:-\\w+-|bg|box|col|text)`);

/** Selects the elements with any of some tags. */
export type TagSelector = (tags: readonly Tag[], declarations: Declaration[]) => StyleRule;

export function onTag(tag: Tag, values: Record<string, string>): StyleRule {
  return styleRule([classSelector(tag)], values);
}

export function classSelector(tag: Tag): string {
  return `.${escapeIdentifier(classOf(tag))}`;
}

/**
 * Classes are selected by a start that no other tag of the page has, so that the list does not grow with them.
 *
 *     [class*="hh-bg"], .hh-boxred
 */
export function createTagSelector(everyTag: readonly Tag[]): TagSelector {
  return (tags, declarations) => {
    const members = new Set(tags);
    const others = sortedTails(
      everyTag.filter((tag) => !members.has(tag)).map(classOf),
      new RegExp(CLASS_PREFIX, "g"),
    );
    const keys = tags
      .map(classOf)
      .map((text) => ({ text, least: STEM.exec(text)?.[0].length ?? text.length }));
    const starts = distinctStarts(keys, others);
    const elements = [...groupBy(tags.entries(), ([index]) => starts[index])].flatMap(([start, group]) =>
      start === undefined || (group.length === 1 && STEM.exec(start)?.[0] !== start)
        ? group.map(([, tag]) => classSelector(tag))
        : `[class*=${quoteString(start)}]`,
    );
    return { selectors: elements.map((element) => selector(element, "tag")), conditions: [], declarations };
  };
}
