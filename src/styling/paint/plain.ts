import {
  anyOf,
  byConditions,
  declare,
  elementsOf,
  isLayer,
  isPaint,
  type StyleRule,
  styleRule,
  withTail,
} from "../sheets/style-rule.js";
import { fillDeclaration } from "./fill.js";
import { isFilledBox, mayBeLayout } from "./inner-text.js";
import { isOfTag, type Look } from "./looks.js";
import type { PaintSettings } from "./paint-settings.js";
import { NOT_SELF_COLORED, type ThemePrint } from "./print.js";

/*
 * For engines without cascade layers, such as WeasyPrint and the inliners of mail. These rules give them a
 * readable pair. A browser sees them too, but has a refined rule that beats each one. juice splits selectors
 * at every comma, so outside `@media` they have none between brackets.
 */

const WIDENED_ID = /:is\(#[^,]+, (\.hh-[^)]+)\)/g;
const INNER = ["code:not(pre *)", "kbd"];
const [ANY_LINK, BARE_LINK] = ["a[href]:not(.btn):not(.button)", "a[href]:not([class])"];

/**
 * The user's colours, with the chosen ones. They stand before the user's styles, whose own colours then win.
 *
 *     .hh-a { background: navy; color: #FFFFFF }
 */
export function plainPairs(looks: readonly Look[]): StyleRule[] {
  // A copy that named one of the user's layers here would change their order.
  const unlayered = looks.filter(({ rule }) => !rule.conditions.some(isLayer));
  return pairsOf(unlayered).flatMap(({ look, pair }) => {
    const byClass = withoutIds(pair);
    const isWidened = elementsOf([byClass]).join() !== elementsOf([pair]).join();
    const fallback = declare({
      ...(look.plainFill && { "background-color": look.plainFill }),
      ...(look.chosen && { color: look.chosen }),
    });
    return [
      ...(isWidened ? [byClass] : []),
      ...(fallback.length > 0 ? [{ ...pair, declarations: fallback }] : []),
    ];
  });
}

/**
 * Holds a tag's pair together on a cell and, against a theme's reset, in print. Half a pair would not read.
 *
 *     .hh-bgnavy:where(td) { background-color: var(--hh-bg) !important; color: var(--hh-on) !important }
 */
export function plainRules(
  looks: readonly Look[],
  { contrast, printCss }: PaintSettings,
  theme: ThemePrint,
): StyleRule[] {
  const tags = pairsOf(looks).flatMap(({ look, pair }) => (isOfTag(look) ? withoutIds(pair) : []));
  const boxes = contrast ? looks.filter(isFilledBox) : [];
  const inBoxes = boxes.flatMap((look) => {
    const { rule } = look;
    const inner = [mayBeLayout(look) ? BARE_LINK : ANY_LINK, ...INNER];
    const elements = elementsOf([withoutIds(rule)]).flatMap((box) => inner.map((each) => `${box} ${each}`));
    const values = { color: "inherit", "background-color": "transparent" };
    return elements.length > 0 ? { ...styleRule(elements, values), conditions: rule.conditions } : [];
  });
  const onCells = tags
    .flatMap((rule) => [withTail(rule, ":where(td)"), withTail(rule, ":where(th)")])
    .map((rule) => important(rule, printCss ? undefined : "screen"));
  if (!printCss || theme !== "reset") return [...inBoxes, ...onCells];

  const colored = looks
    .filter((look) => isOfTag(look) && (look.fill ?? look.hasColor))
    .map(({ rule }) => withoutIds(rule));
  const inPrint = [
    ...byConditions(colored, (group) => [
      styleRule([`${anyOf(group)} ${NOT_SELF_COLORED}`], { color: "inherit" }),
    ]),
    ...inBoxes,
    // A class more, to beat Bootstrap 3's `.table td`.
    ...tags.map((rule) => withTail(rule, ":not(:root)")),
  ];
  return [...inBoxes, ...onCells, ...inPrint.map((rule) => important(rule, "print"))];
}

/**
 * The page's own colours, against a theme's reset.
 *
 *     @media print { #T_row0:not(:root) { background-color: navy !important; color: white !important } }
 */
export function plainPageColors({
  rules,
  colored,
}: {
  rules: StyleRule[];
  colored: StyleRule[];
}): StyleRule[] {
  return [
    ...byConditions(colored, (group) => [
      styleRule([`${anyOf(group)} ${NOT_SELF_COLORED}`], { color: "inherit" }),
    ]),
    ...rules.map((rule) => withTail(rule, ":not(:root)")),
  ].map((rule) => important(rule, "print"));
}

/** Each look's paint with its chosen colour. A rule that takes another's fill away takes that colour too. */
function pairsOf(looks: readonly Look[]): { look: Look; pair: StyleRule }[] {
  const chosenFor = elementsOf(looks.filter(({ chosen }) => chosen).map(({ rule }) => rule));
  return looks.flatMap((given) => {
    const { rule } = given;
    const isBare = given.chosen === undefined && !given.hasColor && fillDeclaration(rule) !== undefined;
    const undoes =
      isBare && elementsOf([rule]).some((element) => chosenFor.some((other) => element.includes(other)));
    const look = undoes ? { ...given, chosen: "inherit" } : given;
    const declarations = [
      ...(look.plainFill ? declare({ "background-color": look.plainFill }) : []),
      ...rule.declarations.filter(isPaint),
      ...(look.chosen ? declare({ color: look.chosen }) : []),
    ];
    return declarations.length > 0 ? { look, pair: { ...rule, declarations } } : [];
  });
}

/** Every tagged element has its tag's class. Under `:not()`, leaving the id out would select more. */
function withoutIds(rule: StyleRule): StyleRule {
  const narrow = (element: string): string =>
    /:not\(/i.test(element) ? element : element.replace(WIDENED_ID, "$1");
  return {
    ...rule,
    selectors: rule.selectors.map((entry) => ({ ...entry, element: narrow(entry.element) })),
  };
}

function important(rule: StyleRule, media: string | undefined): StyleRule {
  return {
    ...rule,
    conditions: [
      ...(media === undefined ? [] : [`@media ${media}`]),
      ...rule.conditions.filter((condition) => !isLayer(condition)),
    ],
    declarations: rule.declarations.map((declaration) => ({ ...declaration, important: true })),
  };
}
