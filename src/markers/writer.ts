import type { IdMode } from "../options/options.js";
import { type Edit, insertion, removal } from "../page/edits.js";
import { attributeOf, wordsOf } from "../page/element.js";
import { setAttributes } from "../page/start-tag.js";
import { escapeHtml } from "../page/text.js";
import { withoutRuleResult } from "./inventory.js";
import type { Markers } from "./reader.js";
import {
  classOf,
  CONTINUED_ATTRIBUTE,
  type ElementTagging,
  isValueTag,
  RULE_ATTRIBUTE,
  type SpanTagging,
  type Tag,
} from "./tag.js";

type ClaimId = (tags: readonly Tag[]) => string | undefined;

/** Turns what was found into edits. Ids are handed out here, once every id of the page is known. */
export function writeMarkers({ source, removals, taggings, inventory }: Markers, mode: IdMode): Edit[] {
  inventory.keepRuleResults(taggings);
  const claimId: ClaimId = (tags) => {
    if (mode === "none") return undefined;
    const isFree = (tag: Tag): boolean =>
      tag[0] === "#" && !isValueTag(tag) && (mode === "all" || !inventory.ids.has(tag.slice(1)));
    const id = tags.find(isFree)?.slice(1);
    if (id !== undefined) inventory.ids.add(id);
    return id;
  };

  const edits = removals.map(removal);
  for (const tagging of taggings.sort((a, b) => a.start - b.start)) {
    if (tagging.origin === "marker") wrap(tagging, claimId, edits);
    else edits.push(...retag(source, tagging, claimId));
  }
  return edits;
}

function wrap({ start, tags, runs }: SpanTagging, claimId: ClaimId, edits: Edit[]): void {
  const classes = escapeHtml(tags.map(classOf).join(" "));
  runs.forEach((run, index) => {
    const id = claimId(tags);
    const idAttribute = id === undefined ? "" : ` id="${escapeHtml(id)}"`;
    const continued = index === 0 ? "" : ` ${CONTINUED_ATTRIBUTE}=""`;
    // At one offset, end tags come before start tags, and an outer marker's span goes around an inner one's.
    edits.push(
      insertion(run.start, `<span${idAttribute} class="${classes}"${continued}>`, start + 1),
      insertion(run.end, "</span>", run.start === run.end ? start + 1 : -start - 1),
    );
  });
}

/** Gives an element its tags, in place of whatever an earlier rule gave it. */
function retag(source: string, { element, tags, origin }: ElementTagging, claimId: ClaimId): Edit[] {
  const own = withoutRuleResult(element);
  const addedId = own.id === undefined && origin !== "attribute" ? claimId(tags) : undefined;
  const addedClasses = [...new Set(tags.map(classOf))].filter(
    (className) => !own.classes.includes(className),
  );
  const record =
    origin === "rule" ? [...(addedId === undefined ? [] : [`#${addedId}`]), ...addedClasses] : [];

  // Unless a class is taken back, the attribute only grows, so its own spacing stays.
  const keepsAll = own.classes.length === wordsOf(element, "class").length;
  const kept = keepsAll ? attributeOf(element, "class") : own.classes.join(" ") || undefined;
  return setAttributes(source, element, {
    id: own.id ?? addedId,
    class: addedClasses.length === 0 ? kept : [...(kept ? [kept] : []), ...addedClasses].join(" "),
    [RULE_ATTRIBUTE]: record.join(" ") || undefined,
  });
}
