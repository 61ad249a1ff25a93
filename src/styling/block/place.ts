import { firstTimes } from "../../base/collections.js";
import { type Edit, insertion, replacement } from "../../page/edits.js";
import type { PageElement } from "../../page/element.js";

/**
 * Puts the block (or nothing, if it is "") where the earlier one stood, or else at `offset`. Each of the
 * `carriers` gets a copy: templates with colours, whose content may be shown in a shadow root that page styles
 * do not reach, and content that a theme moves into another page.
 */
export function placeBlock(
  block: string,
  offset: number,
  earlier: readonly PageElement[],
  carriers: readonly PageElement[],
): Edit[] {
  const PAGE = -1;
  const isFirst = firstTimes();
  const isFirstFor = (carrier: PageElement | undefined): boolean => isFirst(carrier?.start ?? PAGE);
  const carrierOf = ({ template, parent }: PageElement): PageElement | undefined =>
    template ?? carriers.find(({ start }) => start === parent?.start);

  const edits = earlier.map((element) => replacement(element, isFirstFor(carrierOf(element)) ? block : ""));
  if (block === "") return edits;
  if (isFirstFor(undefined)) edits.push(insertion(offset, block));
  for (const carrier of carriers) {
    // At the end, since scripts often take a template's first child.
    if (carrier.hasEndTag && isFirstFor(carrier)) edits.push(insertion(carrier.contentEnd, block));
  }
  return edits;
}
