import {
  anyOf,
  byConditions,
  declare,
  isPaint,
  type StyleRule,
  styleRule,
  withTail,
} from "../sheets/style-rule.js";
import { forced } from "./layers.js";
import { isOfTag, type Look, refinedRule } from "./looks.js";
import { CHOSEN_COLOR, USER_COLOR, USER_FILL } from "./properties.js";

/** What themes paint over a cell's background: Bootstrap 5's stripes are an inset shadow. */
const OVERLAYS = declare({ "box-shadow": "none", "background-image": "none" });
/** Forced with the colours that read them, or a stronger rule of the user's would come in through them. */
const CARRIERS = new Set([USER_COLOR, CHOSEN_COLOR, USER_FILL, "box-shadow"]);

/**
 * Rules that make a tag's colours show on a cell, over the theme and over the cell's inline style.
 *
 *     @layer hh-cells { .hh-bgred:where(td, th) { background-color: var(--hh-fill) !important } }
 */
export function cellRules(looks: readonly Look[], media?: string): StyleRule[] {
  const tags = looks.filter(isOfTag);
  const filled = tags.filter(({ fill }) => fill).map(({ rule }) => rule);
  // Without specificity and first, so that a tag's own shadow or image wins.
  const cleared = byConditions(filled, (group) => [styleRule([`${anyOf(group)}:where(td, th)`], {})]);
  const painted = tags.map(refinedRule).flatMap((rule) => {
    const declarations = rule.declarations.filter((entry) => isPaint(entry) || CARRIERS.has(entry.property));
    return declarations.length > 0
      ? forced(withTail(rule, ":where(td, th)"), declarations, "hh-cells", media)
      : [];
  });
  return [...cleared.map((rule) => forced(rule, OVERLAYS, "hh-cells", media)), ...painted];
}
