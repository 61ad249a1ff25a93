import { firstTimes } from "../base/collections.js";
import type { IdMode } from "../base/options/options.js";
import { attributesWithoutRule, withoutRuleResult } from "../highlights/existing-tags.js";
import { removeMade } from "../highlights/prose/made-spans.js";
import { unround } from "../highlights/tables/applying/unround.js";
import type { Draft } from "../page/draft.js";
import { removal } from "../page/edits.js";
import { CHANGE_ATTRIBUTE } from "../page/element.js";
import { NOTE_ATTRIBUTE } from "../page/footnotes.js";
import { Gone } from "../page/gone.js";
import { TOC_ATTRIBUTE } from "../page/marked-elements.js";
import { select } from "../page/select.js";
import { setAttributes } from "../page/start-tag.js";
import { buildTree, type TreeElement } from "../page/tree.js";
import {
  CLASS_PREFIX,
  classOf,
  LEGEND_ATTRIBUTE,
  MATCH_ATTRIBUTE,
  RULE_ATTRIBUTE,
} from "../styling/tags/tag.js";
import { idsMadeForToc } from "./layout/toc.js";

const OWN_MARKUP = `[${TOC_ATTRIBUTE}], [${NOTE_ATTRIBUTE}], [${LEGEND_ATTRIBUTE}]`;

/** Takes back what earlier runs did to a page's markup, apart from converted markers. */
export function undoEarlierRuns(draft: Draft, ids: IdMode): void {
  for (const record of [MATCH_ATTRIBUTE, CHANGE_ATTRIBUTE]) draft.apply(removeMade(draft, record));
  if (!draft.text.includes(CLASS_PREFIX)) return;
  const tree = buildTree(draft);
  const added = new Gone(select(tree, OWN_MARKUP));
  const kept = tree.elements.filter((element) => !added.has(element));
  const isSurplus = surplusIdTest(kept, ids);
  const headingIds = idsMadeForToc(tree);

  const edits = kept.flatMap((element) => {
    const { attribs, scanned } = element;
    const values = RULE_ATTRIBUTE in attribs ? attributesWithoutRule(scanned) : {};
    const hasTocId = scanned.kind.isHeading && headingIds.has(attribs.id ?? "");
    if (isSurplus(element) || hasTocId) values.id = undefined;
    return [...setAttributes(draft.text, scanned, values), ...unround(element, draft.text)];
  });
  draft.apply([...edits, ...added.outermost().map(({ scanned }) => removal(scanned))]);
}

/** A test of whether an element has a tag's id that this mode would not have given it. Ask it in document order. */
function surplusIdTest(elements: readonly TreeElement[], mode: IdMode): (element: TreeElement) => boolean {
  const hasTagsId = ({ attribs: { id }, scanned }: TreeElement): boolean =>
    id !== undefined && withoutRuleResult(scanned).classes.includes(classOf(`#${id}`));
  const others = elements.filter((element) => !hasTagsId(element));
  const authorsIds = new Set(others.map(({ scanned }) => withoutRuleResult(scanned).id));
  const isFirst = firstTimes();
  return (element) => {
    if (mode === "all" || !hasTagsId(element)) return false;
    return mode === "none" || authorsIds.has(element.attribs.id) || !isFirst(element.attribs.id ?? "");
  };
}
