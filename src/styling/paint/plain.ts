import { readsOn } from "../color/contrast.js";
import { WHITE } from "../color/rgba.js";
import {
  basedOn,
  declare,
  elementsOf,
  isLayer,
  isPaint,
  type StyleRule,
  styleRule,
  withTail,
} from "../sheets/style-rule.js";
import { madeImportant } from "./layers.js";
import { isColored, isFilledBox, isOfTag, type Look, mayBeLayout, rulesWhere } from "./looks.js";
import type { PageColors } from "./page-colors.js";
import type { PaintSettings, ThemePrint } from "./paint-settings.js";
import { NOT_SELF_COLORED } from "./print.js";
import { fillDeclaration, textDeclaration } from "./rule-colors.js";

/*
 * The plain rules give a readable pair of fill and text colour to engines without cascade layers, such as
 * WeasyPrint and the inliners of mail. A browser sees them too, but has a refined rule that beats each one.
 * juice splits selectors at every comma, so outside `@media` they have no comma between brackets.
 */

const WIDENED_ID = /:is\(#[^,]+, (\.hh-[^)]+)\)/g;
const CODE = ["code:not(pre *)", "kbd"];
const [ANY_LINK, CLASSLESS_LINK] = ["a[href]:not(.btn):not(.button)", "a[href]:not([class])"];
const INHERITED = { color: "inherit", "background-color": "transparent" };
/** Plain copies of more `style` attributes than this would double the block. */
const MAX_PLAIN_STYLES = 100;
/** A name, hex or `rgb()` with commas. */
const PLAIN_COLOR = /^(?:#?\w+|rgba?\([\d.,\s]+\))$/;

/**
 * The user's colours, with the chosen ones. They stand before the user's styles, whose own colours then win.
 *
 *     .hh-a { background: navy; color: #FFFFFF }
 */
export function plainPairs(looks: readonly Look[]): StyleRule[] {
  // A copy that named one of the user's layers here would change their order.
  const unlayered = looks.filter(({ rule }) => !rule.conditions.some(isLayer));
  return asPairs(unlayered).flatMap(({ rule, plainFill, chosen }) => {
    const byClass = withoutIds(rule);
    const isWidened = elementsOf([byClass]).join() !== elementsOf([rule]).join();
    const declarations = declare({ "background-color": plainFill, color: chosen });
    return [...(isWidened ? [byClass] : []), ...(declarations.length > 0 ? [{ ...rule, declarations }] : [])];
  });
}

/**
 * Lets links and code inherit a fill's text colour. Holds a tag's pair together on a cell and, against a theme's
 * reset, in print: half a pair would not read.
 *
 *     .hh-bgnavy:where(td) { background-color: var(--hh-bg) !important; color: var(--hh-on) !important }
 */
export function plainRules(
  looks: readonly Look[],
  { contrast, printCss }: PaintSettings,
  theme: ThemePrint,
  media?: string,
): StyleRule[] {
  const inBoxes = (contrast ? looks.filter(isFilledBox) : []).flatMap((look) => {
    const inner = [mayBeLayout(look) ? CLASSLESS_LINK : ANY_LINK, ...CODE];
    const elements = elementsOf([withoutIds(look.rule)]).flatMap((box) =>
      inner.map((each) => `${box} ${each}`),
    );
    return elements.length > 0 ? { ...styleRule(elements, INHERITED), conditions: look.rule.conditions } : [];
  });
  const pairs = rulesWhere(asPairs(looks), isOfTag).map(withoutIds);
  const onCells = pairs.flatMap((rule) => [withTail(rule, ":where(td)"), withTail(rule, ":where(th)")]);
  const colored = rulesWhere(looks, (look) => isOfTag(look) && isColored(look)).map(withoutIds);
  const inPrint = printCss && theme === "reset" ? againstReset(pairs, colored, inBoxes) : [];
  return [...inBoxes, ...madeImportant(onCells, media), ...inPrint];
}

/** The page's own colours against a theme's reset: only those that read without the help of a refined rule. */
export function plainPageColors({ rules, colors, inline }: PageColors): StyleRule[] {
  const hasFewStyles = inline.styleRules.length <= MAX_PLAIN_STYLES;
  const readable = rules.filter((rule) => {
    const isPlain = rule.declarations.every(({ value }) => PLAIN_COLOR.test(value));
    if (!isPlain || (rule.style !== undefined && !hasFewStyles)) return false;
    const text = colors.textColor(rule);
    return colors.hasFill(rule)
      ? text !== undefined || !colors.isDark(rule)
      : text && readsOn(WHITE, text, "apca");
  });
  return againstReset(readable.map(inline.narrow), inline.shorten(readable.filter(textDeclaration)));
}

/** Print copies of `rules`, after the rules that make the inside of `colored` elements inherit. */
function againstReset(rules: StyleRule[], colored: StyleRule[], inBoxes: StyleRule[] = []): StyleRule[] {
  const inside = basedOn(colored, (box) => `${box} ${NOT_SELF_COLORED}`, { color: "inherit" });
  // `:not(:root)` adds the specificity of a class, to beat Bootstrap 3's `.table td`.
  return madeImportant(
    [...inside, ...inBoxes, ...rules.map((rule) => withTail(rule, ":not(:root)"))],
    "print",
  );
}

/** The looks that paint, each with its rule cut down to its colours and the chosen one. */
function asPairs(looks: readonly Look[]): Look[] {
  const chosenFor = elementsOf(rulesWhere(looks, (look) => look.chosen));
  return looks.flatMap((look) => {
    const { rule, plainFill, hasColor } = look;
    // `.a.b { background: none }` takes away the fill of `.a`, and so must take away its chosen colour too.
    const isBare = look.chosen === undefined && !hasColor && fillDeclaration(rule) !== undefined;
    const undoes =
      isBare && elementsOf([rule]).some((element) => chosenFor.some((other) => element.includes(other)));
    const chosen = undoes ? "inherit" : look.chosen;
    const paint = rule.declarations.filter(isPaint);
    const declarations = [
      ...declare({ "background-color": plainFill }),
      ...paint,
      ...declare({ color: chosen }),
    ];
    return declarations.length > 0 ? { ...look, chosen, rule: { ...rule, declarations } } : [];
  });
}

/** Turns `:is(#a, .hh-a)` into `.hh-a`, which every tagged element has. Under `:not()`, that would select more. */
function withoutIds(rule: StyleRule): StyleRule {
  const selectors = rule.selectors.map((entry) =>
    /:not\(/i.test(entry.element) ? entry : { ...entry, element: entry.element.replace(WIDENED_ID, "$1") },
  );
  return { ...rule, selectors };
}
