import type { Options } from "../../base/options/options.js";
import type { Draft } from "../../page/draft.js";
import { removal } from "../../page/edits.js";
import { NOTE_ATTRIBUTE } from "../../page/footnotes.js";
import { TOC_ATTRIBUTE } from "../../page/marked-elements.js";
import { buildTree, withAttribute } from "../../page/tree.js";
import { marginNotes } from "./margin-notes.js";
import { tableOfContents } from "./toc.js";

/** Adds the markup that `--toc` and the article theme need, in place of an earlier run's. */
export class Layout {
  constructor(private readonly options: Options) {}

  arrange(draft: Draft): void {
    const { theme, inline } = this.options;
    const hasOwnMarkup = draft.text.includes(TOC_ATTRIBUTE) || draft.text.includes(NOTE_ATTRIBUTE);
    const mayHaveNotes = theme === "article" && /footnote|doc-endnotes/.test(draft.text);
    if (!hasOwnMarkup && !mayHaveNotes && !this.options.toc) return;

    const tree = buildTree(draft);
    const earlierToc = withAttribute(tree, TOC_ATTRIBUTE);
    const wantsToc = this.options.toc ?? (earlierToc.length > 0 && theme !== "none");
    const earlier = [
      ...earlierToc,
      ...(theme === undefined && !inline ? [] : withAttribute(tree, NOTE_ATTRIBUTE)),
    ];
    draft.apply([
      ...earlier.map(({ scanned }) => removal(scanned)),
      ...(wantsToc ? tableOfContents(tree, draft.text) : []),
      // Only a stylesheet hides either a note or its copy in the margin, and mail has none.
      ...(theme === "article" && !inline ? marginNotes(tree, draft.text) : []),
    ]);
  }
}
