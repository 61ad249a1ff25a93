import { isDarkColor } from "../color/contrast.js";
import { composite, hexOf, type Rgba, WHITE } from "../color/rgba.js";
import { readableShade } from "../color/shade.js";
import {
  anyOf,
  basedOn,
  declare,
  elementsOf,
  isLayer,
  type PropertyValues,
  type StyleRule,
  withTail,
} from "../sheets/style-rule.js";
import { shadeForBothGrounds } from "./ground.js";
import { HELD_FILL } from "./held-content.js";
import { forced } from "./layers.js";
import { hasKnownFill, isColored, isOfTag, type Look, rulesWhere } from "./looks.js";
import { OWN_COLOR, USER_FILL } from "./properties.js";
import { fillOf, type RuleColors, textDeclaration } from "./rule-colors.js";

/*
 * To copy an element, Chromium merges its rules into a `style` attribute, layer by layer and heedless of
 * `!important`. The first rule with a property gives its place, and the last its value, which is the computed
 * one if it has a `var()`. LibreOffice reads that attribute up to the first custom property, and knows only
 * opaque colours in the old notations. The rules here change nothing on screen: each repeats the
 * value that wins there, or loses to a forced rule.
 */

/** Puts an element's look ahead of the custom properties. In the weakest layer, these values change nothing. */
const PLACES = ["background-color", "color"];
const CELL_PLACES = ["font-weight", "font-style", "text-align", "border"];
/** LibreOffice takes any unknown decoration for an underline. */
const NO_LINE = { "text-decoration": "none" };
/** Selects nothing, and lends the specificity to come after a table's own rules, such as gt's `#a .gt_striped`. */
const LAST = "#_#_";
/** The tagged elements whose colours are forced. */
const FORCED = `:is(span:not([style]), td, th, ${LAST})`;
const HAS_OWN_COLOR = ':is([style*="background"], [style^="color"], [style*=" color"], [style*=";color"])';
const LINK = "a[href]:not(.btn, .button, [style])";
const EMPHASIS = ":is(b, strong, em, i):not([class], [style])";
/** The plain rules make these transparent, which LibreOffice takes for a hole in the fill. */
const CLEARED = ":is(code, kbd, a[style]):not(pre *, .btn, .button)";
/** LibreOffice paints a link navy if the link has the colour of the text around it. */
const COPIED_LINK = { "background-color": "#FFF", color: "#000080" };

/** Hex, `rgb()` without alpha, or a name that LibreOffice knows. */
const OLD_NOTATION = /^(?:#\w{3}|#\w{6}|rgb\([\d,\s]+\)|(?!rebeccapurple)[a-z]+)$/i;

const reverted = (properties: readonly string[]): PropertyValues =>
  Object.fromEntries(properties.map((property) => [property, "revert-layer"]));

/**
 * Makes the colours of tags survive a copy into a word processor.
 *
 *     .hh-colred:is(span:not([style]), td, th, #_#_) { color: #FF0000 }
 */
export function clipboardRules(looks: readonly Look[]): StyleRule[] {
  const tags = looks.filter(isOfTag);
  const colored = rulesWhere(looks, isColored);
  const filled = rulesWhere(tags, hasKnownFill);
  const dark = rulesWhere(tags, (look) => look.isDark && look.fill !== "unknown");
  const texts = rulesWhere(tags, (look) => look.followsGround && look.hasColor);
  const ownFill = { "background-color": `var(${USER_FILL}, ${HELD_FILL})` };
  const inLink = (box: string): string =>
    `${box} :is(${LINK}, a[href] :not([class], [style], mark), ${LAST}#_)`;
  const literals = (areFills: boolean): StyleRule[] =>
    looks.flatMap(({ rule, copied }) =>
      copied && "background-color" in copied === areFills && !rule.isPrintOnly
        ? { ...withTail(rule, FORCED), declarations: declare(copied) }
        : [],
    );

  const places = [
    ...basedOn(colored, (box) => [box, `${box} *`], reverted(PLACES)),
    ...basedOn(rulesWhere(tags, isColored), (tag) => `${tag}:is(td, th)`, {
      ...reverted(CELL_PLACES),
      ...NO_LINE,
    }),
    // For the underline that `--inline` gives a link. In a cell, LibreOffice keeps the colour without it.
    ...basedOn(
      rulesWhere(tags, (look) => look.isDark && !look.isCellsOnly),
      (box) => `${box} a[style]`,
      reverted(["text-decoration"]),
    ),
  ].map((rule) => onScreen(rule, "@layer hh-user-print"));
  const held = [
    ...basedOn(literals(true), (tag) => tag, ownFill),
    ...basedOn(dark, inLink, { ...ownFill, color: OWN_COLOR }),
  ];
  const values = [
    ...basedOn(filled, (tag) => [tag + FORCED, `${tag} :is(${CLEARED}, ${LAST})`], {
      ...ownFill,
      color: OWN_COLOR,
    }),
    ...literals(true),
    ...literals(false),
    // On a fill, the computed text colour is the exact one.
    ...basedOn(
      filled,
      (tag) => [
        `${tag} :is(${EMPHASIS}, ${LAST})`,
        `${tag}:is(td, th) > p > :is(span:not([style]), ${LAST})`,
        ...(elementsOf(texts).length > 0 ? [`:is(${tag}, ${tag} *, ${LAST})${anyOf(texts)}${FORCED}`] : []),
      ],
      { color: OWN_COLOR },
    ),
    ...basedOn(dark, inLink, COPIED_LINK),
    // A cell's `style` is copied over all rules, and half of our pair would not read with it.
    ...basedOn(filled, (tag) => `${tag}:is(td, th, ${LAST}${LAST})${HAS_OWN_COLOR}`, reverted(PLACES)),
  ];
  return [...places, ...forced(held, "hh-inner", "screen"), ...values.map((rule) => onScreen(rule))];
}

function onScreen(rule: StyleRule, ...layer: string[]): StyleRule {
  return {
    ...rule,
    conditions: ["@media screen", ...layer, ...rule.conditions.filter((at) => !isLayer(at))],
  };
}

/** A tag's text colour as it is to be pasted: on white paper, unless a dark page comes along. */
export function copiedText(color: Rgba, colors: RuleColors): PropertyValues {
  const { page, standard } = colors.candidates;
  const onWhite = composite(color, WHITE);
  if (isDarkColor(page)) return { color: hexOf(shadeForBothGrounds(onWhite)) };
  return { color: hexOf(colors.readsOn(WHITE, onWhite) ? onWhite : readableShade(WHITE, onWhite, standard)) };
}

/** A rule's pair of colours as opaque hex, or `undefined` if the computed pair will do. */
export function copiedPair(rule: StyleRule, colors: RuleColors): PropertyValues | undefined {
  const [background, text] = [colors.background(rule), textDeclaration(rule)];
  const notations = [background, ...(text ? [colors.variables.resolve(text.value, rule)] : [])];
  const fill = fillOf(background, WHITE);
  if (typeof fill === "string" || notations.every((value) => OLD_NOTATION.test(value))) return undefined;
  const [flat, color] = [composite(fill, WHITE), colors.textColor(rule)];
  const ink = color && composite(color, flat);
  const chosen = colors.textOn({ ...rule, declarations: declare({ background: hexOf(flat) }) });
  return { "background-color": hexOf(flat), color: ink && colors.readsOn(flat, ink) ? hexOf(ink) : chosen };
}
