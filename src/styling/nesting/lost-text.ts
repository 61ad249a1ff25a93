import { excerpt } from "../../base/diagnostics.js";
import type { Range } from "../../base/positions.js";
import type { Draft } from "../../page/draft.js";
import { attributeOf, findAttribute, type PageElement, wordsOf } from "../../page/element.js";
import { decodeAttribute } from "../../page/text.js";
import { hexOf } from "../color/rgba.js";
import { describePoorPair } from "../paint/check-colors.js";
import { cssOfLegacyColor } from "../paint/inline-colors.js";
import type { PaintSettings } from "../paint/paint-settings.js";
import { INLINE_ATTRIBUTE, withoutInlined } from "../tags/inlined.js";
import { CLASS_PREFIX, classOf, RULE_ATTRIBUTE, type Tag, TAG_PATTERN, type Tagging } from "../tags/tag.js";
import { asName } from "./name-matcher.js";
import { NestedPaint, type PaintedBox } from "./nested-paint.js";
import type { PaintFilter } from "./paint-filter.js";

/** An element, or one run of a marker. A cell's tagging serves as its extent, since cells are many. */
interface Extent extends Range, Partial<Pick<Tagging, "origin" | "tags">> {
  element?: PageElement | undefined;
}

/** What is not shown of a page whose markers are not yet converted: markup, a marker's signs, and hashtags. */
const NOT_TEXT = new RegExp(
  String.raw`<!--[^]*?-->|</?[a-z](?:"[^"]*"|'[^']*'|[^>"'])*>|(?:${TAG_PATTERN})(?<!\w\.[\w-]*)|&(?:lt|gt|nbsp|#160);|[{}<>]`,
  "gi",
);
/** Enough of a passage to find words for a message. */
const LONGEST_READ = 2000;

/**
 * Warns, once for each pair of colours, of text whose colour is lost on a fill that comes from elsewhere.
 * It works from the offsets of the one scan: `painted` are the elements that passed `filter`.
 */
export function warnOfLostText(
  { text: source, warn }: Pick<Draft, "text" | "warn">,
  taggings: readonly Tagging[],
  painted: readonly PageElement[],
  filter: PaintFilter,
  settings: PaintSettings,
): void {
  const told = new Set<string>();
  const open: { extent: Extent; paint: NestedPaint }[] = [];
  let reached = 0;
  /** Judges the text up to `end`, which belongs to the innermost open box. */
  const readUntil = (end: number): void => {
    const [start, innermost] = [reached, open.at(-1)];
    reached = Math.max(start, end);
    const pair = innermost?.paint.poorPair();
    if (!innermost || !pair) return;
    const key = `${hexOf(pair.ink)} ${pair.isScale ? "scale" : hexOf(pair.fill)}`;
    if (told.has(key)) return;
    const words = source
      .slice(start, Math.min(end, start + LONGEST_READ))
      .replace(NOT_TEXT, "")
      .replace(/\s+/g, " ")
      .trim();
    if (words === "") return;
    told.add(key);
    const problem = describePoorPair(pair.ink, pair.fill, settings.colors) ?? "";
    // The audit points at the same offset, so that one fault gets one warning.
    warn("low-contrast", innermost.extent.start, () => `"${excerpt(decodeAttribute(words))}" in ${problem}`);
  };
  const closeUntil = (offset: number): void => {
    for (let last = open.at(-1); last && last.extent.end <= offset; last = open.at(-1)) {
      readUntil(last.extent.end);
      open.pop();
    }
    readUntil(offset);
  };

  let page: NestedPaint | undefined;
  const extents = extentsOf(taggings, painted, filter);
  for (const [index, extent] of extents.entries()) {
    closeUntil(extent.start);
    const isAlone = open.length === 0 && (extents[index + 1]?.start ?? Infinity) >= extent.end;
    if (isAlone && !mayHoldPair(extent, source, filter)) continue;
    const around = open.at(-1)?.paint ?? (page ??= NestedPaint.ofPage(filter, settings));
    open.push({ extent, paint: around.inside(boxOf(extent, source, filter)) });
  }
  closeUntil(source.length);
}

/** In the order of the result's start tags. None if the page has no tag. */
function extentsOf(
  taggings: readonly Tagging[],
  painted: readonly PageElement[],
  filter: PaintFilter,
): Extent[] {
  if (taggings.length === 0 && !painted.some((element) => hasTag(element, filter))) return [];
  const extents: Extent[] = [];
  const untagged = new Map(painted.map((element) => [element.start, element]));
  for (const tagging of taggings) {
    if (tagging.origin === "marker") {
      for (const { start, end } of tagging.runs) {
        extents.push({ start, end, origin: "marker", tags: tagging.tags });
      }
      continue;
    }
    const { start, end, element } = tagging;
    // An element that was tagged while it was open has grown since.
    extents.push(element && element.end !== end ? { ...tagging, end: element.end } : tagging);
    untagged.delete(start);
  }
  for (const [start, element] of untagged) extents.push({ start, end: element.end, element });
  // Among equal extents, a marker's run stays first: its span goes around the element.
  return extents.sort((a, b) => a.start - b.start || b.end - a.end);
}

/** A box on its own needs two sources for a pair. Most have one tag and nothing else, and need no colour work. */
function mayHoldPair(extent: Extent, source: string, filter: PaintFilter): boolean {
  const { tags: given = [], element } = extent;
  const type = typeOf(extent, source);
  const tags = given.length + (element ? wordsOf(element, "class").length : 0);
  const hasOwnColor = element?.attributes.some(({ name, raw }) =>
    /color|background/i.test(name === "style" ? raw : name),
  );
  const first = given[0] ?? (element && asName(`.${attributeOf(element, "class") ?? ""}`)) ?? "";
  const rules = filter.matcher.rulesFor(type).length + filter.matcher.rulesFor(first).length;
  return (
    tags > 1 || rules > 1 || (tags > 0 && (hasOwnColor === true || filter.matcher.rulesFor(type).length > 0))
  );
}

/** Whether an earlier run may have tagged the element. A class of the user's is a tag only on a span or a cell. */
function hasTag(element: PageElement, { cascade }: PaintFilter): boolean {
  const takesClass = element.kind.isCell || element.kind.name === "span";
  return wordsOf(element, "class").some(
    (name) => name.startsWith(CLASS_PREFIX) || (takesClass && cascade.tags.has(`.${name}`)),
  );
}

function typeOf({ start, origin, element }: Extent, source: string): string {
  if (element) return element.kind.name;
  return origin === "marker" ? "span" : source.slice(start + 1, start + "<td".length).toLowerCase();
}

function boxOf(extent: Extent, source: string, filter: PaintFilter): PaintedBox {
  const { origin, element } = extent;
  const type = typeOf(extent, source);
  const tags = extent.tags?.map((tag: Tag) => asName(`.${classOf(tag)}`)) ?? [];
  if (!element) return { names: [type, ...tags], isTagged: true, style: "", legacyStyle: "" };
  // New tags replace those of an earlier rule, and what `--inline` wrote is not the page's own.
  const replaced = origin ? wordsOf(element, RULE_ATTRIBUTE) : [];
  const before = findAttribute(element, INLINE_ATTRIBUTE) ? withoutInlined(element) : {};
  const own = (name: string): string => (name in before ? before[name] : attributeOf(element, name)) ?? "";
  const ids = [`#${own("id")}`].filter((id) => filter.cascade.tags.has(id) && !replaced.includes(id));
  const classes = wordsOf(element, "class").filter((name) => !replaced.includes(name));
  const [property, value] = type === "font" ? ["color", own("color")] : ["background", own("bgcolor")];
  return {
    names: [type, ...ids, ...classes.map((name) => asName(`.${name}`)), ...tags],
    isTagged: origin !== undefined || hasTag(element, filter),
    style: own("style"),
    legacyStyle: value && `${property}: ${cssOfLegacyColor(value)}`,
  };
}
