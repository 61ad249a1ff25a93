import { PageFault } from "../../base/positions.js";
import type { Draft } from "../../page/draft.js";
import { removal } from "../../page/edits.js";
import { NOTE_ATTRIBUTE } from "../../page/footnotes.js";
import { select } from "../../page/select.js";
import { buildTree, isFrame, type Tree, withAttribute } from "../../page/tree.js";
import { ownLanguageOf } from "../editions/language.js";
import { mayHoldSlides } from "../slides/remark.js";
import type { PageStrings } from "./table/update.js";
import { findEchoes } from "./text/echoes.js";
import { findAttributeUnits, findTextUnits } from "./text/text-units.js";

interface SourcePage {
  tree: Tree;
  language: string | undefined;
  hadMarginNotes: boolean;
}

/** Readies a page for `--translate` or `--strings`. Margin notes are removed, since they only copy the footnotes. */
export function openSourcePage(draft: Draft): SourcePage {
  const tree = buildTree(draft);
  const [slides] = select(tree, "textarea#source");
  if (slides && mayHoldSlides(draft.text)) {
    const reason =
      "remark slides are Markdown until the browser shows them, so a table cannot translate them; translate their source";
    throw new PageFault("invalid-usage", slides.scanned.start, reason);
  }
  const notes = withAttribute(tree, NOTE_ATTRIBUTE);
  draft.apply(notes.map(({ scanned }) => removal(scanned)));
  return {
    tree: notes.length > 0 ? buildTree(draft) : tree,
    language: tree.elements.filter(isFrame).map(ownLanguageOf).findLast(Boolean),
    hadMarginNotes: notes.length > 0,
  };
}

/** The texts of a page that need a row in the table, for a translation into `language`. */
export function stringsOf(draft: Draft, language: string, file: string | undefined): PageStrings {
  const page = openSourcePage(draft);
  const inText = findTextUnits(page.tree, draft.text, language, file);
  const echoes = findEchoes(inText);
  const patterns = [...inText.filter((unit) => !echoes.has(unit)), ...findAttributeUnits(page.tree, language)]
    .filter(({ isOptional }) => !isOptional)
    .sort((a, b) => a.start - b.start)
    .map(({ pattern }) => pattern);
  return { language: page.language, patterns };
}
