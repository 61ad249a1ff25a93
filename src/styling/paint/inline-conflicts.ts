import { memoize } from "../../base/lazy.js";
import type { Warn } from "../../page/draft.js";
import { attributeOf } from "../../page/element.js";
import type { Cascade } from "../sheets/cascade.js";
import { escapeForPage, escapeIdentifier } from "../sheets/escape.js";
import { isBackground, isTextColor } from "../sheets/style-rule.js";
import { parseBuiltIn } from "../tags/built-in.js";
import { classOf, isEffectTag, type Tag, type Tagging } from "../tags/tag.js";
import { parseInlineStyle } from "./inline-style.js";

/** Warns of cells whose inline `!important` hides their tag's colours, which no stylesheet can beat. */
export function warnOfInlineConflicts(taggings: readonly Tagging[], cascade: Cascade, warn: Warn): void {
  const paintOfTag = memoize((tag) => paintOf(tag, cascade));
  for (const tagging of taggings) {
    if (tagging.origin !== "hashtag" && tagging.origin !== "rule") continue;
    const style = tagging.element && attributeOf(tagging.element, "style");
    if (style === undefined || !/important/i.test(style)) continue;
    const painted = tagging.tags.map(paintOfTag);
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

/** "fill" if a tag sets a background, "text" if it sets only a text colour. */
function paintOf(tag: Tag, cascade: Cascade): "fill" | "text" | undefined {
  if (!cascade.tags.has(tag)) {
    const effect = isEffectTag(tag) ? "bg" : parseBuiltIn(tag)?.effect;
    return effect && (effect === "color" ? "text" : "fill");
  }
  const rules = cascade.rules.filter((rule) =>
    rule.selectors.some(({ element }) => namesClass(element, classOf(tag))),
  );
  const declarations = rules.flatMap((rule) => rule.declarations);
  return declarations.some(isBackground) ? "fill" : declarations.some(isTextColor) ? "text" : undefined;
}

function namesClass(selector: string, className: string): boolean {
  const [, ...afterEach] = selector.split(escapeForPage(`.${escapeIdentifier(className)}`).trim());
  return afterEach.some((rest) => !/^[\w-]/.test(rest));
}
