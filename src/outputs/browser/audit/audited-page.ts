import type { PageText } from "../../../page/draft.js";
import { applyEdits, type Edit, insertion } from "../../../page/edits.js";
import { closest, findAttribute, type PageElement, wordsOf } from "../../../page/element.js";
import { scan } from "../../../page/scan.js";
import { decodeText } from "../../../page/text.js";
import { BLOCK_ATTRIBUTE } from "../../../styling/block/stored-format.js";
import { CLASS_PREFIX } from "../../../styling/tags/tag.js";
import type { Vocabulary } from "../../../styling/tags/vocabulary.js";

/** Numbers the highlights in the copy that the browser gets, so that each leads back to its line. */
export const AUDIT_ATTRIBUTE = "data-hh-audit";
/** Stands for highlighted text in a page's plain text. */
export const GAP = "\0";
const CONTEXT_LENGTH = 20;

export interface Highlight {
  offset: number;
  classes: string[];
  text: string;
  /** The plain text before and after the highlight in its paragraph or row, without white space. */
  before: string;
  after: string;
}

/** A result as the pipeline wrote it, before any script has run. */
export interface AuditedPage {
  highlights: Highlight[];
  numberedText: string;
  /** The text outside highlights, without white space. */
  plainText: string;
  hasBlock: boolean;
}

export function withoutSpace(text: string): string {
  return text.replace(/\s+/g, "");
}

export function readHighlights(page: PageText, vocabulary: Vocabulary): AuditedPage {
  const { text: source } = page;
  const highlights: Highlight[] = [];
  const edits: Edit[] = [];
  const open: { element: PageElement; highlight: Highlight }[] = [];
  let [plainText, stretch, hasBlock] = ["", "", false];
  let previous: Highlight | undefined;
  const endStretch = (): string => {
    const ended = stretch;
    if (previous) previous.after = ended.slice(0, CONTEXT_LENGTH);
    [plainText, stretch, previous] = [plainText + ended, "", undefined];
    return ended;
  };
  const endLineAt = ({ kind }: PageElement): void => {
    if (kind.isBlock && !kind.isCell) endStretch();
  };

  scan(page, {
    open(element) {
      endLineAt(element);
      if (element.template?.kind.name === "template" || element.isSkipped) return;
      hasBlock ||= element.kind.name === "style" && !!findAttribute(element, BLOCK_ATTRIBUTE);
      const classes = tagClassesOf(element, vocabulary);
      if (classes.length === 0) return;
      const before = endStretch().slice(-CONTEXT_LENGTH);
      const highlight = { offset: element.start, classes, text: "", before, after: "" };
      const afterName = element.start + 1 + element.kind.name.length;
      edits.push(insertion(afterName, ` ${AUDIT_ATTRIBUTE}="${highlights.length}"`));
      highlights.push(highlight);
      open.push({ element, highlight });
      plainText += GAP;
    },
    close(element) {
      if (open.at(-1)?.element === element) previous = open.pop()?.highlight;
      endLineAt(element);
    },
    text(start, end, parent) {
      if (closest(parent, ({ kind }) => kind.isHidden || kind.isRawText)) return;
      const text = decodeText(source.slice(start, end));
      for (const { highlight } of open) highlight.text += text;
      if (open.length === 0) stretch += withoutSpace(text);
    },
  });
  endStretch();
  return { highlights, numberedText: applyEdits(source, edits), plainText, hasBlock };
}

/** A class from the user's styles is a tag only on the elements that markers, hashtags and rules tag. */
function tagClassesOf(element: PageElement, { defined }: Vocabulary): string[] {
  const takesClasses = !element.isProtected && (element.kind.isCell || element.kind.name === "span");
  return wordsOf(element, "class").filter(
    (name) => name.startsWith(CLASS_PREFIX) || (takesClasses && defined.has(`.${name}`)),
  );
}
