import { groupBy } from "../base/collections.js";
import { type Declaration, isTextColor, type Selector, selector, type StyleRule } from "../sheets/rule.js";
import { fillDeclaration } from "./fill.js";
import { innerTextRules } from "./inner-text.js";
import type { Looks } from "./looks.js";
import { CHOSEN, TAG_COLOR, USER_COLOR } from "./own-color.js";

const INHERITING = /^(?:inherit|unset|revert(?:-layer)?)$/i;

/**
 * Rules that give each background without a text colour a colour that reads, and pass it on to what is inside.
 *
 *     .hh-bgnavy { --hh-text: #FFFFFF; color: var(--hh-tag-color, var(--hh-text)) }
 */
export function readableRules(rules: readonly StyleRule[], looks: Looks): StyleRule[] {
  const variants = new Variants(looks);
  const chosen = rules.flatMap((rule) => chosenColor(rule, looks, variants));
  const passedOn = innerTextRules(rules, looks);
  if (![...chosen, ...passedOn].some(({ declarations }) => declarations.some(isTextColor))) return [];
  const notInherited: StyleRule = {
    selectors: ["", "::before", "::after"].map((pseudo) => ({ ...selector("*"), pseudo })),
    // In a layer, so that even the weakest of the user's selectors beats it.
    conditions: ["@layer hh-reset"],
    declarations: [USER_COLOR, TAG_COLOR, CHOSEN].map((property) => ({ property, value: "initial" })),
  };
  return [
    notInherited,
    ...rules.flatMap((rule) => userColor(rule, looks)),
    ...variants.rules,
    ...chosen,
    ...passedOn,
  ];
}

/**
 * Repeats a rule's own text colour where a chosen colour can give way to it.
 *
 *     .hh-colred { --hh-color: #FF0000; --hh-tag-color: #FF0000 }
 */
function userColor(rule: StyleRule, looks: Looks): StyleRule[] {
  const color = looks.textDeclaration(rule);
  if (!color) return [];
  const value = INHERITING.test(color.value)
    ? "currentcolor"
    : color.value.replace(/^initial$/i, "canvastext");
  const isPair = looks.hasKnownFill(rule);
  return bySelector(rule, ({ subject }) =>
    (isPair && subject === "other" ? [USER_COLOR] : [USER_COLOR, TAG_COLOR]).map((property) => ({
      ...color,
      property,
      value,
    })),
  );
}

function chosenColor(rule: StyleRule, looks: Looks, variants: Variants): StyleRule[] {
  const background = fillDeclaration(rule);
  if (!background || looks.textDeclaration(rule)) return [];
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

/** One rule for each group of selectors that get the same declarations. */
function bySelector(rule: StyleRule, declare: (selector: Selector) => Declaration[]): StyleRule[] {
  const groups = groupBy(rule.selectors, (entry) => JSON.stringify(declare(entry)));
  return [...groups.values()].map((selectors) => ({
    ...rule,
    selectors,
    declarations: declare(selectors[0]),
  }));
}

/**
 * Where a background's variable has several definitions, each gets a companion that holds its text colour.
 *
 *     .night { --hh-on-1: #FFFFFF }
 */
class Variants {
  readonly rules: StyleRule[] = [];
  private readonly companions = new Map<string, string>();

  constructor(private readonly looks: Looks) {}

  textOn(background: string, rule: StyleRule): string | undefined {
    const usual = this.looks.textOn(background, rule);
    const definitions = this.looks.variables.redefinitions(background, rule);
    if (definitions.length === 0) return usual;
    let property = this.companions.get(background);
    if (property === undefined) {
      property = `--hh-on-${this.companions.size + 1}`;
      this.companions.set(background, property);
      for (const definition of definitions) {
        const value = this.looks.textOn(background, definition) ?? "currentcolor";
        this.rules.push({ ...definition, declarations: [{ property, value }] });
      }
    }
    return `var(${property}, ${usual ?? "currentcolor"})`;
  }
}
