import { groupBy } from "../../base/collections.js";
import { unescapeCss } from "../sheets/escape.js";
import { isLayer, isPaint, type Selector, type StyleRule } from "../sheets/style-rule.js";
import { CLASS_PREFIX } from "../tags/tag.js";

/*
 * Matches the user's selectors without a tree or a selector engine. An element is known only by its names, such
 * as `td`, `.warn` and `#hot`, and by those of some elements around it, so an answer may be unsure.
 */

export type ElementNames = ReadonlySet<string>;

export interface RuleMatch {
  rule: StyleRule;
  subject: Selector["subject"];
  /** The selector's specificity, with ten bits each for ids, classes and types. */
  weight: number;
  isSure: boolean;
}

interface Pattern extends RuleMatch {
  order: number;
  /** The names that the element must have. */
  own: string[];
  /** The names in each compound before the last, innermost first. */
  above: string[][];
}

const IDENTIFIER = String.raw`(?:[\w-]|[^\0-\x7f]|\\[\da-f]{1,6} ?|\\.)+`;
const COMPOUND = /(?:\\[\da-f]{1,6} ?|\\.|[^\s>+~])+/gi;
const NAME = new RegExp(`(?:^|(?<!\\\\)[#.])${IDENTIFIER}`, "gi");
const WIDENED_ID = new RegExp(String.raw`:is\((#${IDENTIFIER}), ?\.${IDENTIFIER}\)`, "gi");
const BRACKETS = /(?<!\\)(?:\([^()]*\)|\[[^\]]*\])/g;
/** What names alone cannot decide: a pseudo-class, an attribute, or a combinator other than a space. */
const BEYOND_NAMES = /(?<!\\)[:[>+~]/;
const IN_USE = /(?<!:not\():(?:hover|focus|active|target)/i;
const ALWAYS = /^@media\s+(?:only\s+)?(?:screen|all)$/i;
const IN_THE_DARK = /color-scheme\s*:\s*dark/i;
const ANY_NAME = "*";

/** Finds the rules that colour an element at rest, on a light screen. */
export class NameMatcher {
  private readonly byName: ReadonlyMap<string, Pattern[]>;

  constructor(rules: readonly StyleRule[]) {
    const patterns = rules.filter(colorsLightScreen).flatMap(patternsOf);
    this.byName = groupBy(patterns, ({ own }) => own.at(-1) ?? ANY_NAME);
  }

  /** The rules whose selectors end in this name. */
  rulesFor(name: string): readonly RuleMatch[] {
    return this.byName.get(name) ?? [];
  }

  /** In the order of the sheets. `around` is innermost first, and holds each ancestor with a tag that a rule names. */
  match(names: ElementNames, around: readonly ElementNames[]): RuleMatch[] {
    const isAround = (name: string): boolean => !/^[#.]/.test(name) || around.some((each) => each.has(name));
    return [...names, ANY_NAME]
      .flatMap((name) => this.byName.get(name) ?? [])
      .filter(({ own, above }) => hasAll(names, own) && above.flat().every(isAround))
      .sort((a, b) => a.order - b.order)
      .map((pattern) => ({ ...pattern, isSure: pattern.isSure && standsIn(around, pattern.above) }));
  }
}

function colorsLightScreen({ declarations, conditions, isPrintOnly }: StyleRule): boolean {
  return declarations.some(isPaint) && !isPrintOnly && !conditions.some((each) => IN_THE_DARK.test(each));
}

function patternsOf(rule: StyleRule, order: number): Pattern[] {
  const always = rule.conditions.every((condition) => isLayer(condition) || ALWAYS.test(condition));
  return rule.selectors.flatMap(({ element, pseudo, subject }) => {
    if (pseudo || subject === "page" || IN_USE.test(element)) return [];
    const selector = element.replace(WIDENED_ID, "$1");
    const compounds = (withoutBrackets(selector).match(COMPOUND) ?? []).map(
      (compound) => compound.match(NAME)?.map(unescapeCss) ?? [],
    );
    const [own = [], ...above] = compounds.map((names) => names.map(asName)).reverse();
    const isSure = always && !BEYOND_NAMES.test(selector);
    // What is in brackets may weigh anything, so an unsure selector gets the benefit of the doubt.
    const weight = isSure ? compounds.flat().reduce((sum, name) => sum + weightOf(name), 0) : 2 ** 30;
    return { rule, subject, order, own, above, weight, isSure };
  });
}

function withoutBrackets(selector: string): string {
  const shorter = selector.replace(BRACKETS, ":");
  return shorter === selector ? selector : withoutBrackets(shorter);
}

/** `.hh-hot` and `#hot` are one name. */
export function asName(written: string): string {
  if (written.startsWith(`.${CLASS_PREFIX}`)) return `#${written.slice(CLASS_PREFIX.length + 1)}`;
  return /^[#.]/.test(written) ? written : written.toLowerCase();
}

export function weightOf(name: string): number {
  return name.startsWith("#") ? 2 ** 20 : name.startsWith(".") ? 2 ** 10 : 1;
}

function hasAll(names: ElementNames, wanted: readonly string[]): boolean {
  return wanted.every((name) => names.has(name));
}

function standsIn(around: readonly ElementNames[], compounds: readonly string[][]): boolean {
  let found = 0;
  for (const names of around) if (hasAll(names, compounds[found] ?? [])) found++;
  return found >= compounds.length;
}
