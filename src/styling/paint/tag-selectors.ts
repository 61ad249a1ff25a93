import { groupBy } from "../../base/collections.js";
import { escapeIdentifier, quoteString } from "../sheets/escape.js";
import { type PropertyValues, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { CLASS_PREFIX, classOf, type Tag } from "../tags/tag.js";
import { distinctStarts, sortedTails } from "./prefixes.js";

/** The part of a built-in tag's class that names its effect, such as `hh-bg` or `hh--scale-`. */
const STEM = new RegExp(`^${CLASS_PREFIX}(?:-\\w+-|bg|box|col|text)`);

/** Makes one rule for the elements with any of some tags. */
export type TagSelector = (tagged: readonly { tag: Tag }[], values?: PropertyValues) => StyleRule;

export function onTag(tag: Tag, values: PropertyValues): StyleRule {
  return styleRule(classSelector(tag), values);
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
  return (tagged, values = {}) => {
    const tags = tagged.map(({ tag }) => tag);
    const members = new Set(tags);
    const others = everyTag.filter((tag) => !members.has(tag)).map(classOf);
    const keys = tags
      .map(classOf)
      .map((text) => ({ text, least: STEM.exec(text)?.[0].length ?? text.length }));
    const starts = distinctStarts(keys, sortedTails(others, new RegExp(CLASS_PREFIX, "g")));
    const elements = [...groupBy(tags.entries(), ([index]) => starts[index])].flatMap(([start, group]) =>
      start === undefined || (group.length === 1 && STEM.exec(start)?.[0] !== start)
        ? group.map(([, tag]) => classSelector(tag))
        : `[class*=${quoteString(start)}]`,
    );
    return styleRule(elements, values, "tag");
  };
}
