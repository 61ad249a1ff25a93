import { fillDeclaration } from "./fill.js";
import type { Palette } from "./palette.js";
import { type Declaration, type Selector, selector, type StyleRule } from "./sheet.js";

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
/** As specific as an id, since themes colour links strongly. Buttons have a fill of their own. */
const LINK = ":is(a, #hh-link):not(.btn, .button)";

/** Rules that give each background without a text colour, and the links on it, a colour that reads. */
export function readableRules(rules: readonly StyleRule[], palette: Palette): StyleRule[] {
  const variants = new Variants(palette);
  const chosen = rules.flatMap((rule) => [
    ...chosenColor(rule, palette, variants),
    ...linkColor(rule, palette),
  ]);
  if (!chosen.some(({ declarations }) => declarations.some(({ property }) => property === "color"))) {
    return [];
  }
  const notInherited: StyleRule = {
    selectors: ["", "::before", "::after"].map((pseudo) => ({ ...selector("*"), pseudo })),
    conditions: [],
    declarations: [USER_COLOR, TAG_COLOR].map((property) => ({ property, value: "initial" })),
  };
  // In a layer, so that even the weakest of the user's selectors beats it.
  const reset = { ...notInherited, conditions: ["@layer hh-reset"] };
  return [reset, ...rules.flatMap((rule) => userColor(rule, palette)), ...variants.rules, ...chosen];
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

function linkColor(rule: StyleRule, palette: Palette): StyleRule[] {
  if (typeof palette.fill(rule) !== "object") return [];
  const isDark = palette.isDark(rule);
  // A light page, or a light box whose colours the user chose, keeps the theme's links.
  const selectors = rule.selectors
    .filter(
      ({ pseudo, subject }) => !pseudo && (isDark || (subject !== "page" && !palette.textDeclaration(rule))),
    )
    .map(({ element }) => selector(`:where(${element}) ${LINK}`));
  const declarations = [{ property: "color", value: `var(${USER_COLOR}, currentcolor)` }];
  return selectors.length === 0 ? [] : [{ ...rule, selectors, declarations }];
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
