import type { MarkdownIt, StateBlock } from "markdown-it";
import { HighlightError } from "../../base/diagnostics.js";
import { MAX_LIST_DEPTH } from "../../base/limits.js";

/** markdown-it drops the rest of a document, without a word, where blocks nest beyond its `maxNesting`. */
export function refuseDeepBlocks(markdown: MarkdownIt): void {
  const inlineLimit = markdown.options.maxNesting;
  markdown.core.ruler.before("block", "lift_limit", () => {
    markdown.options.maxNesting = Infinity;
  });
  // Too deep an inline construct only stays text, and the limit keeps that stage quick.
  markdown.core.ruler.after("block", "restore_limit", () => {
    markdown.options.maxNesting = inlineLimit;
  });
  markdown.block.ruler.before("table", "check_depth", (state: StateBlock, line: number) => {
    // A list and its item are a level each.
    if (state.level <= 2 * MAX_LIST_DEPTH) return false;
    const reason = `lists and quotes are nested more than ${MAX_LIST_DEPTH} levels deep; check the indentation`;
    throw new HighlightError("too-deep", reason, { line: line + 1, column: 1 });
  });
}
