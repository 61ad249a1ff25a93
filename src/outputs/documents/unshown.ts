import type { Tree, TreeElement } from "../../page/tree.js";
import { tagsOn } from "../../styling/appearance/built-ins.js";
import { matchRules, userRulesOf } from "../../styling/appearance/matched-rules.js";
import type { Cascade } from "../../styling/sheets/cascade.js";
import type { Declaration } from "../../styling/sheets/style-rule.js";
import { readBarTag } from "../../styling/tags/value-tags.js";

/** The properties that an `Appearance` carries. */
const SHOWN =
  /^(?:--|color$|background(?:-color)?$|font-(?:weight|style)$|text-decoration(?:-line)?$|padding)/;
/** Finishing touches and behaviour on screen, which no reader of a printed page would miss. */
const TRIM = /radius|margin|shadow|transition|animation|cursor|color-adjust|decoration-break/;

/** Names the styles that a browser would give the `styled` elements, and that no look writer can. */
export function unshownStyles(tree: Tree, cascade: Cascade, styled: ReadonlySet<TreeElement>): string[] {
  const isUnshown = ({ property, value }: Declaration): boolean =>
    SHOWN.test(property) ? /^background/.test(property) && /url\(/i.test(value) : !TRIM.test(property);
  // The `content` of a `::before` counts for its element.
  const rules = userRulesOf(cascade, isUnshown).map((rule) => ({
    ...rule,
    selectors: rule.selectors.map((selector) => ({ ...selector, pseudo: "" })),
  }));
  const matched = matchRules(tree, rules);
  return [...styled].flatMap((element) => [
    ...(tagsOn(element.scanned).some(readBarTag) ? ["bars"] : []),
    ...(element.name === "pre" ? ["tags on code blocks"] : []),
    ...(matched.get(element) ?? []).map(({ property }) => `the CSS property ${property}`),
  ]);
}
