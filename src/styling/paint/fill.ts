import type { Node } from "postcss-value-parser";
import { parseCssColor } from "../color/css-color.js";
import { composite, type Rgba, rgba } from "../color/rgba.js";
import { valueParser } from "../sheets/css-libraries.js";
import { type Declaration, type StyleRule, winning } from "../sheets/style-rule.js";

/** What a background puts behind text: a colour, nothing, or something we cannot see, such as an image. */
export type Fill = Rgba | "none" | "unknown";

const NOTHING = /^(?:none|transparent|initial|unset|inherit|revert(?:-layer)?|0(?: 0)?)$/i;

/** The declaration that decides what is behind a rule's text. */
export function fillDeclaration(rule: StyleRule): Declaration | undefined {
  return (
    winning(rule, ({ property }) => property === "background" || property === "background-color") ??
    winning(rule, ({ property, value }) => property === "background-image" && !NOTHING.test(value))
  );
}

/** Reads a background value or shorthand whose `var()` are resolved. A gradient counts as the mean of its stops. */
export function fillOf(value: string, page: Rgba): Fill {
  if (NOTHING.test(value.trim())) return "none";
  const whole = parseCssColor(value);
  if (whole) return whole.a === 0 ? "none" : whole;
  const { nodes } = valueParser()(value);
  const [base] = colorsIn(nodes);
  const ground = base ? composite(base, page) : page;
  const stops = nodes
    .flatMap((node) =>
      node.type === "function" && /gradient$/i.test(node.value) ? colorsIn(node.nodes) : [],
    )
    .map((stop) => composite(stop, ground));
  if (stops.length === 0) return base?.a ? base : "unknown";
  const mean = (channel: "r" | "g" | "b"): number =>
    stops.reduce((sum, stop) => sum + stop[channel], 0) / stops.length;
  return rgba(mean("r"), mean("g"), mean("b"));
}

/** The `background-color` within a background value whose `var()` are resolved. */
export function baseColorOf(value: string): Rgba | undefined {
  return parseCssColor(value) ?? colorsIn(valueParser()(value).nodes)[0];
}

/** The two sides of `light-dark(a, b)`. */
export function schemeSides(value: string): string[] | undefined {
  if (!/^light-dark\(/i.test(value)) return undefined;
  const [call] = valueParser()(value).nodes;
  const sides =
    call?.type === "function" ? call.nodes.filter(({ type }) => type === "word" || type === "function") : [];
  return sides.length === 2 ? sides.map((side) => valueParser().stringify(side)) : undefined;
}

function colorsIn(nodes: readonly Node[]): Rgba[] {
  const mayBeColor = (node: Node): boolean =>
    node.type === "word" || (node.type === "function" && !/^url$|gradient$/i.test(node.value));
  return nodes.filter(mayBeColor).flatMap((node) => parseCssColor(valueParser().stringify(node)) ?? []);
}
