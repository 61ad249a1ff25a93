import type { PageText } from "./draft.js";
import type { Edit } from "./edits.js";
import { findAttribute, type PageElement } from "./element.js";
import { scan } from "./scan.js";
import { setAttributes } from "./start-tag.js";

/** Edits every element that has an attribute, by default to remove it. A page that never mentions it is not scanned. */
export function editMarked(
  page: PageText,
  name: string,
  edit = (source: string, element: PageElement): Edit[] =>
    setAttributes(source, element, { [name]: undefined }),
): Edit[] {
  const edits: Edit[] = [];
  if (!page.text.includes(name)) return edits;
  scan(page, {
    open: () => undefined,
    text: () => undefined,
    close(element) {
      if (findAttribute(element, name)) edits.push(...edit(page.text, element));
    },
  });
  return edits;
}
