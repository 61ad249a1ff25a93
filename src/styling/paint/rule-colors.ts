import type { Node } from "postcss-value-parser";
import { nearMiss } from "../../base/nearest.js";
import { contrastOf, readsOn, surestCandidates, textColorOn, type TextColors } from "../color/contrast.js";
import { parseCssColor } from "../color/css-color.js";
import { colorNames } from "../color/parse.js";
import { BLACK, CLEAR, composite, hexOf, type Rgba, rgba } from "../color/rgba.js";
import { valueParser } from "../sheets/css-libraries.js";
import { type Declaration, isTextColor, type StyleRule, winning } from "../sheets/style-rule.js";
import { type Grounds, groundsOf } from "./ground.js";
import { Variables } from "./variables.js";

/** What a background puts behind text: a colour, nothing, or something we cannot see, such as an image. */
type Fill = Rgba | "none" | "unknown";

/** Where black has a lower Lc, as on greys below #AEAEAE, a theme's own dark colours cannot be read. */
const DARK_FILL = 60;
const NOTHING = /^(?:none|transparent|initial|unset|inherit|revert(?:-layer)?|0(?: 0)?)$/i;

/** Answers what colours a rule sets. A `scope` is another rule, whose definitions of variables are to hold. */
export class RuleColors {
  readonly variables: Variables;
  readonly grounds: Grounds;

  constructor(
    rules: readonly StyleRule[],
    readonly candidates: TextColors,
  ) {
    this.variables = new Variables(rules);
    this.grounds = groundsOf(candidates);
  }

  /** The value of the rule's background, with its variables resolved. */
  background(rule: StyleRule, scope = rule): string {
    return this.variables.resolve(fillDeclaration(rule)?.value ?? "", scope);
  }

  /** The scopes between which the rule's background changes, as it may for a dark mode. */
  fillScopes(rule: StyleRule): StyleRule[] {
    return this.variables.redefinitions(fillDeclaration(rule)?.value ?? "", rule);
  }

  fill(rule: StyleRule): Fill {
    return fillDeclaration(rule) ? fillOf(this.background(rule), this.candidates.page) : "none";
  }

  fillColor(rule: StyleRule): Rgba | undefined {
    const fill = this.fill(rule);
    return typeof fill === "object" ? fill : undefined;
  }

  hasFill(rule: StyleRule): boolean {
    return this.fill(rule) !== "none";
  }

  /** The ground shows through the fill so much that it decides the text colour. */
  isFaint(rule: StyleRule, scope = rule): boolean {
    if (!fillDeclaration(rule)) return false;
    const [onLight, onDark] = [this.grounds.light, this.grounds.dark].map((ground) => {
      const fill = fillOf(this.background(rule, scope), ground);
      return typeof fill === "string"
        ? fill
        : textColorOn(composite(fill, ground), surestCandidates(this.candidates));
    });
    return onLight !== onDark;
  }

  /** True too for a fill that is unknown or changes with a variable, since it may be dark. */
  isDark(rule: StyleRule, leastContrast = DARK_FILL): boolean {
    const fill = this.fill(rule);
    if (fill === "none") return false;
    if (fill === "unknown" || this.fillScopes(rule).length > 0) return true;
    return contrastOf(BLACK, fill, this.grounds.light) < leastContrast;
  }

  readsOn(ground: Rgba, text: Rgba): boolean {
    return readsOn(ground, text, this.candidates.standard);
  }

  textColor(rule: StyleRule): Rgba | undefined {
    const declaration = textDeclaration(rule);
    return declaration && parseCssColor(this.variables.resolve(declaration.value, rule));
  }

  /** The CSS colour for text on the rule's fill, or `undefined` where the fill has no colour that we can read. */
  textOn(rule: StyleRule, scope = rule): string | undefined {
    const on = (value: string): string | undefined => {
      const sides = schemeSides(value)?.map(
        (side) => on(this.variables.resolve(side, scope)) ?? "currentcolor",
      );
      if (sides) return `light-dark(${sides.join(", ")})`;
      const fill = fillOf(value, this.candidates.page);
      return typeof fill === "string" ? undefined : hexOf(textColorOn(fill, this.candidates));
    };
    return fillDeclaration(rule) && on(this.background(rule, scope));
  }
}

/** The declaration that decides a rule's text colour, among those that browsers accept. */
export function textDeclaration(rule: StyleRule): Declaration | undefined {
  return winning(rule, (declaration) => isTextColor(declaration) && !isMistakenColor(declaration.value));
}

/** True for a name that only R knows, and for a misspelt one. CSS's keywords and system colours are neither. */
export function isMistakenColor(value: string): boolean {
  const isWord = /^[a-z][a-z\d]+$/i.test(value) && !/^(?:none|unset)$/i.test(value);
  return isWord && !parseCssColor(value) && nearMiss(value, colorNames()) !== undefined;
}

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
export function baseColorOf(value: string): Rgba {
  return parseCssColor(value) ?? colorsIn(valueParser()(value).nodes)[0] ?? CLEAR;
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
