import type { Declaration } from "../sheets/rule.js";

/*
 * A chosen text colour must be strong, to beat the theme, yet lose to any colour of the user's, however
 * weak that rule is. So the user's colours travel through the cascade once more, in custom properties
 * that are not inherited, and a chosen colour is only the fallback for them.
 */

/** The colour that the user's rules give an element. */
export const USER_COLOR = "--hh-color";
/** The same, less colours that were meant for another background, as in `th { background: navy; color: white }`. */
export const TAG_COLOR = "--hh-tag-color";
/** The colour chosen for an element's own background. */
export const CHOSEN = "--hh-text";

/**
 * The user's colour, else the chosen one, else the parent's. However strong its rule, it overrules neither.
 *
 *     color: var(--hh-color, var(--hh-text, currentcolor))
 */
export function ownColor(variable = USER_COLOR): Declaration {
  return { property: "color", value: `var(${variable}, var(${CHOSEN}, currentcolor))` };
}
