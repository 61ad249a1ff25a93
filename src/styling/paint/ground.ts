import type { ContrastStandard } from "../../base/options/options.js";
import { isDarkColor, readsOn, surestCandidates, textColorOn, type TextColors } from "../color/contrast.js";
import { composite, type Rgba, rgba, WHITE } from "../color/rgba.js";
import { readableShade, shadeOn } from "../color/shade.js";
import { type Declaration, type PropertyValues, type StyleRule, styleRule } from "../sheets/style-rule.js";
import type { PaintSettings } from "./paint-settings.js";

/*
 * CSS cannot see the background behind an element. But in the `color` property, `rgb(from currentcolor ...)`
 * sees the inherited text colour (https://www.w3.org/TR/css-color-5/#relative-colors), and a theme's text is
 * light only on a dark ground. From that text, `GROUND` makes a colour whose channels are switches, 0 or 1:
 *
 *   r   the ground may be dark
 *   g   the ground is surely dark; never in print, where the browser may drop it
 *   b   the ground may be dark, and this is print
 *
 * In older browsers and on the user's own fills, `GROUND` has no value, and each colour's `var()` falls back
 * to the exact colour: https://www.w3.org/TR/css-variables-1/#guaranteed-invalid
 */

export const GROUND = "--hh-ground";
/** The switches for the screen, from which those for print are made. */
const SEEN = "--hh-seen";
/** The alpha in which our text colours pass the switches on: 0.9999, 0.9998 (r) or 0.9997 (r and g). */
const MARK = "--hh-mark";
/** Set only in print, to the greatest OKLCH lightness for text. */
const LIGHTEST = "--hh-lightest";
/** The shades of `READS_ON_BOTH` have a lightness from 0.69 to 0.74. At 0.53, every hue has 4.5:1 on white. */
const LIGHTEST_ON_PAPER = { apca: "0.71", wcag: "0.53" };
const SHADE = "--hh-shade";
/** The switches for a faint fill in code. They leave no doubt on screen, where a fill in doubt would turn opaque. */
export const TOKEN_GROUND = "--hh-token-ground";

export const KNOWN_GROUNDS = { light: "rgb(0 0 0)", dark: "rgb(1 1 0)", asSeen: `var(${SEEN})` };
/** For the root of a page whose backgrounds are sure to print: its text colours are then those of the screen. */
export const PRINTED_GROUND = { [GROUND]: KNOWN_GROUNDS.asSeen, [LIGHTEST]: "initial" };
/** The switches for the system's background in a high-contrast mode. On a light one, pale text darkens as in print. */
export const FORCED_GROUND =
  "rgb(from Canvas clamp(0, 128 - g, 1) clamp(0, 128 - g, 1) clamp(0, g - 127, 1))";
export const CAN_TELL_GROUND = "@supports (color: light-dark(rgb(from currentcolor r g b), #000))";

/** Stands for the dark themes. Most are darker, which only adds contrast; #333 costs a shade 2 Lc. */
const DARK_PAGE = rgba(43, 43, 43);
/** A shade's Lc on `DARK_PAGE` and its Lc on white add up to about 98, so 48 on one leaves 49 on the other. */
const READS_ON_BOTH = 48;
/** A hue's Lc on a surely dark ground. More washes it out: navy's shade has chroma 0.11, and 0.07 at Lc 75. */
const VIVID = 58;
/** Black and dark greys have no chroma to lose, and become as light as a dark theme's text: #E8E8E8. */
const NEUTRAL = 88;

/** The two grounds that a page may have. `--page-color` is one of them. */
export type Grounds = Record<"light" | "dark", Rgba>;

export function groundsOf({ page }: TextColors): Grounds {
  return isDarkColor(page) ? { light: WHITE, dark: page } : { light: page, dark: DARK_PAGE };
}

/**
 * Defines the switches for the whole page. A variable is only text, so each element works them out anew.
 *
 *     :root { --hh-seen: rgb(from ...currentcolor...); --hh-ground: var(--hh-seen) }
 */
export function groundRules({ colors: { page, standard }, printCss }: PaintSettings): StyleRule[] {
  const onRoot = (root: string, values: PropertyValues, ...conditions: string[]): StyleRule => ({
    ...styleRule(root, values),
    conditions: [CAN_TELL_GROUND, "@layer hh-reset", ...conditions],
  });
  const seen = `rgb(from ${measuredText(page)} ${switchOf(MAY_BE_DARK, 1.5)} ${switchOf(IS_DARK, 2.5)} 0 / 1)`;
  const always = { [SEEN]: seen, [GROUND]: KNOWN_GROUNDS.asSeen, [MARK]: "(1 - (1 + r + g) / 1e4)" };
  const inPrint = { [GROUND]: `rgb(from var(${SEEN}) r 0 r)`, [LIGHTEST]: LIGHTEST_ON_PAPER[standard] };
  // In reveal.js's print view the background always prints.
  return [
    onRoot(":root", always),
    ...(printCss ? [onRoot(":root:not(.print-pdf)", inPrint, "@media print")] : []),
  ];
}

/**
 * The switches for a span in code. A syntax colour may be of any hue, but was made for its ground, so its luma is
 * the evidence. Light and dark themes share the lumas from 80 to 185, such as GitHub's red #D73A49 (92) and
 * Monokai's #F92672 (88). There the ground is in doubt. WCAG has no shade for that, and takes the likelier ground.
 */
export function tokenGroundRules(span: string, { colors, printCss }: PaintSettings): StyleRule[] {
  const switches = (mayBeDark: number, isDark: number): string => {
    const above = (luma: number, limit: number): string => switchOf(`(${LUMA} - ${luma})`, limit);
    return `rgb(from currentcolor ${above(mayBeDark, 1.5)} ${above(isDark, 2.5)} 0 / 1)`;
  };
  const [seen, likely] = ["--hh-token-seen", "--hh-token-likely"];
  const inDoubt = colors.standard === "wcag" ? `var(${likely})` : switches(80, 185);
  const both = (of: (property: string) => string): PropertyValues => ({
    [GROUND]: of(seen),
    [TOKEN_GROUND]: of(likely),
  });
  const always = { [likely]: switches(155, 155), [seen]: inDoubt, ...both((name) => `var(${name})`) };
  const inPrint = both((name) => `rgb(from var(${name}) r 0 r)`);
  const conditions = [CAN_TELL_GROUND, "@layer hh-reset"];
  return [
    { ...styleRule(span, always), conditions },
    ...(printCss
      ? [
          {
            ...styleRule(`:root:not(.print-pdf) ${span}`, inPrint),
            conditions: [...conditions, "@media print"],
          },
        ]
      : []),
  ];
}

/** The weights of Rec. 709, rounded. */
const LUMA = "r * 0.21 + g * 0.72 + b * 0.07";

/** A colour whose channels measure the inherited text: r is its luma, g its least channel and b its chroma. */
function measuredText(page: Rgba): string {
  const chroma = "calc(max(r, g, b) - min(r, g, b))";
  const text = (channels: string): string => `rgb(from currentcolor ${channels})`;
  // With a dark `--page-color`, luma alone decides: over 140 - 75 the ground may be dark, over 165 - 75 it is.
  if (isDarkColor(page)) return text(`calc(${LUMA} + 75) 255 0`);
  // Under `color-scheme: dark`, it may be dark over 140 - 50. The lift stops at 150, short of `IS_DARK`.
  const inDarkScheme = text(`clamp(${LUMA}, 150, ${LUMA} + 50) 255 ${chroma}`);
  return `light-dark(${text(`calc(${LUMA}) min(r, g, b) ${chroma}`)}, ${inDarkScheme})`;
}

/**
 * A guess from `measuredText`, positive for pale text (luma over 140, least channel over 127) and bright text
 * (185, 40). The limits are fitted to themes: Solarized's #839496 (145, 131) and a dark theme's link #8AB4F8
 * (176, 138) pass. #888 (136, 136), gold (208, 0) and the link #18BC9C (151, 24), all used on white, do not.
 */
const MAY_BE_DARK = "max(min(r - 140, g - 127), min(r - 185, g - 40))";
/**
 * A guess that is positive for luma over 165, where a grey begins to read better on `DARK_PAGE` than on white.
 * The chroma must be under 60, which leaves out pink (63) and other pale colours that stand on white pages.
 */
const IS_DARK = "min(r - 165, 60 - b)";

/**
 * A switch: 1 if the guess is positive, else 0. Inside a tag, the inherited text has our colour and says nothing
 * of the ground, so its `MARK` decides. That reads as 1, 2 or 3, which is 0.5 or more from `limit`, and
 * 0.5 * 1e6 outweighs any guess (255 * 999). The factors 9 and 999 only turn a slope into a step.
 */
function switchOf(guess: string, limit: number): string {
  const mark = "(1 - alpha) * 1e4";
  const isMarked = `clamp(0, min(${mark} - 0.5, 3.5 - ${mark}) * 9, 1)`;
  return `clamp(0, ${guess} * 999 + ${isMarked} * (${mark} - ${limit}) * 1e6, 1)`;
}

export function needsGround({ value }: Declaration): boolean {
  return value.includes(`var(${GROUND})`) || value.includes(`var(${LIGHTEST})`);
}

/** A CSS colour that may depend on the ground, and the variables that it needs on the same element. */
export interface AdaptiveColor {
  value: string;
  needs?: PropertyValues;
}

/**
 * A text colour that follows the ground, with `exact` as its fallback. A colour that is too dark gets a lighter
 * shade on a dark ground. Where the ground is in doubt, a shade stands in that reads on both. No shade has
 * 4.5:1 on both, so under WCAG the screen gets one for the dark ground, and print one for white paper.
 *
 *     --hh-shade: rgb(from var(--hh-ground) calc(0 + 115*r + 29*g) ... / calc(var(--hh-mark)))
 */
export function followingText(
  color: Rgba,
  exact: string,
  dark: Rgba,
  standard: ContrastStandard,
  property = SHADE,
): AdaptiveColor {
  const steps: Step[] = [];
  const onPaper = (shade: Rgba): Rgba =>
    standard === "wcag" ? readableShade(WHITE, { ...shade, a: 1 }, standard) : shadeForBothGrounds(shade);
  if (!readsOn(dark, color, standard)) {
    const middle = shadeOn(DARK_PAGE, color, READS_ON_BOTH, standard);
    const chroma = Math.max(color.r, color.g, color.b) - Math.min(color.r, color.g, color.b);
    const isDarkGrey = chroma < 16 && color.g < 80;
    steps.push(
      ["r", color, middle],
      ["g", middle, shadeOn(dark, color, isDarkGrey ? NEUTRAL : VIVID, standard)],
    );
    if (standard === "wcag") steps.push(["b", middle, onPaper(middle)]);
  } else if (!readsOn(WHITE, color, standard)) steps.push(["b", color, onPaper(color)]);
  // A translucent colour keeps its alpha, but its shades are opaque.
  const toOpaque = steps[0] ? ` + (var(${MARK}) - ${color.a})*${steps[0][0]}` : "";
  const alpha = color.a === 1 ? `var(${MARK})` : `${color.a}${toOpaque}`;
  return inVariable(property, byGround(color, steps, alpha), exact);
}

export function shadeForBothGrounds(color: Rgba): Rgba {
  return shadeOn(DARK_PAGE, color, READS_ON_BOTH);
}

/** A colour that the user chose for a dark mode. It is darkened only in print, which may drop the dark page. */
export function darkModeText(exact: string): AdaptiveColor {
  return inVariable(SHADE, `oklch(from ${exact} min(l, var(${LIGHTEST})) c h)`, exact);
}

/** The text colour for a faint fill: the darker candidate on a light ground, and else the lighter. */
export function eitherText(candidates: TextColors): AdaptiveColor {
  const { light, dark } = groundsOf(candidates);
  const surest = surestCandidates(candidates);
  const [onLight, onDark] = [textColorOn(light, surest), textColorOn(dark, surest)];
  return inVariable(
    "--hh-either",
    byGround(onLight, [["r", onLight, onDark]], `var(${MARK})`),
    "currentcolor",
  );
}

/**
 * A faint fill that turns opaque, as it looks on the dark ground, where that ground is in doubt or may not print.
 * In a background, `currentcolor` is the element's own colour, so the fill agrees with the text on it.
 */
export function backedFill(fill: Rgba, exact: string, dark: Rgba, property: string): AdaptiveColor {
  const isInDoubt = "(r - g)";
  const alpha = `${Number(fill.a.toFixed(3))} + ${Number((1 - fill.a).toFixed(3))}*${isInDoubt}`;
  return inVariable(property, byGround(fill, [[isInDoubt, fill, composite(fill, dark)]], alpha), exact);
}

/** When the switch is 1, the difference between the two colours is added. */
type Step = [on: string, from: Rgba, to: Rgba];

function byGround(start: Rgba, steps: readonly Step[], alpha: string): string {
  const channels = (["r", "g", "b"] as const).map((channel) => {
    const terms = steps.map(([on, from, to]) => {
      const change = to[channel] - from[channel];
      return change === 0 ? "" : ` ${change < 0 ? "-" : "+"} ${Math.abs(change)}*${on}`;
    });
    return terms.some(Boolean) ? `calc(${start[channel]}${terms.join("")})` : start[channel];
  });
  return `rgb(from var(${GROUND}) ${channels.join(" ")} / calc(${alpha}))`;
}

function inVariable(property: string, value: string, fallback: string): AdaptiveColor {
  return { value: `var(${property}, ${fallback})`, needs: { [property]: value } };
}
