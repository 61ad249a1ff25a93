import type { PageText } from "./draft.js";
import type { Edit } from "./edits.js";
import { findAttribute, type PageElement } from "./element.js";
import { scan } from "./scan.js";
import { setAttributes } from "./start-tag.js";

/** Sets attributes on every element that has the attribute `name`. By default, that attribute is removed. */
export function editMarked(
  page: PageText,
  name: string,
  valuesFor: (element: PageElement) => Record<string, string | undefined> = () => ({ [name]: undefined }),
): Edit[] {
  const edits: Edit[] = [];
  if (!page.text.includes(name)) return edits;
  scan(page, {
    open(element) {
      if (findAttribute(element, name)) edits.push(...setAttributes(page.text, element, valuesFor(element)));
    },
  });
  return edits;
}
