import { firstTimes } from "../base/collections.js";
import { type Edit, insertion, replacement } from "../page/edits.js";
import type { PageElement } from "../page/element.js";

/**
 * Puts the block (or nothing, if it is "") where the earlier one stood, or else at `offset`. A template
 * with colours gets a copy, because its content may be shown in a shadow root that page styles do not reach.
 */
export function placeBlock(
  block: string,
  offset: number,
  earlier: readonly PageElement[],
  templates: readonly PageElement[],
): Edit[] {
  const PAGE = -1;
  const isFirst = firstTimes();
  const isFirstFor = (template: PageElement | undefined): boolean => isFirst(template?.start ?? PAGE);

  const edits = earlier.map((element) => replacement(element, isFirstFor(element.template) ? block : ""));
  if (block === "") return edits;
  if (isFirstFor(undefined)) edits.push(insertion(offset, block));
  for (const template of templates) {
    // At the end, since scripts often take a template's first child.
    if (template.hasEndTag && isFirstFor(template)) {
      edits.push(insertion(template.contentEnd, block));
    }
  }
  return edits;
}
