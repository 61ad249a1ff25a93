import { type Declaration, isTagLike, type StyleRule } from "../sheets/style-rule.js";

/** How a rule makes its elements look, in the forms that the derived rules need. */
export interface Look {
  /** As any engine reads it. All its selectors have the same kind of subject. */
  rule: StyleRule;
  /** `faint` lets the ground decide the text colour. `unknown` is an image, or a variable of the theme's. */
  fill?: "solid" | "faint" | "unknown";
  /** True too where it may be. */
  isDark?: boolean;
  hasColor?: boolean;
  /** Its text colour is too dark for a dark ground, and follows the ground. */
  needsShade?: boolean;
  /** A faint fill; see `isStrongTint` for the other. */
  isTint?: boolean;
  isStrongTint?: boolean;
  isBar?: boolean;
  /** Its background colour as hex, where a weak engine may not read it as written. */
  plainFill?: string;
  /** The text colour that was chosen for the fill, as any engine reads it. */
  chosen?: string;
  /** What engines with cascade layers get on top of the rule. */
  refined: Declaration[];
}

/** What some built-in tags need. */
export interface TagRules {
  /** For every engine. */
  plain: StyleRule[];
  looks: Look[];
  /** Each tag's own refinements. They come after those of the looks. */
  refined: StyleRule[];
}

export const hasKnownFill = ({ fill }: Look): boolean => fill === "solid" || fill === "faint";
export const isOfTag = ({ rule }: Look): boolean => rule.selectors.some(isTagLike);

/** A light page is the theme's usual ground, and calls for nothing. */
export function isLightPage({ rule, isDark }: Look): boolean {
  return !isDark && rule.selectors[0]?.subject === "page";
}

/**
 * The rule with its refinements in place of the declarations that they replace.
 *
 *     #a { background: navy; --hh-text: #FFFFFF; color: var(--hh-color, var(--hh-text, currentcolor)) }
 */
export function refinedRule({ rule, refined }: Look): StyleRule {
  const isKept = ({ property }: Declaration): boolean =>
    !refined.some((entry) => entry.property === property);
  return { ...rule, declarations: [...rule.declarations.filter(isKept), ...refined] };
}
