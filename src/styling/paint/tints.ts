import { surestCandidates, textColorOn } from "../color/contrast.js";
import { composite, hexOf, type Rgba, rgba } from "../color/rgba.js";
import { basedOn, elementsOf, type PropertyValues, type StyleRule } from "../sheets/style-rule.js";
import { GROUND, type Grounds } from "./ground.js";
import { asDefaults, forced } from "./layers.js";
import { isOfTag, type Look, rulesWhere } from "./looks.js";
import { CHOSEN_COLOR, USER_FILL } from "./properties.js";
import type { RuleColors } from "./rule-colors.js";

/** A faint fill as it looks on a light page. */
const FLAT_FILL = "--hh-flat";
/** The shade of black that reads on both grounds. It stands for those of all colours, which are as light. */
const MIDDLE_SHADE = rgba(163, 163, 163);

/** On a dark page this fill is a middle tone, on which neither a dark colour nor its lighter shade reads. */
export function isStrongTint(fill: Rgba, colors: RuleColors): boolean {
  return !colors.readsOn(composite(fill, colors.grounds.dark), MIDDLE_SHADE);
}

export function flatFill(fill: Rgba, { light }: Grounds): PropertyValues {
  return { [FLAT_FILL]: hexOf(composite(fill, light)) };
}

/** Rules for the two cases in which the choice of a text colour cannot make a faint fill readable. */
export function tintRules(looks: readonly Look[], { grounds, candidates }: RuleColors): StyleRule[] {
  // A strong tint with dark text on it is painted opaque, as it looks on a light page, where that text reads.
  const darkText = elementsOf(rulesWhere(looks, (look) => look.needsShade)).join(", ");
  const strong = rulesWhere(looks, (look) => look.isStrongTint && darkText !== "");
  const flattened = basedOn(strong, (tint) => `${tint}:where(${darkText}, :has(${darkText}))`, {
    [USER_FILL]: `var(${FLAT_FILL})`,
    [CHOSEN_COLOR]: hexOf(textColorOn(grounds.light, surestCandidates(candidates))),
    [GROUND]: "initial",
  });
  // Bootstrap 5 paints a row's colour on its cells, so a faint fill there would show the page and not the row.
  // The row gets that colour too, by the weakest rule there is, which does nothing under another theme.
  const tints = rulesWhere(looks, (look) => look.isTint && isOfTag(look));
  const rows = basedOn(tints, (tint) => `:where(tr:has(> ${tint}))`, {
    "background-color": "var(--bs-table-bg)",
  });
  return [...forced(flattened, "hh-tints"), ...asDefaults(rows)];
}
