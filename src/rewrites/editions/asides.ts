import type { PageText } from "../../page/draft.js";
import { type Edit, removal } from "../../page/edits.js";
import { closest } from "../../page/element.js";
import type { Gone } from "../../page/gone.js";
import { scan } from "../../page/scan.js";
import type { Tree } from "../../page/tree.js";
import type { Tag } from "../../styling/tags/tag.js";
import type { EditionEdits } from "./edition-edits.js";

/** Comments that servers, old browsers and frameworks act on, and those without a word. */
const WORKING_COMMENT =
  /^<!--(?:[^\p{L}\p{N}]*$|\[(?:if|endif)|<!\[endif|#[a-z]|!|\s?\/?(?:ko\b|wp:|esi\b|v-if|teleport|lit-|\?lit|astro:|email_off|googleo))/u;

/** Authors keep notes and answers in comments, where no selector reaches. Comments in `<head>` are the theme's. */
export function removeComments(page: PageText, gone: Gone): Edit[] {
  const goneStarts = new Set(gone.outermost().map(({ scanned }) => scanned.start));
  const edits: Edit[] = [];
  scan(page, {
    comment(start, end, parent) {
      if (WORKING_COMMENT.test(page.text.slice(start, end))) return;
      const isLeftAlone = closest(
        parent,
        (above) => above.kind.name === "head" || goneStarts.has(above.start),
      );
      if (!isLeftAlone) edits.push(removal({ start, end }));
    },
  });
  return edits;
}

/** Takes these tags' markers out of attributes such as `alt`, and returns the tags that it met. */
export function removeMarkersInAttributes(
  { elements }: Tree,
  tags: ReadonlySet<Tag>,
  changes: EditionEdits,
): Set<Tag> {
  const met = new Set<Tag>();
  for (const element of elements) {
    for (const [name, value] of Object.entries(element.attribs)) {
      const kept = withoutMarkers(value, tags, met);
      if (kept !== value) changes.set(element, { [name]: kept.trim() });
    }
  }
  return met;
}

/** A marker that is not closed runs to the end of the text: a site generator may have cut a description short. */
function withoutMarkers(text: string, tags: ReadonlySet<Tag>, met: Set<Tag>): string {
  let [kept, copied] = ["", 0];
  for (const { 0: opener, 1: tag = "", index } of text.matchAll(/[{<]([#.][^\s{}<>]+)\s/g)) {
    if (index < copied || !tags.has(tag)) continue;
    met.add(tag);
    kept += text.slice(copied, index);
    const closer = opener.startsWith("{") ? "}" : ">";
    copied = index + opener.length;
    for (let depth = 1; depth > 0 && copied < text.length; copied++) {
      if (text[copied] === closer) depth--;
      else if (closer === "}" && text[copied] === "{") depth++;
    }
  }
  return kept + text.slice(copied);
}
