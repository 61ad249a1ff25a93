import { memoize } from "../../base/lazy.js";
import type { Draft } from "../../page/draft.js";
import type { Edit } from "../../page/edits.js";
import { wordsOf } from "../../page/element.js";
import { setAttributes } from "../../page/start-tag.js";
import type { Cascade } from "../sheets/cascade.js";
import { escapeForPage, escapeIdentifier } from "../sheets/escape.js";
import { isBackground, isTextColor } from "../sheets/style-rule.js";
import { parseBuiltIn } from "../tags/built-in.js";
import { classOf, isEffectTag, RULE_ATTRIBUTE, type Tag, type Tagging, tagOfClass } from "../tags/tag.js";
import { type Painted, unyieldedStyle, YIELDED_ATTRIBUTE, yieldedTo } from "../tags/yielded.js";
import { parseInlineStyle } from "./inline-style.js";
import { isStyleTag } from "./text-styles.js";

/** Edits that let each cell's tags show over its inline `!important`, and give that back to a cell that loses them. */
export function settleInlineConflicts(taggings: readonly Tagging[], cascade: Cascade, draft: Draft): Edit[] {
  const paintOfTag = memoize((tag) => paintOf(tag, cascade));
  return taggings.flatMap((tagging) => {
    const cell = tagging.origin === "hashtag" || tagging.origin === "rule" ? tagging.element : undefined;
    const own = cell && unyieldedStyle(cell);
    if (!cell || own === undefined || !/important/i.test(own)) return [];
    // The tags that were typed in the cell earlier stay.
    const replaced = wordsOf(cell, RULE_ATTRIBUTE);
    const kept = wordsOf(cell, "class").flatMap((name) =>
      replaced.includes(name) ? [] : (tagOfClass(name) ?? []),
    );
    const paints = [...tagging.tags, ...kept].map(paintOfTag);
    const painted = paints.includes("fill") ? "fill" : paints.find(Boolean);
    const style = painted ? yieldedTo(painted, own) : own;

    const conflict = parseInlineStyle(painted ? style : "").find(
      (entry) =>
        entry.important &&
        (painted === "fill" ? isBackground(entry) || isTextColor(entry) : isTextColor(entry)),
    );
    if (conflict) {
      const problem = `this cell's own ${conflict.property} is !important, so its tag's colour cannot show`;
      draft.warn(
        "inline-important",
        tagging.start,
        () => `${problem}; remove that style where the table is made`,
      );
    }
    return setAttributes(draft.text, cell, { style, [YIELDED_ATTRIBUTE]: style === own ? undefined : own });
  });
}

/** "fill" if a tag sets a background, "text" if it sets only a text colour. */
function paintOf(tag: Tag, cascade: Cascade): Painted | undefined {
  if (isStyleTag(tag)) return undefined;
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
