import { contrastOf, POOR_CONTRAST, textColorOn, type TextColors } from "../color/contrast.js";
import { composite, hexOf, type Rgba, rgba } from "../color/rgba.js";
import {
  anyOf,
  byConditions,
  type Declaration,
  declare,
  elementsOf,
  isLayer,
  type StyleRule,
  styleRule,
} from "../sheets/style-rule.js";
import { GROUND, type Grounds, groundsOf } from "./ground.js";
import { forced } from "./layers.js";
import { isOfTag, type Look } from "./looks.js";
import { CHOSEN_COLOR, FLAT_FILL, USER_FILL } from "./properties.js";

/* Faint fills where the text colour alone cannot settle what reads. */

/** The lightness of the shades that read on both grounds. */
const MIDDLE_SHADE = rgba(163, 163, 163);

/** On a dark page this fill is a middle tone, on which neither a colour nor its lighter shade reads. */
export function isStrongTint(fill: Rgba, { dark }: Grounds): boolean {
  return contrastOf(MIDDLE_SHADE, fill, dark) < POOR_CONTRAST;
}

export function flatFill(fill: Rgba, { light }: Grounds): Declaration {
  return { property: FLAT_FILL, value: hexOf(composite(fill, light)) };
}

/**
 * A strong tint with a dark text colour on it is painted opaque, as it looks on a light page, where that colour reads.
 *
 *     :where(.hh-tint):where(.hh-colnavy, :has(.hh-colnavy)) { --hh-fill: var(--hh-flat) !important }
 */
export function tintsUnderDarkText(looks: readonly Look[], colors: TextColors): StyleRule[] {
  const dark = elementsOf(looks.filter(({ needsShade }) => needsShade).map(({ rule }) => rule)).join(", ");
  const tints = dark === "" ? [] : looks.filter((look) => look.isStrongTint).map(({ rule }) => rule);
  const text = hexOf(textColorOn(groundsOf(colors).light, colors));
  const values = declare({ [USER_FILL]: `var(${FLAT_FILL})`, [CHOSEN_COLOR]: text, [GROUND]: "initial" });
  return byConditions(tints, (group) => [
    styleRule([`${anyOf(group)}:where(${dark}, :has(${dark}))`], {}),
  ]).map((rule) => forced(rule, values, "hh-tints"));
}

/**
 * Bootstrap 5 paints a row's colour on its cells, so a faint fill there would show the page and not the row.
 * The rule is the weakest there is, and does nothing under another theme.
 *
 *     @layer hh-reset { :where(tr:has(> .hh-tint)) { background-color: var(--bs-table-bg) } }
 */
export function rowsUnderTints(looks: readonly Look[]): StyleRule[] {
  const tints = looks.filter((look) => look.isTint && isOfTag(look)).map(({ rule }) => rule);
  return byConditions(tints, (group) => [
    styleRule([`:where(tr:has(> ${anyOf(group)}))`], { "background-color": "var(--bs-table-bg)" }),
  ]).map((rule) => ({
    ...rule,
    conditions: ["@layer hh-reset", ...rule.conditions.filter((each) => !isLayer(each))],
  }));
}
