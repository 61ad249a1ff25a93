import { firstTimes } from "../base/collections.js";
import type { IdMode } from "../base/options/options.js";
import { attributesWithoutRule, withoutRuleResult } from "../highlights/existing-tags.js";
import { unround } from "../highlights/tables/applying/unround.js";
import type { Draft } from "../page/draft.js";
import { removal } from "../page/edits.js";
import { wordsOf } from "../page/element.js";
import { NOTE_ATTRIBUTE } from "../page/footnotes.js";
import { Gone } from "../page/gone.js";
import { setAttributes } from "../page/start-tag.js";
import { buildTree, type TreeElement } from "../page/tree.js";
import { CLASS_PREFIX, classOf, LEGEND_ATTRIBUTE, RULE_ATTRIBUTE } from "../styling/tags/tag.js";
import { TOC_ATTRIBUTE } from "./layout/toc.js";

const OWN_MARKUP = [TOC_ATTRIBUTE, NOTE_ATTRIBUTE, LEGEND_ATTRIBUTE];

/** Takes back what earlier runs did to a page's markup, apart from converted markers. Their styles go with the block. */
export function undoEarlierRuns(draft: Draft, ids: IdMode): void {
  if (!draft.text.includes(CLASS_PREFIX)) return;
  const { elements } = buildTree(draft);
  const isOwnMarkup = ({ attribs }: TreeElement): boolean => OWN_MARKUP.some((name) => name in attribs);
  const added = new Gone(elements.filter(isOwnMarkup));
  const kept = elements.filter((element) => !added.has(element));
  const isSurplus = surplusIdTest(kept, ids);
  const headingIds = new Set(elements.flatMap(({ scanned: written }) => wordsOf(written, TOC_ATTRIBUTE)));

  const edits = kept.flatMap((element) => {
    const { attribs, scanned: written } = element;
    const values = RULE_ATTRIBUTE in attribs ? attributesWithoutRule(written) : {};
    if (isSurplus(element) || (written.kind.isHeading && headingIds.has(attribs.id ?? ""))) {
      values.id = undefined;
    }
    return [...setAttributes(draft.text, written, values), ...unround(element, draft.text)];
  });
  draft.apply([...edits, ...added.outermost().map(({ scanned: written }) => removal(written))]);
}

/** Tells, in document order, the ids of tags that this mode would not have given. */
function surplusIdTest(elements: readonly TreeElement[], mode: IdMode): (element: TreeElement) => boolean {
  const hasTagsId = ({ attribs: { id }, scanned: written }: TreeElement): boolean =>
    id !== undefined && withoutRuleResult(written).classes.includes(classOf(`#${id}`));
  const authors = new Set(
    elements
      .filter((element) => !hasTagsId(element))
      .map(({ scanned: written }) => withoutRuleResult(written).id),
  );
  const isFirst = firstTimes();
  return (element) => {
    if (mode === "all" || !hasTagsId(element)) return false;
    return mode === "none" || authors.has(element.attribs.id) || !isFirst(element.attribs.id ?? "");
  };
}
