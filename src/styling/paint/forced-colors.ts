import { basedOn, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { CAN_TELL_GROUND, FORCED_GROUND, GROUND } from "./ground.js";
import { HELD_FILL } from "./held-content.js";
import { forced } from "./layers.js";
import { isColored, isOfTag, type Look, rulesWhere } from "./looks.js";
import { OWN_COLOR, USER_FILL } from "./properties.js";

/*
 * A high-contrast mode replaces all of a page's colours with the system's, and so erases every highlight:
 * https://www.w3.org/TR/css-color-adjust-1/#forced
 */

const IN_FORCED_COLORS = "(forced-colors: active)";
/** The switches for the system's background. It has no value inside a solid fill, where colours are exact. */
const SYSTEM_GROUND = "--hh-system";
/** A class on any other element may be a layout, which the reader wants in the system's colours. */
const TAGGED = ':where(span, td, th, tr, [class*="hh-"])';
const CONTROLS = "a, button, input, select, textarea, mark";
const KEPT = { "forced-color-adjust": "none" };

/**
 * A solid fill keeps its pair of colours. Text colours, tints and bars take the shades for the system's background.
 * A tag whose colours may not read there gets an outline instead.
 *
 *     @media (forced-colors: active) { :where(.hh-bgnavy) { forced-color-adjust: none } }
 */
export function forcedColorRules(looks: readonly Look[], contrast: boolean): StyleRule[] {
  const tags = (test: (look: Look) => unknown): StyleRule[] =>
    rulesWhere(looks, (look) => isOfTag(look) && test(look));
  const hasClasses = looks.some(({ rule }) => rule.selectors.some(({ subject }) => subject === "class"));
  const on = (tag: string): string => (hasClasses ? tag + TAGGED : tag);
  const isSolid = (look: Look): boolean => look.fill === "solid" && (contrast || look.hasColor === true);
  const follows = (look: Look): boolean => contrast && Boolean(look.followsGround ?? look.isTint);
  const others = tags((look) => isColored(look) && !isSolid(look) && !follows(look));
  const following = tags(follows);
  const hasFollowing = following.length > 0;
  const tints = tags((look) => look.isTint);
  const solid = [
    ...basedOn(others, on, { outline: "1px dotted" }),
    ...basedOn(tags(isSolid), on, { ...KEPT, [SYSTEM_GROUND]: hasFollowing && "initial" }),
    // Chromium draws a plate in the system's colour behind each line, which would cover a marker's formulas and blocks.
    ...basedOn(
      tags((look) => !look.isCellsOnly && (isSolid(look) || follows(look))),
      (tag) => `span${tag} > *`,
      { isolation: "isolate" },
    ),
  ];
  if (!hasFollowing) return forced(solid, "hh-inner", IN_FORCED_COLORS);
  const adapted = [
    styleRule(":root", { [SYSTEM_GROUND]: FORCED_GROUND }),
    ...basedOn(tints, on, { [SYSTEM_GROUND]: "inherit" }),
    ...basedOn(following, on, { ...KEPT, [GROUND]: `var(${SYSTEM_GROUND})` }),
    // The theme's own colours would come back too, and were not made for the system's background.
    ...basedOn(following, (tag) => [on(tag), `${on(tag)} *`], {
      color: OWN_COLOR,
      "background-color": `var(${USER_FILL}, ${HELD_FILL})`,
      "box-shadow": "none",
    }),
    ...basedOn(following, (tag) => `${on(tag)} :where(${CONTROLS})`, { "forced-color-adjust": "auto" }),
  ].map((rule) => ({ ...rule, conditions: [CAN_TELL_GROUND, ...rule.conditions] }));
  return forced([...solid, ...adapted], "hh-inner", IN_FORCED_COLORS);
}
