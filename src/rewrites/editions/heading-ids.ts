import type { Gone } from "../../page/gone.js";
import { decodeUrl } from "../../page/links.js";
import { plainText } from "../../page/plain-text.js";
import { lineage, type Tree } from "../../page/tree.js";
import { anchorOf, createIdMaker } from "../layout/toc.js";
import type { EditionEdits } from "./edition-edits.js";
import { wordsIn } from "./words.js";

/** Attributes that may hold an id, alone or at the end, as in `#id`, `page.html#id` and Pandoc's `toc-id`. */
const MAY_NAME_AN_ID = /^(?:id|name|href|(?:aria|data)-.+)$/;

/** Renderers make a heading's id from its words. Where some words are gone, the id is made again from the rest. */
export function renewHeadingIds(tree: Tree, gone: Gone, changes: EditionEdits): void {
  const cut = gone
    .outermost()
    .flatMap(({ parent }) => lineage(parent).find(({ scanned }) => scanned.kind.isHeading) ?? []);
  if (cut.length === 0) return;
  const makeId = createIdMaker(tree);
  const renamed = new Map<string, string>();
  for (const heading of new Set(cut)) {
    const id = anchorOf(heading);
    const text = plainText(heading, gone.has);
    if (id === undefined || !spellsGoneWord(id, plainText(heading), text)) continue;
    renamed.set(id, makeId(wordsIn(text).join(" ") || "section"));
  }
  for (const element of renamed.size > 0 ? tree.elements : []) {
    for (const [name, value] of Object.entries(element.attribs)) {
      const renewed = MAY_NAME_AN_ID.test(name) ? withRenamedId(value, renamed) : undefined;
      if (renewed !== undefined) changes.set(element, { [name]: renewed });
    }
  }
}

/** Whether an id holds a word that its heading has lost. An id may lack the heading's accents and punctuation. */
function spellsGoneWord(id: string, whole: string, kept: string): boolean {
  const bare = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "");
  const keptWords = new Set(wordsIn(bare(kept)));
  const spelt = wordsIn(bare(id)).join("");
  return wordsIn(bare(whole)).some((word) => !keptWords.has(word) && spelt.includes(word));
}

function withRenamedId(value: string, renamed: ReadonlyMap<string, string>): string | undefined {
  const prefix = /^(?:[^#]*#|toc-)?/.exec(value)?.[0] ?? "";
  const rest = value.slice(prefix.length);
  const id = [value, rest, decodeUrl(rest)].map((old) => renamed.get(old)).find(Boolean);
  return id === undefined ? undefined : (renamed.has(value) ? "" : prefix) + id;
}
