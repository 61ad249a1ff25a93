import {
  basedOn,
  isPaint,
  keepingOnly,
  type PropertyValues,
  type StyleRule,
  withTail,
} from "../sheets/style-rule.js";
import { HELD_FILL } from "./held-content.js";
import { forced } from "./layers.js";
import {
  hasKnownFill,
  isFilledBox,
  isOfTag,
  type Look,
  mayBeLayout,
  refinedRule,
  rulesWhere,
} from "./looks.js";
import { CHOSEN_COLOR, OWN_COLOR, USER_COLOR, USER_FILL, USER_LINE } from "./properties.js";

/* Themes colour cells, links, code and headings themselves, which would hide a look. These rules force it through. */

/** What themes paint over a cell's background: Bootstrap 5's stripes are an inset shadow. */
const NO_OVERLAYS = { "box-shadow": "none", "background-image": "none" };
/** The forced colours read these variables, so a stronger rule of the user's must not set them on a tagged cell. */
const VARIABLES = new Set([USER_COLOR, CHOSEN_COLOR, USER_FILL]);

/**
 * Makes a tag's colours show on a cell, over the theme and over the cell's inline style.
 *
 *     @layer hh-cells { .hh-bgred:where(td, th) { background-color: var(--hh-fill) !important } }
 */
export function cellRules(looks: readonly Look[], media?: string): StyleRule[] {
  const tags = looks.filter(isOfTag);
  const filled = rulesWhere(tags, (look) => look.fill);
  // These rules come first and have no specificity, so that a tag's own shadow or image wins.
  const cleared = basedOn(filled, (tag) => `${tag}:where(td, th)`, NO_OVERLAYS);
  const painted = keepingOnly(
    tags.map((look) => withTail(refinedRule(look), ":where(td, th)")),
    (entry) => isPaint(entry) || entry.property === "box-shadow" || VARIABLES.has(entry.property),
  );
  return forced([...cleared, ...painted], "hh-cells", media);
}

/** Links, but not buttons, which have a fill of their own. */
const LINKS = "a:where([href]:not(.btn, .button))";
const INLINE_CODE = ":where(code, kbd, samp, tt, code *, kbd *):where(:not(pre *))";
const PLAIN_TEXT =
  "p, li, dt, dd, blockquote, h1, h2, h3, h4, h5, h6, span, strong, b, em, i, small, var, cite";
/** An element with an inline colour has it on purpose, and a forced rule would overrule that. */
const NOT_INLINE = ':not([style*="color" i], [style*="background" i], font)';

const OWN_PAIR = { color: OWN_COLOR, "background-color": `var(${USER_FILL}, ${HELD_FILL})` };
/** Once a link has lost its colour, only a line tells it from the text. */
const LINK = { ...OWN_PAIR, "text-decoration": `var(${USER_LINE}, underline)` };

/** For the looks that it applies to: which elements to select, given a selector for the look's, and what to force. */
type Target = [applies: (look: Look) => unknown, select: (box: string) => string, values: PropertyValues];

const TARGETS: Target[] = [
  // A marker's span is ours, so a theme's `.content span` has no say. flextable and Sphinx wrap a cell's text.
  [
    (look) => isOfTag(look) && (hasKnownFill(look) || look.hasColor),
    (box) => `:where(span${box}, :is(td, th)${box} > p, :is(td, th)${box} > p > span)`,
    { color: OWN_COLOR },
  ],
  // With a class, an element may be a badge or an alert, coloured on purpose.
  [isFilledBox, (box) => `${box} :where(${PLAIN_TEXT}):not([class])`, { color: OWN_COLOR }],
  [(look) => isFilledBox(look) && !mayBeLayout(look), (box) => `${box} ${LINKS}`, LINK],
  // In a layout, a link with a class follows only where it stands in running text.
  [
    (look) => isFilledBox(look) && mayBeLayout(look),
    (box) => `${box} ${LINKS}:where(:not([class]), :is(span, td, th)${box} *, p > :not(.badge))`,
    LINK,
  ],
  [
    isFilledBox,
    (box) => `${box} ${INLINE_CODE}`,
    { ...OWN_PAIR, "background-image": "none", "box-shadow": "none", "text-shadow": "none" },
  ],
  // Themes give `<mark>` a pale fill and let it inherit its colour, which may be our white.
  [
    (look) => isFilledBox(look) && isOfTag(look),
    (box) => `${box} mark`,
    {
      color: `var(${USER_COLOR}, var(${CHOSEN_COLOR}, #000000))`,
      "background-color": `var(${USER_FILL}, #FFF3A3)`,
    },
  ],
  // On a dark fill, a block of code reads only without its pale box and its syntax colours.
  [
    (look) => look.isDark && look.fill !== "unknown" && isOfTag(look),
    (box) => `${box} :where(pre, pre *, div:has(> pre))`,
    OWN_PAIR,
  ],
];

/**
 * Carries a look's text colour to the elements inside it.
 *
 *     @layer hh-inner { :where(.hh-bgnavy) a:where([href]) { color: var(--hh-color, ...) !important } }
 */
export function innerTextRules(looks: readonly Look[], media?: string): StyleRule[] {
  const rules = TARGETS.flatMap(([applies, select, values]) =>
    basedOn(rulesWhere(looks, applies), (box) => select(box) + NOT_INLINE, values),
  );
  return forced(rules, "hh-inner", media);
}
