import { excerpt } from "../../base/diagnostics.js";
import { memoize } from "../../base/lazy.js";
import { nearMiss } from "../../base/nearest.js";
import type { Warn } from "../../page/draft.js";
import { type PageElement, wordsOf } from "../../page/element.js";
import { findFootnotes } from "../../page/footnotes.js";
import type { Gone } from "../../page/gone.js";
import { isElement, isText, lineage, parentOf, rangeOfNode, type Tree, walk } from "../../page/tree.js";
import type { Tag } from "../../styling/tags/tag.js";
import { DESCRIBING } from "./page-leaks.js";

/** What may be meant as a marker, a div's fence or a cell's hashtag, with the name in it. */
const ATTEMPT =
  /[{<]:?\s*([#.]?)\s?([\p{L}\p{N}_-]+)(?=([^]?))|(?:^|\n):{3,}\s*\{?\s*([#.]?)([\p{L}\p{N}_-]+)|(?<=^|\s)([#.])([\p{L}\p{N}_-]+)(?=\s*$)/gu;
/** Typing slips are looked for only in names this long. A shorter name is one slip away from too many words. */
const SHORTEST_SLIP = 6;

/** Warns of what stays in an edition though it looks meant for one of the dropped tags. */
export function warnOfNearMisses(tree: Tree, tags: ReadonlySet<Tag>, gone: Gone, warn: Warn): void {
  const meantBy = memoize((name) => [...tags].find((tag) => isLike(name, tag.slice(1))));
  const holdsGone = new Set(gone.outermost().flatMap(lineage));
  const report = (offset: number, what: string, remedy: string): void => {
    warn("edition-leak", offset, () => `${what} stays in the edition; ${remedy}`);
  };
  const check = (text: string, offset: number, parent: PageElement | undefined): void => {
    for (const match of text.matchAll(ATTEMPT)) {
      const tag = meantBy(match[2] ?? match[5] ?? match[7] ?? "");
      if (tag === undefined || !isAttempt(match, tag, parent)) continue;
      const remedy = parent?.isProtected
        ? `markers do not work in code, so give the whole block ${tag}`
        : `to drop text, write {${tag} text}`;
      report(offset + match.index, `"${excerpt(text.slice(match.index).trim())}"`, remedy);
    }
  };
  for (const { item, references } of tags.size > 0 ? findFootnotes(tree) : []) {
    if (references.length === 0 && !gone.has(item)) {
      report(item.scanned.start, "a footnote that nothing refers to", "cite it, or take it out");
    }
  }
  walk(tree.root, (node) => {
    if (isText(node)) check(node.data, rangeOfNode(node).start, parentOf(node)?.scanned);
    if (!isElement(node) || gone.has(node) || node.name === "script" || node.name === "style") return false;
    if (node.scanned.attributes.length === 0) return true;
    for (const { name, start } of node.scanned.attributes) {
      if (DESCRIBING.test(name) || name === "content") check(node.attribs[name] ?? "", start, undefined);
    }
    for (const name of holdsGone.has(node) ? [] : wordsOf(node.scanned, "class")) {
      // Jupyter turns a cell's tag into the class `tag_name` or `celltag_name`.
      const tag = meantBy(name.replace(/^(?:cell)?tag_/, ""));
      if (tag?.startsWith(".") && tag !== `.${name}`) {
        report(node.scanned.start, `the class "${name}"`, `write ${tag}, or add --drop .${name}`);
      }
    }
    return true;
  });
}

function isLike(typed: string, name: string): boolean {
  if (typed.toLowerCase() === name.toLowerCase()) return true;
  const maySlip = name.length >= SHORTEST_SLIP && Math.abs(typed.length - name.length) < 2;
  return maySlip && nearMiss(typed, [name]) !== undefined;
}

function isAttempt(
  [text, sign, name, next = "", , , hashtag]: RegExpExecArray,
  tag: Tag,
  parent: PageElement | undefined,
): boolean {
  if (hashtag !== undefined) return parent?.kind.isCell === true;
  if (name === undefined) return !parent?.isProtected;
  // In code, `{answer}` is a placeholder.
  if (parent?.isProtected) return sign !== "";
  // A well-formed opener needs no warning here: in an attribute it is removed, and in text it was reported as unclosed.
  if (text.slice(1) === tag && /^\s?$/.test(next)) return false;
  return sign !== "" || (text.startsWith("{") && /[\s:]/.test(next));
}
