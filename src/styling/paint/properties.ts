import { basedOn, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { asDefaults } from "./layers.js";

/*
 * Our rules must be strong, to beat the theme, yet lose to any colour of the user's, however weak that rule
 * is. So the user's values travel through the cascade once more, in these properties, which our rules read.
 */

/** The colour that the user's rules give an element. */
export const USER_COLOR = "--hh-color";
/** The text colour that we chose for an element's own fill. */
export const CHOSEN_COLOR = "--hh-text";
/** The text colour that we chose for a `#tag`'s fill. It also replaces the colour of a general rule's pair. */
export const ON_TAG = "--hh-on";
/** The background colour that the user's rules give an element. */
export const USER_FILL = "--hh-fill";
/** A built-in tag's faint fill, made opaque where the ground cannot be relied on. */
export const BACKED_FILL = "--hh-backed";
/** The text decoration that the user's rules give an element. */
export const USER_LINE = "--hh-line";

/** The user's colour, else the chosen one, else the parent's. So even a forced rule overrules only the theme. */
export const OWN_COLOR = `var(${USER_COLOR}, var(${CHOSEN_COLOR}, currentcolor))`;

const PER_ELEMENT = [USER_COLOR, CHOSEN_COLOR, ON_TAG, USER_FILL, BACKED_FILL, USER_LINE];

/**
 * Keeps the properties from being inherited from the elements that `setters` select. The rules are in a layer, so
 * that even the weakest selector beats them. They spare all other elements, whose styles a paste would lose.
 */
export function notInherited(setters: readonly StyleRule[]): StyleRule[] {
  const values = Object.fromEntries(PER_ELEMENT.map((name) => [name, "initial"]));
  return asDefaults([
    styleRule(["*::before", "*::after"], values),
    ...basedOn(setters, (box) => `${box} *`, values),
  ]);
}
