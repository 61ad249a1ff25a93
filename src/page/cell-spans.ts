import { attributeOf, type PageElement } from "./element.js";

// https://html.spec.whatwg.org/multipage/tables.html#attributes-common-to-td-and-th-elements
const MAX_COLSPAN = 1000;
const MAX_ROWSPAN = 65534;

export function colspanOf(cell: PageElement): number {
  return spanOf(attributeOf(cell, "colspan"), MAX_COLSPAN) || 1;
}

/** `rowspan="0"` means the rest of the section, and no span reaches further. */
export function rowspanOf(cell: PageElement): number {
  return spanOf(attributeOf(cell, "rowspan"), MAX_ROWSPAN) || Infinity;
}

function spanOf(value: string | undefined, cap: number): number {
  const span = value === undefined ? 1 : parseInt(value, 10);
  return span >= 0 ? Math.min(span, cap) : 1;
}
