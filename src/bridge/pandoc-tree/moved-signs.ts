// citeproc takes away the space before a note or a superscript, and may move the punctuation after it to its front.
// It does the same to a marker's space and brace: https://pandoc.org/MANUAL.html#specifying-a-citation-style

import { TAG_PATTERN } from "../../styling/tags/tag.js";
import { type Inline, isSpace } from "./pandoc-nodes.js";

const ONLY_OPENER = new RegExp(`^[{<]${TAG_PATTERN}$`);
const ENDS_WITH_OPENER = new RegExp(`[{<]${TAG_PATTERN}$`);
const PUNCTUATION = /^\p{P}+$/u;

const textOf = (node: Inline | undefined): string => (node?.t === "Str" ? node.c : " ");

/** Puts the signs of `{#bgred [@key]}.` around the citation again, in place. */
export function restoreSignsAtCitations(list: Inline[]): void {
  for (let at = list.length - 1; at > 0; at--) {
    const citation = list[at];
    if (citation?.t !== "Cite" || !["Note", "Superscript"].includes(citation.c[1].at(-1)?.t ?? "")) continue;
    // citeproc leaves an empty word where the punctuation was.
    const isMoved = PUNCTUATION.test(textOf(list[at - 1])) && textOf(list[at + 1]) === "";
    // Where no space came first, Pandoc 3 moves the punctuation into the citation.
    const moved = isMoved ? list[at - 1] : citation.c[1].at(-2);
    if (moved?.t === "Str" && PUNCTUATION.test(moved.c) && moved.c.includes("}")) {
      list.splice(at + 1, 0, { t: "Str", c: moved.c.replace(/[^}]/g, "") });
      moved.c = moved.c.replaceAll("}", "");
    }
    const opener = at - (isMoved ? 2 : 1);
    if (!ENDS_WITH_OPENER.test(textOf(list[opener]))) continue;
    list.splice(opener + 1, 0, { t: "Space" });
    // This is the space that citeproc would have taken.
    if (ONLY_OPENER.test(textOf(list[opener])) && isSpace(list[opener - 1])) list.splice(opener - 1, 1);
    at = opener;
  }
}
