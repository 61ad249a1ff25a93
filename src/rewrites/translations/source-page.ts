import { PageFault } from "../../base/positions.js";
import type { Draft } from "../../page/draft.js";
import { removal } from "../../page/edits.js";
import { NOTE_ATTRIBUTE } from "../../page/footnotes.js";
import { buildTree, isFrame, type Tree } from "../../page/tree.js";
import { mayHoldSlides } from "../slides/remark.js";
import { ownLanguageOf } from "./text/elements.js";

export interface SourcePage {
  tree: Tree;
  language: string | undefined;
  hadMarginNotes: boolean;
}

/** Readies a converted page for either direction. Its margin notes go, since they only copy the footnotes. */
export function openSourcePage(draft: Draft): SourcePage {
  const tree = buildTree(draft);
  const slides = tree.elements.find(({ name, attribs }) => name === "textarea" && attribs.id === "source");
  if (slides && mayHoldSlides(draft.text)) {
    const reason =
      "remark slides are Markdown until the browser shows them, so a table cannot translate them; translate their source";
    throw new PageFault("invalid-usage", slides.scanned.start, reason);
  }
  const notes = tree.elements.filter(({ attribs }) => NOTE_ATTRIBUTE in attribs);
  draft.apply(notes.map(({ scanned: written }) => removal(written)));
  return {
    tree: notes.length > 0 ? buildTree(draft) : tree,
    language: tree.elements.filter(isFrame).map(ownLanguageOf).findLast(Boolean),
    hadMarginNotes: notes.length > 0,
  };
}
