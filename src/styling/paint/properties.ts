import { type Declaration, selector, type StyleRule } from "../sheets/style-rule.js";

/*
 * Our rules must be strong, to beat the theme, yet lose to any colour of the user's, however weak that rule
 * is. So the user's values travel through the cascade once more, in these properties, which our rules read.
 */

/** The colour that the user's rules give an element. */
export const USER_COLOR = "--hh-color";
/** The colour chosen for an element's own fill. */
export const CHOSEN_COLOR = "--hh-text";
/** The same, where the fill is a `#tag`'s. */
export const ON_TAG = "--hh-on";
/** The background colour that the user's rules give an element. */
export const USER_FILL = "--hh-fill";
/** A built-in tag's faint fill, made opaque where the ground cannot be relied on. */
export const BACKED_FILL = "--hh-backed";
/** A faint fill as it looks on a light page. */
export const FLAT_FILL = "--hh-flat";
/** The text decoration that the user's rules give an element. */
export const USER_LINE = "--hh-line";

/**
 * The user's colour, else the chosen one, else the parent's. However strong its rule, it overrules neither.
 *
 *     color: var(--hh-color, var(--hh-text, currentcolor))
 */
export const OWN_COLOR: Declaration = {
  property: "color",
  value: `var(${USER_COLOR}, var(${CHOSEN_COLOR}, currentcolor))`,
};

/**
 * Keeps the properties from being inherited. It is in a layer, so that even the weakest selector beats it.
 *
 *     @layer hh-reset { *, *::before, *::after { --hh-color: initial; --hh-text: initial } }
 */
export function notInherited(): StyleRule {
  return {
    selectors: ["", "::before", "::after"].map((pseudo) => ({ ...selector("*"), pseudo })),
    conditions: ["@layer hh-reset"],
    declarations: [USER_COLOR, CHOSEN_COLOR, ON_TAG, USER_FILL, BACKED_FILL, USER_LINE].map((property) => ({
      property,
      value: "initial",
    })),
  };
}
