import {
  anyOf,
  byConditions,
  type Declaration,
  declare,
  type StyleRule,
  styleRule,
} from "../sheets/style-rule.js";
import { forced } from "./layers.js";
import { hasKnownFill, isLightPage, isOfTag, type Look } from "./looks.js";
import { CHOSEN_COLOR, OWN_COLOR, USER_COLOR, USER_FILL, USER_LINE } from "./properties.js";

/** Buttons have a fill of their own. */
const LINKS = "a:where([href]:not(.btn, .button))";
const INLINE_CODE = ":where(code, kbd, samp, tt, code *, kbd *):where(:not(pre *))";
const PLAIN_TEXT =
  "p, li, dt, dd, blockquote, h1, h2, h3, h4, h5, h6, span, strong, b, em, i, small, var, cite";
/** Its author coloured such an element on purpose, and a forced rule would overrule that. */
const NOT_INLINE = ':not([style*="color" i], [style*="background" i], font)';

const OWN_FILL: Declaration = { property: "background-color", value: `var(${USER_FILL}, transparent)` };
/** Without its colour, only a line tells a link from the text. */
const LINK = [OWN_COLOR, OWN_FILL, { property: "text-decoration", value: `var(${USER_LINE}, underline)` }];
const UNADORNED = declare({ "background-image": "none", "box-shadow": "none", "text-shadow": "none" });

/** Elements whose theme colour would hide a look's. */
interface InnerTarget {
  applies: (look: Look) => boolean;
  /** Given a selector for the elements that have such a look. */
  select: (hosts: string) => string;
  declarations: Declaration[];
}

const isPaintedTag = (look: Look): boolean => isOfTag(look) && (hasKnownFill(look) || look.hasColor === true);
export const isFilledBox = (look: Look): boolean => hasKnownFill(look) && !isLightPage(look);

/** A light box that is no `#tag` may hold a whole layout, with navigation and badges whose links have classes. */
export const mayBeLayout = ({ rule, isDark }: Look): boolean =>
  !isDark && rule.selectors[0]?.subject !== "tag";

const TARGETS: InnerTarget[] = [
  // A marker's span is ours, so a theme's `.content span` has no say. flextable and Sphinx wrap a cell's text.
  {
    applies: isPaintedTag,
    select: (hosts) => `:where(span${hosts}, :is(td, th)${hosts} > p, :is(td, th)${hosts} > p > span)`,
    declarations: [OWN_COLOR],
  },
  // With a class, an element may be a badge or an alert, coloured on purpose.
  {
    applies: isFilledBox,
    select: (hosts) => `${hosts} :where(${PLAIN_TEXT}):not([class])`,
    declarations: [OWN_COLOR],
  },
  {
    applies: (look) => isFilledBox(look) && !mayBeLayout(look),
    select: (hosts) => `${hosts} ${LINKS}`,
    declarations: LINK,
  },
  {
    applies: (look) => isFilledBox(look) && mayBeLayout(look),
    select: (hosts) =>
      `${hosts} ${LINKS}:where(:not([class]), :is(span, td, th)${hosts} *, p > :not(.badge))`,
    declarations: LINK,
  },
  {
    applies: isFilledBox,
    select: (hosts) => `${hosts} ${INLINE_CODE}`,
    declarations: [OWN_COLOR, OWN_FILL, ...UNADORNED],
  },
  // Themes give it a fill and leave its colour to be inherited.
  {
    applies: (look) => isFilledBox(look) && isOfTag(look),
    select: (hosts) => `${hosts} mark`,
    declarations: declare({
      color: `var(${USER_COLOR}, var(${CHOSEN_COLOR}, #000000))`,
      "background-color": `var(${USER_FILL}, #FFF3A3)`,
    }),
  },
  // A block of code often has a pale box and inherits its colour. On a dark fill it reads only without both.
  {
    applies: (look) => look.isDark === true && look.fill !== "unknown" && isOfTag(look),
    select: (hosts) => `${hosts} :where(pre, pre *, div:has(> pre))`,
    declarations: [OWN_COLOR, OWN_FILL],
  },
];

/**
 * Rules that carry a text colour past the theme, to what is inside the element that has it.
 *
 *     @layer hh-inner { :where(.hh-bgnavy) a:where([href]) { color: var(--hh-color, ...) !important } }
 */
export function innerTextRules(looks: readonly Look[], media?: string): StyleRule[] {
  return TARGETS.flatMap(({ applies, select, declarations }) => {
    const hosts = looks.filter(applies).map(({ rule }) => rule);
    const inner = byConditions(hosts, (group) => [styleRule([select(anyOf(group)) + NOT_INLINE], {})]);
    return inner.map((rule) => forced(rule, declarations, "hh-inner", media));
  });
}
