import type { PageText } from "./draft.js";
import type { Edit } from "./edits.js";
import { scan } from "./scan.js";
import { setAttributes } from "./start-tag.js";

/** Edits that take an attribute off every element. A page that never mentions it is not scanned. */
export function removeEverywhere(page: PageText, name: string): Edit[] {
  const edits: Edit[] = [];
  if (!page.text.includes(name)) return edits;
  scan(page, {
    open: (element) => edits.push(...setAttributes(page.text, element, { [name]: undefined })),
    close: () => undefined,
    text: () => undefined,
  });
  return edits;
}
