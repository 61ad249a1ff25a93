import { type Declaration, isTagLike, type PropertyValues, type StyleRule } from "../sheets/style-rule.js";

/** How a rule makes its elements look, in the forms that the derived rules need. */
export interface Look {
  /** The rule as any engine reads it. All its selectors have the same kind of subject. */
  rule: StyleRule;
  /** `faint` lets the ground decide the text colour. `unknown` is an image, or a variable of the theme's. */
  fill?: "solid" | "faint" | "unknown";
  /** The fill is dark, or may be. */
  isDark?: boolean;
  hasColor?: boolean;
  /** The text colour is too dark for a dark ground, and gets a lighter shade there. */
  needsShade?: boolean;
  /** The fill is faint. Built-in tags need this flag, since all their fills share one `solid` look. */
  isTint?: boolean;
  /** On a dark page, the faint fill makes a middle tone on which no shade reads. */
  isStrongTint?: boolean;
  isBar?: boolean;
  /** No marker has this look, as none has a scale's. */
  isCellsOnly?: boolean;
  /** The text colour reads on any ground, since it takes a shade for each. */
  followsGround?: boolean;
  /** For a translucent fill or a gradient: the one colour that stands for it behind a formula or an image. */
  sheer?: string;
  /** The colours for the clipboard, where a word processor cannot read the computed ones. */
  copied?: PropertyValues;
  /** The background colour as hex, where an engine without layers may not know the user's notation. */
  plainFill?: string;
  /** The text colour that we chose for the fill, as any engine reads it. */
  chosen?: string;
  /** What engines with cascade layers get on top of the rule. */
  refined?: Declaration[];
}

export const hasKnownFill = ({ fill }: Look): boolean => fill === "solid" || fill === "faint";
export const isColored = ({ fill, hasColor }: Look): boolean => fill !== undefined || hasColor === true;
export const isOfTag = ({ rule }: Look): boolean => rule.selectors.some(isTagLike);
/** A light fill on the whole page is the theme's usual ground, and calls for nothing. */
export const isLightPage = ({ rule, isDark }: Look): boolean =>
  !isDark && rule.selectors[0]?.subject === "page";
export const isFilledBox = (look: Look): boolean => hasKnownFill(look) && !isLightPage(look);
/** A light box that is no `#tag` may hold a whole layout, with navigation and badges whose links have classes. */
export const mayBeLayout = ({ rule, isDark }: Look): boolean =>
  !isDark && rule.selectors[0]?.subject !== "tag";

export function rulesWhere(looks: readonly Look[], test: (look: Look) => unknown): StyleRule[] {
  return looks.filter(test).map(({ rule }) => rule);
}

/** Each look's refinements, as a rule of their own. */
export function refinementsOf(looks: readonly Look[]): StyleRule[] {
  return looks.flatMap(({ rule, refined }) => (refined?.length ? { ...rule, declarations: refined } : []));
}

/** A look's rule, with its refinements in place of the declarations that they replace. */
export function refinedRule({ rule, refined = [] }: Look): StyleRule {
  const kept = rule.declarations.filter(
    ({ property }) => !refined.some((entry) => entry.property === property),
  );
  return { ...rule, declarations: [...kept, ...refined] };
}
