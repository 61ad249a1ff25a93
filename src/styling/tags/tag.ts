import type { Range } from "../../base/positions.js";
import type { PageElement } from "../../page/element.js";

/** A tag as it is written, with its sign: `#hot`, `#box:orange` or `.warn`. */
export type Tag = string;

export const CLASS_PREFIX = "hh-";
/** On every span of a passage but the first, so that `extract` can join them again. */
export const CONTINUED_ATTRIBUTE = "data-hh-continued";
/** On a cell that a rule tagged: the classes and `#id` it added, so that a later run can take them back. */
export const RULE_ATTRIBUTE = "data-hh-rule";
/** On the spans of `--match`, so that a later run can take them back. */
export const MATCH_ATTRIBUTE = "data-hh-match";

/** Beside the tags of a span in code, which then keeps its syntax colour where that is readable. */
export const CODE_TAG = "#-code";
/** Beside `#changed`, where the user's styles do not define that tag. */
export const CHANGE_LOOK_TAG = "#-change";
export const DELETED_TAG = "#-deleted";
/** Beside the tags of a span around a picture, which would hide the fill. */
export const FRAME_TAG = "#-frame";
/** On the legends under a table, so that later rules can replace them. */
export const LEGEND_ATTRIBUTE = "data-hh-legend";
/** On a cell that was rounded in place: its number before and after, as in `0.00312|0`. */
export const ROUNDED_ATTRIBUTE = "data-hh-rounded";

const NAME = String.raw`(?:[\w-]|[^\0-\x7f\s]){1,200}`;
const brackets = (inner: string): string => String.raw`\((?:[^(){}<>]${inner && `|${inner}`}){0,200}\)`;
const VALUE = String.raw`(?:[\w-]{1,20}${brackets(brackets(brackets("")))}|[^\s{}<>]{1,200})`;
/** The source of a pattern for one tag. Its parts are bounded, so matching stays linear. */
export const TAG_PATTERN = `(?:#${NAME}(?::${VALUE})?|\\.${NAME})`;

export function classOf(tag: Tag): string {
  return tag.startsWith("#") ? CLASS_PREFIX + tag.slice(1) : tag.slice(1);
}

/** True for a tag of our own making, such as a rule's scale or the look of a change. Users never see its name. */
export function isEffectTag(tag: Tag): boolean {
  return /^#-(?:scale-|bar-|(?:bold|italic|underline|strike|legend|code|change|deleted|frame)$)/.test(tag);
}

/** The `#name` tag that a class stands for, if it is one of ours. */
export function tagOfClass(className: string): Tag | undefined {
  return className.startsWith(CLASS_PREFIX) ? `#${className.slice(CLASS_PREFIX.length)}` : undefined;
}

interface Located {
  start: number;
  template: PageElement | undefined;
  tags: readonly Tag[];
}

/** A passage to wrap: one span for each run of inline content. */
export interface SpanTagging extends Located {
  origin: "marker";
  runs: readonly Range[];
  /** The passage is in an attribute that holds markup, so its spans are escaped. */
  isInAttribute?: boolean;
  /** For a passage that nobody typed: the attribute by which a later run knows its spans. */
  record?: string;
}

/** Tags for an element that is already there. */
export interface ElementTagging extends Located {
  origin: "hashtag" | "attribute" | "rule";
  /** Left out for a cell without attributes, which has nothing to read and would keep its row in memory. */
  element: PageElement | undefined;
  /** Where a cell without `element` ends. */
  end: number;
}

export type Tagging = SpanTagging | ElementTagging;

export function tagElement(
  element: PageElement,
  origin: ElementTagging["origin"],
  tags: readonly Tag[],
): ElementTagging {
  const isBare = origin !== "attribute" && element.attributes.length === 0;
  return {
    origin,
    start: element.start,
    end: element.end,
    template: element.template,
    tags,
    element: isBare ? undefined : element,
  };
}

/** The classes typed in cells. Once converted they look like any class, so the style block remembers them. */
export function typedClassesOf(taggings: readonly Tagging[]): string[] {
  return taggings.flatMap(({ origin, tags }) =>
    origin === "hashtag" ? tags.filter((tag) => tag.startsWith(".")).map(classOf) : [],
  );
}
