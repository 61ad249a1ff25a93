import { nearMiss } from "../base/nearest.js";
import { contrastOf, textColorOn, type TextColors } from "../color/contrast.js";
import { parseCssColor } from "../color/css-color.js";
import { colorNames } from "../color/parse.js";
import { BLACK, hexOf, type Rgba } from "../color/rgba.js";
import { type Declaration, isTextColor, type StyleRule, winning } from "../sheets/rule.js";
import { type Fill, fillDeclaration, fillOf, schemeSides } from "./fill.js";
import { Variables } from "./variables.js";

/** On a fill where black has less contrast than this, a theme's own dark colours cannot be read either. */
const DARK_FILL = 60;

/** Answers what colours a rule sets, in the light of all the rules around it. */
export class Looks {
  readonly variables: Variables;

  constructor(
    rules: readonly StyleRule[],
    readonly colors: TextColors,
  ) {
    this.variables = new Variables(rules);
  }

  /** `undefined` where the rule says nothing of backgrounds. */
  fill(rule: StyleRule): Fill | undefined {
    const declaration = fillDeclaration(rule);
    return declaration && fillOf(this.variables.resolve(declaration.value, rule), this.colors.page);
  }

  /** Something is behind the text, though it may be an image. */
  hasFill(rule: StyleRule): boolean {
    return (this.fill(rule) ?? "none") !== "none";
  }

  /** A colour that we can read is behind the text. */
  hasKnownFill(rule: StyleRule): boolean {
    return typeof this.fill(rule) === "object";
  }

  /** True too where the fill is unknown or changes with a variable, since it then may be dark. */
  isDark(rule: StyleRule, leastContrast = DARK_FILL): boolean {
    const fill = this.fill(rule);
    if (fill === undefined || fill === "none") return false;
    if (
      fill === "unknown" ||
      this.variables.redefinitions(fillDeclaration(rule)?.value ?? "", rule).length > 0
    ) {
      return true;
    }
    return contrastOf(BLACK, fill, this.colors.page) < leastContrast;
  }

  /** The rule's text colour, unless browsers would discard it. */
  textDeclaration(rule: StyleRule): Declaration | undefined {
    return winning(rule, (declaration) => isTextColor(declaration) && !isMistakenColor(declaration.value));
  }

  textColor(rule: StyleRule): Rgba | undefined {
    const declaration = this.textDeclaration(rule);
    return declaration && parseCssColor(this.variables.resolve(declaration.value, rule));
  }

  /** The CSS for text on a background value, or `undefined` where it has no colour that we can read. */
  textOn(background: string, scope: StyleRule): string | undefined {
    const value = this.variables.resolve(background, scope);
    const sides = schemeSides(value)?.map((side) => this.textOn(side, scope) ?? "currentcolor");
    if (sides) return `light-dark(${sides.join(", ")})`;
    const fill = fillOf(value, this.colors.page);
    return typeof fill === "string" ? undefined : hexOf(textColorOn(fill, this.colors));
  }
}

/** An R colour name, or a slip for a name. CSS's keywords and system colours are neither. */
export function isMistakenColor(value: string): boolean {
  const isWord = /^[a-z][a-z\d]+$/i.test(value) && !/^(?:none|unset)$/i.test(value);
  return isWord && !parseCssColor(value) && nearMiss(value, colorNames()) !== undefined;
}
