import { basedOn, elementsOf, styleRule, type StyleRule } from "../sheets/style-rule.js";
import { asDefaults, forced } from "./layers.js";
import { hasKnownFill, isOfTag, type Look, rulesWhere } from "./looks.js";
import type { ThemePrint } from "./paint-settings.js";

/*
 * A span's background is only as high as its own font, and misses a block inside it altogether:
 * https://www.w3.org/TR/CSS22/visudet.html#inline-non-replaced
 * CSS cannot select by size or `display`, so all that a marker holds inherits an opaque fill.
 */

/** `transparent`, but without a value inside a span with an opaque fill. */
const CLEAR = "--hh-clear";
/** The colour of the nearest span's sheer fill. */
const SHEER = "--hh-sheer";

/** The background of an element that has none of its own. */
export const HELD_FILL = `var(${CLEAR}, inherit)`;

/** The box around a formula in MathML, MathJax 3, KaTeX and MathJax 2. Its parts overlap, and would cover each other. */
const FORMULA = "math, svg, mjx-math, .katex-html > *, .mjx-math, nobr > .math";
/** Browsers paint the controls. The classes are for themes in cascade layers, whose rules are weaker than any of ours. */
const SELF_PAINTED =
  'button, input, select, textarea, mark, [popover], :empty:not(img), [class*="bg-"], [class*="badge"], [class*="btn"]';
const DISPLAYED =
  'math[display="block"], mjx-container[display], .katex-display, .MathJax_Display, .MathJax_SVG_Display, .MJXc-display';
/** MathJax and KaTeX keep the MathML of a formula beside their drawing of it. */
const TALL_PART = ":has(mfrac, mtable, munderover)";
const STICKS_OUT = `img, [style*="block"], [class*="block"], ${DISPLAYED}, .math.display:not(:has(*)), math${TALL_PART}, :is(.MathJax, .MathJax_CHTML, .MathJax_SVG, .katex)${TALL_PART} :is(${FORMULA})`;

/** MathJax draws a glyph with `<use>`, whose copy a reset turns black and no selector for an ancestor reaches. */
const SVG_GLYPH = 'path[id^="MJ"]';

/** Tells the look of a fill that a marker can have. */
const isMarkerFill = (look: Look): boolean => isOfTag(look) && hasKnownFill(look) && !look.isCellsOnly;

/** Gives `HELD_FILL` its value outside markers. */
export const NOTHING_HELD = asDefaults([styleRule(":root, :host", { [CLEAR]: "transparent" })]);

/**
 * Puts a marker's fill behind its formulas, images and blocks. `theme` is missing if nothing is written for print.
 *
 *     @layer hh-reset { span:where(.hh-bgnavy) * { background-color: var(--hh-clear, inherit) } }
 */
export function heldContentRules(looks: readonly Look[], theme?: ThemePrint): StyleRule[] {
  const opaque = rulesWhere(looks, (look) => isMarkerFill(look) && !look.sheer);
  const sheer = looks.filter((look) => isOfTag(look) && look.sheer);
  const inside = (selector: string) => (tag: string) => `:where(span${tag} ${selector})`;
  const inherited = { "background-color": HELD_FILL };
  // Two coats of a sheer fill are darker than one, so it goes only behind what is known to stick out of the line.
  const coats = basedOn(
    sheer.map(({ rule }) => rule),
    inside(`:is(${STICKS_OUT}):not(:is(${DISPLAYED}, .katex-html > *) *)`),
    { "background-color": `var(${SHEER}, inherit)` },
  );
  const onScreen = asDefaults([
    ...basedOn(opaque, (tag) => `:where(span${tag})`, {
      [CLEAR]: "initial",
      [SHEER]: sheer.length > 0 && "initial",
    }),
    ...sheer.flatMap(({ rule, sheer: color }) =>
      basedOn([rule], (tag) => `:where(span${tag})`, { [CLEAR]: "transparent", [SHEER]: color }),
    ),
    ...basedOn(opaque, inside(`:not(${SELF_PAINTED})`), inherited),
    ...(elementsOf(opaque).length > 0 ? [styleRule(`:is(${FORMULA}) > *`, { [CLEAR]: "transparent" })] : []),
    ...coats,
  ]);
  // print.ts passes the fill on to all but pictures, which MathJax's formulas may be.
  const pictures = [
    ...basedOn(opaque, inside("svg"), inherited),
    ...(looks.some(isMarkerFill) ? [styleRule(SVG_GLYPH, { color: "inherit" })] : []),
  ];
  const inPrint = [...(theme === "reset" ? pictures : []), ...coats];
  return [...onScreen, ...(theme && theme !== "none" ? forced(inPrint, "hh-inside", "print") : [])];
}
