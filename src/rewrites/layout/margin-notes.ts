import { type Edit, editedSlice, insertion, removal, replacement } from "../../page/edits.js";
import { wordsOf } from "../../page/element.js";
import { findFootnotes, type Footnote, footnotePartOf, NOTE_ATTRIBUTE } from "../../page/footnotes.js";
import { plainText } from "../../page/plain-text.js";
import { setAttributes } from "../../page/start-tag.js";
import { escapeHtml } from "../../page/text.js";
import { isElement, lineage, type Tree, type TreeElement, walk } from "../../page/tree.js";

/** Beside these there is no margin to float into. */
const NO_MARGIN = new Set(["table", "nav", "pre", "aside", "figure", "button"]);
const NO_MARGIN_CLASS = /^(?:(?:side|quote|embed)-(?:left|right)|fullwidth)$/;

/**
 * Copies each footnote to its first reference, since CSS alone cannot move it there. The theme shows
 * the copies where there is a margin, and the list at the end elsewhere, or if some note has no copy.
 */
export function marginNotes(tree: Tree, source: string): Edit[] {
  const notes = findFootnotes(tree);
  const copies = notes.flatMap((note) => {
    const [reference] = note.references;
    const content = reference && hasMargin(reference, note) ? inlineCopy(note.item, source) : undefined;
    return reference && content !== undefined ? { reference, content } : [];
  });
  const coverage = copies.length === notes.length ? "all" : "some";
  return copies.map(({ reference, content }) => {
    const mark =
      isElement(reference.parent) && reference.parent.name === "sup" ? reference.parent : reference;
    const label = `<sup>${escapeHtml(plainText(reference))}</sup>`;
    // Skipped, so that a later run does not read the copy for markers.
    return insertion(
      mark.scanned.end,
      `<small class="highlight-skip" role="note" ${NOTE_ATTRIBUTE}="${coverage}">${label} ${content}</small>`,
    );
  });
}

function hasMargin(reference: TreeElement, { section }: Footnote): boolean {
  return !lineage(reference).some(
    (above) =>
      above === section ||
      above.scanned.kind.isHeading ||
      NO_MARGIN.has(above.name) ||
      NOTE_ATTRIBUTE in above.attribs ||
      wordsOf(above.scanned, "class").some((name) => NO_MARGIN_CLASS.test(name)),
  );
}

/** The note as inline markup without ids, or `undefined` if it holds more than paragraphs. */
function inlineCopy(item: TreeElement, source: string): string | undefined {
  const edits: Edit[] = [];
  const obstacles: TreeElement[] = [];
  let paragraphs = 0;
  walk(item, (node) => {
    if (!isElement(node)) return false;
    const { start, contentStart, contentEnd, end, kind } = node.scanned;
    if (footnotePartOf(node) === "backlink") {
      edits.push(removal({ start, end }));
      return false;
    }
    const isUnclosed = !kind.isVoid && !node.scanned.hasEndTag && contentStart < end;
    if (node.name === "p") {
      edits.push(
        replacement({ start, end: contentStart }, paragraphs++ > 0 ? "<br/>" : ""),
        removal({ start: contentEnd, end }),
      );
    } else if (kind.isBlock || kind.isHidden || isUnclosed) {
      obstacles.push(node);
    } else {
      edits.push(...setAttributes(source, node.scanned, { id: undefined }));
    }
    return true;
  });
  if (obstacles.length > 0) return undefined;
  const { contentStart, contentEnd } = item.scanned;
  return editedSlice(source, { start: contentStart, end: contentEnd }, edits).trim();
}
