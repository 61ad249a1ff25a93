import { parseCssColor } from "../color/css-color.js";
import { hexOf, type Rgba } from "../color/rgba.js";
import { classOf, RULE_ATTRIBUTE, type Tag } from "../markers/tag.js";
import { type Declaration, selector, type StyleRule } from "../sheets/rule.js";

/*
 * Scales and bars paint each cell by its value. The value is spelt in the cell's tag, so a later run can
 * write the CSS again without the rule. Each tag only sets a variable, which one shared rule paints.
 */

const SCALE = /^#-scale-([\dA-F]{6}|[\dA-F]{8})$/;
const BAR = /^#-bar-([\dA-F]{6}|[\dA-F]{8})-(\d+)-(\d+)$/;
/** At this strength, any colour leaves both dark text on a light page and light text on a dark one readable. */
const BAR_TINT = 0.3;

export function scaleTag(color: Rgba): Tag {
  return `#-scale-${hexOf(color).slice(1)}`;
}

/** A bar between two shares of the cell's width, each from 0 to 1. */
export function barTag(color: Rgba, from: number, to: number): Tag {
  return `#-bar-${hexOf(color).slice(1)}-${Math.round(from * 1000)}-${Math.round(to * 1000)}`;
}

/**
 * The rules for the scales and bars among `tags`.
 *
 *     .hh--scale-440154 { --hh-scale: #440154 }
 */
export function valueRules(tags: readonly Tag[]): StyleRule[] {
  const scales = variableRules(tags, SCALE, "--hh-scale", ([, hex = ""]) => `#${hex}`);
  const bars = variableRules(tags, BAR, "--hh-bar", barImage);
  const scale = sharedRule("scale", { "background-color": "var(--hh-scale)" });
  const bar = sharedRule("bar", {
    "background-image": "var(--hh-bar)",
    "background-size": "100% 3px, 100% calc(100% - 4px)",
    "background-position": "0 calc(100% - 2px), 0 2px",
    "background-repeat": "no-repeat",
  });
  return [
    ...(scales.length > 0 ? [...scales, scale] : []),
    ...(bars.length > 0 ? [...bars, { ...bar, isDecoration: true }] : []),
  ];
}

/** A tint behind the text, on a line in the full colour. */
function barImage([, hex = "", from = "", to = ""]: RegExpExecArray): string {
  const color = parseCssColor(`#${hex}`);
  if (!color) return "none";
  const [start, end] = [Number(from) / 10, Number(to) / 10];
  // `transparent` is black underneath, which PDF viewers show as a dark edge.
  const clear = hexOf({ ...color, a: 0 });
  const band = (fill: Rgba): string =>
    `linear-gradient(90deg, ${clear} ${start}%, ${hexOf(fill)} ${start}% ${end}%, ${clear} ${end}%)`;
  return `${band(color)}, ${band({ ...color, a: color.a * BAR_TINT })}`;
}

function variableRules(
  tags: readonly Tag[],
  pattern: RegExp,
  property: string,
  valueOf: (match: RegExpExecArray) => string,
): StyleRule[] {
  return tags.flatMap((tag) => {
    const match = pattern.exec(tag);
    return match ? rule(`.${classOf(tag)}`, [{ property, value: valueOf(match) }]) : [];
  });
}

function sharedRule(kind: string, values: Record<string, string>): StyleRule {
  const declarations = Object.entries(values).map(([property, value]) => ({ property, value }));
  return rule(`[${RULE_ATTRIBUTE}*="${classOf(`#-${kind}-`)}"]`, declarations);
}

function rule(element: string, declarations: Declaration[]): StyleRule {
  return { selectors: [selector(element, "tag")], conditions: [], declarations };
}
