import { groupBy } from "../base/collections.js";
import { type Declaration, isTagLike, type Selector, selector, type StyleRule } from "../sheets/rule.js";
import type { Looks } from "./looks.js";
import { ownColor, TAG_COLOR } from "./own-color.js";

/** In `:is()`, this matches nothing, but makes the list more specific than any theme's selector. */
const WEIGHT = "#hh-#hh-#hh-";

/** What one selector of a rule paints. */
interface Painted extends Selector {
  hasFill: boolean;
  isDark: boolean;
  hasColor: boolean;
}

/** Elements whose theme colour would hide a rule's, as the rest of a selector. */
interface InnerTarget {
  tail: string;
  applies: (painted: Painted) => boolean;
  declarations?: Declaration[];
}

const isPaintedTag = (painted: Painted): boolean =>
  isTagLike(painted) && (painted.hasFill || painted.hasColor);

const INNER_TARGETS: InnerTarget[] = [
  // A marker's span is ours, so a theme's `.content span` has no say in its colour.
  { tail: `:is(span, ${WEIGHT})`, applies: isPaintedTag, declarations: [ownColor(TAG_COLOR)] },
  // flextable, Sphinx and others wrap a cell's text, and colour the wrapper.
  { tail: `:where(td, th) > :is(p, ${WEIGHT})`, applies: isPaintedTag },
  { tail: `:where(td, th) > p > :is(span, ${WEIGHT})`, applies: isPaintedTag },
  // A light page, or a light box whose colours the user chose, keeps the theme's links. Buttons have their own fill.
  {
    tail: ` :is(a, ${WEIGHT}):not(.btn, .button)`,
    applies: ({ isDark, hasFill, hasColor, subject }) =>
      isDark || (hasFill && !hasColor && subject !== "page"),
  },
  // With a class, an element may be a badge or an alert, coloured on purpose.
  {
    tail: ` :is(p, li, h1, h2, h3, h4, h5, h6, span, strong, b, em, i, small, ${WEIGHT}):not([class])`,
    applies: ({ isDark, hasFill, subject }) => isDark || (hasFill && subject === "tag"),
  },
  // Themes give inline code a colour or a background, or both, for a light page.
  {
    tail: " code:not(pre *)",
    applies: (painted) => painted.isDark && isTagLike(painted),
    declarations: [ownColor(), { property: "background-color", value: "transparent" }],
  },
];

/**
 * Rules that carry a text colour past the theme, to what is inside the element that has it.
 *
 *     :where(.hh-bgnavy) code:not(pre *) { color: ...; background-color: transparent }
 */
export function innerTextRules(rules: readonly StyleRule[], looks: Looks): StyleRule[] {
  return [...groupBy(rules, (rule) => rule.conditions.join()).values()].flatMap((group) => {
    const [{ conditions, isPrintOnly }] = group;
    const painted = group.flatMap((rule) => paintedBy(rule, looks));
    return INNER_TARGETS.flatMap(({ tail, applies, declarations = [ownColor()] }) => {
      const elements = [...new Set(painted.filter(applies).map(({ element }) => element))];
      const selectors = [selector(`:where(${elements.join(", ")})${tail}`)];
      return elements.length === 0 ? [] : { selectors, conditions, declarations, isPrintOnly, isInner: true };
    });
  });
}

function paintedBy(rule: StyleRule, looks: Looks): Painted[] {
  const hasFill = looks.hasKnownFill(rule);
  const isDark = hasFill && looks.isDark(rule);
  const hasColor = looks.textDeclaration(rule) !== undefined;
  return rule.selectors.flatMap((entry) => (entry.pseudo ? [] : { ...entry, hasFill, isDark, hasColor }));
}
