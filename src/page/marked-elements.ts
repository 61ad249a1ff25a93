import type { PageText } from "./draft.js";
import type { Edit } from "./edits.js";
import { findAttribute, type PageElement } from "./element.js";
import { scan } from "./scan.js";
import { setAttributes } from "./start-tag.js";

/** On the stand-in for a part of remark's Markdown, such as code. The part comes back as it was. */
export const PART_ATTRIBUTE = "data-hh-part";

/** Marks the contents that we add. The value lists the ids that we gave to headings, for `--fresh` to remove. */
export const TOC_ATTRIBUTE = "data-hh-toc";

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

/** On a part of a foreign tree whose text no reader sees, such as a path in the metadata. Matches leave it alone. */
export const UNREAD_ATTRIBUTE = "data-hh-unread";
