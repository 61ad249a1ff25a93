import { concatenate } from "../base/collections.js";
import { memoize } from "../base/lazy.js";
import type { IdMode } from "../base/options/options.js";
import { type Edit, insertion } from "../page/edits.js";
import { findAttribute, type PageElement } from "../page/element.js";
import { addAttributes, setAttributes } from "../page/start-tag.js";
import { escapeHtml } from "../page/text.js";
import {
  classOf,
  CONTINUED_ATTRIBUTE,
  type ElementTagging,
  isEffectTag,
  RULE_ATTRIBUTE,
  type SpanTagging,
  type Tag,
  type Tagging,
} from "../styling/tags/tag.js";
import { classesWithoutRule, withoutRuleResult } from "./existing-tags.js";
import type { Highlights } from "./highlights.js";
import type { Markers } from "./markers/markers.js";

/** The rank of the end tag of a span that nobody typed. No other span is inside one. */
export const INNERMOST_END = -Number.MAX_SAFE_INTEGER;

type ClaimId = (tags: readonly Tag[]) => string | undefined;

/** The highlights of all sources together. */
interface AllHighlights {
  edits: Edit[];
  /** In reading order. */
  taggings: readonly Tagging[];
  /** Every tag that the page will hold, old or new. */
  tags: ReadonlySet<Tag>;
}

/** Turns highlights into edits. Ids are handed out here, in reading order, once every id of the page is known. */
export function writeHighlights(
  { source, existing }: Pick<Markers, "source" | "existing">,
  highlights: readonly Highlights[],
  mode: IdMode,
): AllHighlights {
  const taggings = concatenate(highlights.map((found) => found.taggings)).sort((a, b) => a.start - b.start);
  const replacesLegends = highlights.some((found) => found.replacesLegends);
  const { ids, tags } = existing.keptBeside(taggings, replacesLegends);
  for (const tag of highlights.flatMap((found) => found.tagsInEdits ?? [])) tags.add(tag);

  const claimId = createIdClaimer(mode, ids);
  const edits: Edit[] = [];
  for (const tagging of taggings) {
    for (const tag of tagging.tags) tags.add(tag);
    if (tagging.origin === "marker") wrap(tagging, claimId, edits);
    else edits.push(...retag(source, tagging, claimId));
  }
  return { edits: concatenate([edits, ...highlights.map((found) => found.edits)]), taggings, tags };
}

function createIdClaimer(mode: IdMode, taken: ReadonlySet<string>): ClaimId {
  /** Tags that have been met before, and so give no further id. */
  const spent = new Set<Tag>();
  return (tags) => {
    for (const tag of mode === "none" ? [] : tags) {
      if (spent.has(tag)) continue;
      const id = tag.slice(1);
      const isName = tag.startsWith("#") && !isEffectTag(tag);
      if (mode === "all" && isName) return id;
      spent.add(tag);
      if (isName && !taken.has(id)) return id;
    }
    return undefined;
  };
}

const classAttribute = memoize(
  (tags) => ` class="${escapeHtml([...new Set(tags.split(" "))].map(classOf).join(" "))}"`,
);

function openingAttributes(id: string | undefined, tags: readonly Tag[]): string {
  const classes = classAttribute(tags.length === 1 ? (tags[0] ?? "") : tags.join(" "));
  return id === undefined ? classes : ` id="${escapeHtml(id)}"${classes}`;
}

function spellRecorded(id: string | undefined, tags: readonly Tag[]): string {
  const classes = escapeHtml([...new Set(tags.map(classOf))].join(" "));
  if (id === undefined) return ` class="${classes}" ${RULE_ATTRIBUTE}="${classes}"`;
  return ` id="${escapeHtml(id)}" class="${classes}" ${RULE_ATTRIBUTE}="#${escapeHtml(id)} ${classes}"`;
}

const recordedClasses = memoize((tags) => spellRecorded(undefined, tags.split(" ")));

/** Like `openingAttributes`, with a rule's record of them. Cells with the same tags share the string. */
function recordedAttributes(id: string | undefined, tags: readonly Tag[]): string {
  return id === undefined ? recordedClasses(tags.join(" ")) : spellRecorded(id, tags);
}

function wrap(
  { start, tags, runs, isInAttribute, record }: SpanTagging,
  claimId: ClaimId,
  edits: Edit[],
): void {
  const escaped = (markup: string): string => (isInAttribute ? escapeHtml(markup) : markup);
  const recorded = record === undefined ? "" : ` ${record}=""`;
  for (const run of runs) {
    const continued = run === runs[0] ? "" : ` ${CONTINUED_ATTRIBUTE}=""`;
    // A span that may be taken back gets no id, which would otherwise move from run to run.
    const id = isInAttribute || recorded ? undefined : claimId(tags);
    // At one offset, end tags come before start tags, and an outer marker's span goes around an inner one's.
    const rank = (recorded ? run.start : start) + 1;
    edits.push(
      insertion(run.start, escaped(`<span${openingAttributes(id, tags)}${recorded}${continued}>`), rank),
      insertion(run.end, escaped("</span>"), run.start === run.end ? rank : recorded ? INNERMOST_END : -rank),
    );
  }
}

const NAMING_ATTRIBUTES = ["id", "class", RULE_ATTRIBUTE];

function isUnnamed(element: PageElement): boolean {
  return !NAMING_ATTRIBUTES.some((name) => findAttribute(element, name));
}

/** Gives an element its tags, in place of whatever an earlier rule gave it. A bare cell has no `element`. */
function retag(source: string, { element, start, tags, origin }: ElementTagging, claimId: ClaimId): Edit[] {
  if (!element || (origin === "rule" && tags.length > 0 && isUnnamed(element))) {
    const added = (origin === "rule" ? recordedAttributes : openingAttributes)(claimId(tags), tags);
    return [element ? addAttributes(source, element, added) : insertion(start + "<td".length, added)];
  }
  const own = withoutRuleResult(element);
  const addedId = own.id === undefined && origin !== "attribute" ? claimId(tags) : undefined;
  const addedClasses = [...new Set(tags.map(classOf))].filter((name) => !own.classes.includes(name));
  const record =
    origin === "rule" ? [...(addedId === undefined ? [] : [`#${addedId}`]), ...addedClasses] : [];

  const kept = classesWithoutRule(element);
  return setAttributes(source, element, {
    id: own.id ?? addedId,
    class: addedClasses.length === 0 ? kept : [...(kept ? [kept] : []), ...addedClasses].join(" "),
    [RULE_ATTRIBUTE]: record.join(" ") || undefined,
  });
}
