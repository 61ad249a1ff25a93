import { groupBy } from "../base/collections.js";
import { type Declaration, isTagLike, selector, type StyleRule } from "../sheets/rule.js";
import { fillDeclaration } from "./fill.js";
import { forced } from "./layers.js";
import type { Looks } from "./looks.js";
import { CHOSEN, ownColor } from "./own-color.js";
import type { PrintedRule } from "./print.js";

/* A page's inline colours were chosen for their surroundings. These rules keep them readable where we change those. */

/** Black has less contrast than this on a fill only if the author cannot have meant black text. */
const TOO_DARK_FOR_BLACK = 30;
/** Inherited, to tell a fill which inline colour its text has from an ancestor. */
const INK = "--hh-ink";
/** Channels below the first are black, and above the second white, to all intents. */
const [NEAR_BLACK, NEAR_WHITE] = [0x40, 0xe0];

/**
 * An inline fill inside one of the user's would inherit a text colour that was chosen for the outer one.
 *
 *     :where(.hh-bgnavy) :where([bgcolor="yellow"]) { --hh-text: #000000; color: ... }
 */
export function fillsOnFills(
  given: readonly StyleRule[],
  inline: readonly StyleRule[],
  looks: Looks,
): StyleRule[] {
  const outer = given.filter((rule) => looks.hasKnownFill(rule));
  return byColor(inline, (rule) => textOnBareFill(rule, looks)).flatMap(([text, fills]) =>
    colored(inside(elementsOf(outer), fills), text).map((rule) => ({
      ...rule,
      declarations: [{ property: CHOSEN, value: text }, ownColor()],
    })),
  );
}

/**
 * Word writes its default black on every run of text. That is no choice, and must not hide a tag's colour.
 *
 *     :where(.hh-bgnavy) :where([style="color:black"]) { color: inherit !important }
 */
export function blackOnTags(
  given: readonly StyleRule[],
  inline: readonly StyleRule[],
  looks: Looks,
  media?: string,
): StyleRule[] {
  const tags = given.map((rule) => ({ ...rule, selectors: rule.selectors.filter(isTagLike) }));
  const dark = elementsOf(tags.filter((rule) => looks.hasKnownFill(rule) && looks.isDark(rule)));
  const cells = elementsOf(tags.filter((rule) => looks.textDeclaration(rule))).map(
    (tag) => `${tag}:where(td, th)`,
  );
  const black = inline.filter(
    (rule) =>
      bareText(rule, looks, (channel) => channel <= NEAR_BLACK) ||
      (!looks.fill(rule) && looks.textDeclaration(rule)?.value === "windowtext"),
  );
  return colored(inside([...dark, ...cells], black), "inherit").map((rule) =>
    forced(rule, rule.declarations, "hh-cells", media),
  );
}

/**
 * White text is kept in print only on a fill that prints. One that only the theme paints may be dropped.
 *
 *     :where([bgcolor="navy"]) :where(font[color="white"]) { color: #FFFFFF }
 */
export function withWhiteOnlyOnFills(
  given: readonly StyleRule[],
  inline: readonly PrintedRule[],
  looks: Looks,
): PrintedRule[] {
  const isWhite = ({ rule }: PrintedRule): boolean =>
    bareText(rule, looks, (channel) => channel >= NEAR_WHITE);
  const fills = elementsOf(
    [...given, ...inline.map(({ rule }) => rule)].filter((rule) => looks.hasFill(rule)),
  );
  const onFills = (layer: PrintedRule["layer"]): PrintedRule[] => {
    const white = inline.filter((entry) => entry.layer === layer && isWhite(entry)).map(({ rule }) => rule);
    return byColor(white, (rule) => looks.textDeclaration(rule)?.value).flatMap(([text, rules]) => {
      const elements =
        fills.length === 0 ? [] : [...inside(fills, rules), anyOf(fills) + anyOf(elementsOf(rules))];
      return colored(elements, text).map((rule) => ({ rule: { ...rule, isInner: false }, layer }));
    });
  };
  return [...inline.filter((entry) => !isWhite(entry)), ...onFills("hh-inline"), ...onFills("hh-attributes")];
}

/**
 * A reset turns the theme's light text black. On a dark inline fill that now prints, it needs a colour again.
 *
 *     :where([bgcolor="navy"]) { color: var(--hh-ink, #FFFFFF) !important }
 */
export function textAfterReset(inline: readonly StyleRule[], looks: Looks): StyleRule[] {
  const isDark = (rule: StyleRule): boolean =>
    textOnBareFill(rule, looks) !== undefined && looks.isDark(rule, TOO_DARK_FOR_BLACK);
  const dark = inline.filter(isDark);
  if (dark.length === 0) return [];
  const inks = inline.flatMap((rule) => {
    const text = looks.textDeclaration(rule);
    return text ? { ...rule, declarations: [{ property: INK, value: text.value }] } : [];
  });
  const rescue = (rules: StyleRule[], elementsFor: (rules: StyleRule[]) => string[]): StyleRule[] =>
    byColor(rules, (rule) => textOnBareFill(rule, looks)).flatMap(([text, fills]) =>
      colored(elementsFor(fills), `var(${INK}, ${text})`),
    );
  // A light fill inside such a dark one must not inherit the light text.
  const light = rescue(
    inline.filter((rule) => !isDark(rule)),
    (fills) => inside(elementsOf(dark), fills),
  );
  return [...inks, ...rescue(dark, elementsOf), ...light].map((rule) =>
    forced(rule, rule.declarations, "hh-attributes", "print"),
  );
}

/** The text colour for a rule that has a fill and no colour. */
function textOnBareFill(rule: StyleRule, looks: Looks): string | undefined {
  const fill = looks.textDeclaration(rule) ? undefined : looks.fill(rule);
  // Through a faint tint, the outer fill still decides.
  return typeof fill === "object" && fill.a >= 0.5
    ? looks.textOn(fillDeclaration(rule)?.value ?? "", rule)
    : undefined;
}

/** True for a rule that has a text colour with such channels, and no fill. */
function bareText(rule: StyleRule, looks: Looks, isChannel: (channel: number) => boolean): boolean {
  const text = looks.hasFill(rule) ? undefined : looks.textColor(rule);
  return text !== undefined && text.a > 0 && [text.r, text.g, text.b].every(isChannel);
}

function byColor(
  rules: readonly StyleRule[],
  colorOf: (rule: StyleRule) => string | undefined,
): [string, StyleRule[]][] {
  return [...groupBy(rules, colorOf)].flatMap(([color, group]) =>
    color === undefined ? [] : [[color, group]],
  );
}

/** What the rules select whatever the medium or the state. */
function elementsOf(rules: readonly StyleRule[]): string[] {
  const selectors = rules.flatMap((rule) => (rule.conditions.length === 0 ? rule.selectors : []));
  return selectors.flatMap(({ element, pseudo }) => (pseudo ? [] : element));
}

function anyOf(elements: readonly string[]): string {
  return `:where(${elements.join(", ")})`;
}

function inside(containers: readonly string[], rules: readonly StyleRule[]): string[] {
  return containers.length === 0 || rules.length === 0
    ? []
    : [`${anyOf(containers)} ${anyOf(elementsOf(rules))}`];
}

function colored(elements: readonly string[], value: string): StyleRule[] {
  const declarations: Declaration[] = [{ property: "color", value }];
  return elements.length === 0
    ? []
    : [
        {
          selectors: elements.map((element) => selector(element)),
          conditions: [],
          declarations,
          isInner: true,
        },
      ];
}
