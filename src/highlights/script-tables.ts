import { excerpt } from "../base/diagnostics.js";
import type { Warn } from "../page/draft.js";
import type { PageElement } from "../page/element.js";
import { TAG_PATTERN } from "../styling/tags/tag.js";
import type { Markers } from "./markers/markers.js";

const TAG_IN_TEXT = new RegExp(
  String.raw`(?<=["\s{]|<|&lt;|\\u003c)${TAG_PATTERN.replaceAll("[^\\s{}<>]", '[^\\s{}<>"]')}(?=["\s])`,
  "g",
);
const REMEDY = "print it as a plain table, as knitr::kable does, or style it in the widget";

/** Warns where a table that a script draws holds tags, or is one that a rule is meant for. */
export function warnOfScriptTables(
  scripts: readonly PageElement[],
  { source, vocabulary }: Markers,
  warn: Warn,
  isRuled?: (data: string) => boolean,
): void {
  for (const { start, contentStart, contentEnd } of scripts) {
    const data = source.slice(contentStart, contentEnd);
    const tag = data.match(TAG_IN_TEXT)?.find((written) => vocabulary.resolve(written) !== undefined);
    if (tag === undefined && !isRuled?.(data)) continue;
    const subject =
      tag === undefined ? "rules and --digits do not reach it" : `${excerpt(tag)} stays as text in it`;
    warn("script-table", start, () => `a script draws this table, so ${subject}; ${REMEDY}`);
  }
}
