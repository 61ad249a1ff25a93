import { type StyleRule, styleRule } from "../sheets/style-rule.js";
import type { Tag } from "../tags/tag.js";
import { classSelector } from "./tag-selectors.js";

export const LEGEND_TAG: Tag = "#-legend";

/**
 * The layout of a legend. Its text takes the page's colour, and its swatches are painted as scaled cells are.
 *
 *     .hh--legend i { display: block; width: 6px; height: 0.85em }
 */
export function legendRules(tags: readonly Tag[]): StyleRule[] {
  if (!tags.includes(LEGEND_TAG)) return [];
  const legend = classSelector(LEGEND_TAG);
  return [
    styleRule(legend, {
      margin: "0.5em 0 1em",
      "font-size": "0.8em",
      "line-height": "1.8",
      "break-before": "avoid",
      "break-inside": "avoid",
    }),
    styleRule(`${legend} div div`, { display: "inline-block", "margin-right": "0.7em" }),
    styleRule(`${legend} b`, { "margin-right": "0.5em" }),
    styleRule(`${legend} span`, {
      display: "inline-flex",
      "vertical-align": "-0.1em",
      border: "1px solid #88888880",
    }),
    styleRule(`${legend} i`, { display: "block", width: "6px", height: "0.85em" }),
    styleRule(`${legend} i:only-child`, { width: "0.85em" }),
  ];
}
