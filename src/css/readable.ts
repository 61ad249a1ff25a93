import { fillDeclaration } from "./fill.js";
import type { Palette } from "./palette.js";
import {
  type Declaration,
  isTagLike,
  isTextColor,
  type Selector,
  selector,
  type StyleRule,
} from "./sheet.js";

/*
 * A chosen text colour must be as strong as its background's rule, to beat the theme, yet lose to any
 * colour of the user's, however weak that rule is. So the user's colours travel through the cascade
 * once more, in custom properties, and a chosen colour is only the fallback for them.
 */

/** The colour that the user's rules give an element. */
const USER_COLOR = "--hh-color";
/** The same, less colours that were meant for another background, as in `th { background: navy; color: white }`. */
const TAG_COLOR = "--hh-tag-color";
const CHOSEN = "--hh-text";

const INHERITING = /^(?:inherit|unset|revert(?:-layer)?)$/i;
/** In `:is()`, this matches nothing, but makes the list more specific than any theme's selector. */
const WEIGHT = "#hh-#hh-#hh-";
/** Buttons have a fill of their own. */
const LINK = `:is(a, ${WEIGHT}):not(.btn, .button)`;
/** Text that a theme may colour. With a class it may be a badge or an alert, coloured on purpose. */
const PLAIN_TEXT = `:is(p, li, h1, h2, h3, h4, h5, h6, span, strong, b, em, i, small, ${WEIGHT}):not([class])`;
/** flextable, Sphinx and others wrap a cell's text, and colour the wrapper. */
const CELL_WRAPPERS = [`> :is(p, ${WEIGHT})`, `> p > :is(span, ${WEIGHT})`];

/** Rules that give each background without a text colour a colour that reads, and pass it on to what is inside. */
export function readableRules(rules: readonly StyleRule[], palette: Palette): StyleRule[] {
  const variants = new Variants(palette);
  const chosen = rules.flatMap((rule) => chosenColor(rule, palette, variants));
  const passedOn = [tagOverTheme, colorInside, codeInside].flatMap((derive) =>
    rules.flatMap((rule) => derive(rule, palette)),
  );
  if (![...chosen, ...passedOn].some(({ declarations }) => declarations.some(isTextColor))) return [];
  const notInherited: StyleRule = {
    selectors: ["", "::before", "::after"].map((pseudo) => ({ ...selector("*"), pseudo })),
    // In a layer, so that even the weakest of the user's selectors beats it.
    conditions: ["@layer hh-reset"],
    declarations: [USER_COLOR, TAG_COLOR, CHOSEN].map((property) => ({ property, value: "initial" })),
  };
  return [
    notInherited,
    ...rules.flatMap((rule) => userColor(rule, palette)),
    ...variants.rules,
    ...chosen,
    ...passedOn,
  ];
}

/** Declares the text colour for an element's own background. */
export function chosenDeclarations(text: string): Declaration[] {
  return [{ property: CHOSEN, value: text }, ...ownColor(USER_COLOR)];
}

/** An element's colour: the user's, else the one chosen for its own background, else its parent's. */
function ownColor(variable: string): Declaration[] {
  return [{ property: "color", value: `var(${variable}, var(${CHOSEN}, currentcolor))` }];
}

function derived(rule: StyleRule, elements: string[], declarations: Declaration[]): StyleRule[] {
  const selectors = elements.map((element) => selector(element));
  return elements.length === 0 ? [] : [{ ...rule, selectors, declarations, isInner: true }];
}

function userColor(rule: StyleRule, palette: Palette): StyleRule[] {
  const color = palette.textDeclaration(rule);
  if (!color) return [];
  const value = INHERITING.test(color.value)
    ? "currentcolor"
    : color.value.replace(/^initial$/i, "canvastext");
  const isPair = typeof palette.fill(rule) === "object";
  return bySelector(rule, ({ subject }) =>
    (isPair && subject === "other" ? [USER_COLOR] : [USER_COLOR, TAG_COLOR]).map((property) => ({
      ...color,
      property,
      value,
    })),
  );
}

function chosenColor(rule: StyleRule, palette: Palette, variants: Variants): StyleRule[] {
  const background = fillDeclaration(rule);
  if (!background || palette.textDeclaration(rule)) return [];
  const { important } = background;
  const text = variants.textOn(background.value, rule);
  // A rule that takes a background away takes its text colour with it.
  if (text === undefined) {
    return [{ ...rule, declarations: [{ property: CHOSEN, value: "initial", important }] }];
  }
  return bySelector(rule, ({ subject }) => [
    { property: CHOSEN, value: text, important },
    {
      property: "color",
      value: `var(${subject === "tag" ? TAG_COLOR : USER_COLOR}, var(${CHOSEN}))`,
      important,
    },
  ]);
}

/** A marker's span is ours, so a theme's `.content span` has no say in its colour. */
function tagOverTheme(rule: StyleRule, palette: Palette): StyleRule[] {
  if (!palette.textDeclaration(rule) && typeof palette.fill(rule) !== "object") return [];
  const spans = rule.selectors.filter(isTagLike).map(({ element }) => `${element}:is(span, ${WEIGHT})`);
  return derived(rule, spans, ownColor(TAG_COLOR));
}

function colorInside(rule: StyleRule, palette: Palette): StyleRule[] {
  const hasFill = typeof palette.fill(rule) === "object";
  const hasOwnColor = palette.textDeclaration(rule) !== undefined;
  const isDark = hasFill && palette.isDark(rule);
  const inner = rule.selectors.flatMap((entry) => {
    const { element, pseudo, subject } = entry;
    if (pseudo) return [];
    // A light page, or a light box whose colours the user chose, keeps the theme's links.
    const takesLinks = isDark || (hasFill && subject !== "page" && !hasOwnColor);
    const takesText = isDark || (hasFill && subject === "tag");
    const takesWrappers = isTagLike(entry) && (hasFill || hasOwnColor);
    return [
      ...(takesLinks ? [`:where(${element}) ${LINK}`] : []),
      ...(takesText ? [`:where(${element}) ${PLAIN_TEXT}`] : []),
      ...(takesWrappers ? CELL_WRAPPERS.map((wrapper) => `:where(${element}):where(td, th) ${wrapper}`) : []),
    ];
  });
  return derived(rule, inner, ownColor(USER_COLOR));
}

/** Themes give inline code a colour or a background, or both, for a light page. */
function codeInside(rule: StyleRule, palette: Palette): StyleRule[] {
  const isDark = typeof palette.fill(rule) === "object" && palette.isDark(rule);
  const code = rule.selectors
    .filter((entry) => isDark && isTagLike(entry))
    .map(({ element }) => `:where(${element}) code:where(:not(pre *))`);
  return derived(rule, code, [
    ...ownColor(USER_COLOR),
    { property: "background-color", value: "transparent" },
  ]);
}

/** One rule for each group of selectors that get the same declarations. */
function bySelector(rule: StyleRule, declare: (selector: Selector) => Declaration[]): StyleRule[] {
  const groups = new Map<string, StyleRule>();
  for (const entry of rule.selectors) {
    const declarations = declare(entry);
    const key = JSON.stringify(declarations);
    const group = groups.get(key) ?? { ...rule, selectors: [], declarations };
    group.selectors.push(entry);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** Where a background's variable has several definitions, each gets a companion that holds its text colour. */
class Variants {
  readonly rules: StyleRule[] = [];
  private readonly companions = new Map<string, string>();

  constructor(private readonly palette: Palette) {}

  textOn(background: string, rule: StyleRule): string | undefined {
    const usual = this.palette.textOn(background, rule);
    const definitions = this.palette.variables.redefinitions(background, rule);
    if (definitions.length === 0) return usual;
    let property = this.companions.get(background);
    if (property === undefined) {
      property = `--hh-on-${this.companions.size + 1}`;
      this.companions.set(background, property);
      for (const definition of definitions) {
        const value = this.palette.textOn(background, definition) ?? "currentcolor";
        this.rules.push({ ...definition, declarations: [{ property, value }] });
      }
    }
    return `var(${property}, ${usual ?? "currentcolor"})`;
  }
}
