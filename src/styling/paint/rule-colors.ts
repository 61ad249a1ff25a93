import { nearMiss } from "../../base/nearest.js";
import { contrastOf, textColorOn, type TextColors } from "../color/contrast.js";
import { parseCssColor } from "../color/css-color.js";
import { colorNames } from "../color/parse.js";
import { BLACK, composite, hexOf, type Rgba } from "../color/rgba.js";
import { type Declaration, isTextColor, type StyleRule, winning } from "../sheets/style-rule.js";
import { type Fill, fillDeclaration, fillOf, schemeSides } from "./fill.js";
import { type Grounds, groundsOf } from "./ground.js";
import { Variables } from "./variables.js";

/** On a fill where black has less contrast than this, a theme's own dark colours cannot be read either. */
const DARK_FILL = 60;

/** Answers what colours a rule sets, in the light of all the rules around it. */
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

  /** `undefined` where the rule says nothing of backgrounds. */
  fill(rule: StyleRule): Fill | undefined {
    const declaration = fillDeclaration(rule);
    return declaration && fillOf(this.variables.resolve(declaration.value, rule), this.candidates.page);
  }

  /** Something is behind the text, though it may be an image. */
  hasFill(rule: StyleRule): boolean {
    return (this.fill(rule) ?? "none") !== "none";
  }

  /** The ground shows through the fill so much that it decides the text colour. */
  isFaint(background: string, scope: StyleRule): boolean {
    const value = this.variables.resolve(background, scope);
    const [onLight, onDark] = [this.grounds.light, this.grounds.dark].map((ground) => {
      const fill = fillOf(value, ground);
      return typeof fill === "string" ? fill : textColorOn(composite(fill, ground), this.candidates);
    });
    return onLight !== onDark;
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
    return contrastOf(BLACK, fill, this.grounds.light) < leastContrast;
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
    const fill = fillOf(value, this.candidates.page);
    return typeof fill === "string" ? undefined : hexOf(textColorOn(fill, this.candidates));
  }
}

/** An R colour name, or a slip for a name. CSS's keywords and system colours are neither. */
export function isMistakenColor(value: string): boolean {
  const isWord = /^[a-z][a-z\d]+$/i.test(value) && !/^(?:none|unset)$/i.test(value);
  return isWord && !parseCssColor(value) && nearMiss(value, colorNames()) !== undefined;
}
