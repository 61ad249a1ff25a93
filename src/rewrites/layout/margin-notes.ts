import { type Edit, editedSlice, insertion, removal, replacement } from "../../page/edits.js";
import { hasClass } from "../../page/element.js";
import { findFootnotes, footnotePartOf, NOTE_ATTRIBUTE } from "../../page/footnotes.js";
import { plainText } from "../../page/plain-text.js";
import { HEADING, select } from "../../page/select.js";
import { setAttributes } from "../../page/start-tag.js";
import { escapeHtml } from "../../page/text.js";
import { isElement, lineage, parentOf, type Tree, type TreeElement, walk } from "../../page/tree.js";

/** Inside these elements, and those with these classes, a note has no margin to float into. */
const NO_MARGIN = `table, nav, pre, aside, figure, button, ${HEADING}, [${NOTE_ATTRIBUTE}]`;
const NO_MARGIN_CLASSES =
  "side-left side-right quote-left quote-right embed-left embed-right fullwidth".split(" ");

/**
 * Copies each footnote to its first reference, since CSS alone cannot move a note there. On a wide screen the
 * theme shows the copies. It shows the list of notes on a narrow screen, or if some note has no copy.
 */
export function marginNotes(tree: Tree, source: string): Edit[] {
  const notes = findFootnotes(tree);
  if (notes.length === 0) return [];
  const noMargin = new Set(select(tree, NO_MARGIN));
  const copies = notes.flatMap(({ item, section, references: [reference] }) => {
    const isCramped = lineage(reference).some(
      (above) => above === section || noMargin.has(above) || hasClass(above.scanned, ...NO_MARGIN_CLASSES),
    );
    const content = reference && !isCramped ? inlineCopy(item, source) : undefined;
    return reference && content !== undefined ? { reference, content } : [];
  });
  const coverage = copies.length === notes.length ? "all" : "some";
  return copies.map(({ reference, content }) => {
    const parent = parentOf(reference);
    const mark = parent?.name === "sup" ? parent : reference;
    const label = `<sup>${escapeHtml(plainText(reference))}</sup>`;
    // `highlight-skip` keeps a later run from reading the copy for markers.
    return insertion(
      mark.scanned.end,
      `<small class="highlight-skip" role="note" ${NOTE_ATTRIBUTE}="${coverage}">${label} ${content}</small>`,
    );
  });
}

/** The note as inline markup without ids, or `undefined` if it holds more than paragraphs. */
function inlineCopy(item: TreeElement, source: string): string | undefined {
  const edits: Edit[] = [];
  const obstacles: TreeElement[] = [];
  let paragraphs = 0;
  walk(item, (node) => {
    if (!isElement(node)) return false;
    const { scanned } = node;
    if (footnotePartOf(node.scanned) === "backlink") {
      edits.push(removal(scanned));
      return false;
    }
    const isUnclosed = !scanned.kind.isVoid && !scanned.hasEndTag && scanned.contentStart < scanned.end;
    if (node.name === "p") {
      edits.push(replacement(scanned.startTag, paragraphs++ > 0 ? "<br/>" : ""), removal(scanned.endTag));
    } else if (scanned.kind.isBlock || scanned.kind.isHidden || isUnclosed) {
      obstacles.push(node);
    } else {
      edits.push(...setAttributes(source, scanned, { id: undefined }));
    }
    return true;
  });
  return obstacles.length > 0 ? undefined : editedSlice(source, item.scanned.content, edits).trim();
}
