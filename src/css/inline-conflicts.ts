import type { Tagging } from "../markers/tag.js";
import type { Warn } from "../page/draft.js";
import { attributeOf } from "../page/element.js";
import { parseInlineStyle } from "./inline-colors.js";
import { isBackground } from "./sheet.js";
import type { Stylesheet } from "./stylesheet.js";

/** Warns of cells whose inline `!important` hides their tag's colours, which no stylesheet can beat. */
export function warnOfInlineConflicts(
  taggings: readonly Tagging[],
  stylesheet: Stylesheet,
  warn: Warn,
): void {
  for (const tagging of taggings) {
    if (tagging.origin !== "hashtag" && tagging.origin !== "rule") continue;
    const style = tagging.element && attributeOf(tagging.element, "style");
    if (style === undefined || !/important/i.test(style)) continue;
    const painted = tagging.tags.map((tag) => stylesheet.paintOf(tag));
    // A fill brings a text colour too, so it conflicts with both.
    const conflict = parseInlineStyle(style).find(
      (entry) =>
        entry.important && (painted.includes("fill") || (painted.includes("text") && !isBackground(entry))),
    );
    if (!conflict) continue;
    const problem = `this cell's own ${conflict.property} is !important, so its tag's colour cannot show`;
    warn("inline-important", tagging.start, () => `${problem}; remove that style where the table is made`);
  }
}
