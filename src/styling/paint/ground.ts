import { isDarkColor, readsOn, textColorOn, type TextColors } from "../color/contrast.js";
import { composite, type Rgba, rgba, WHITE } from "../color/rgba.js";
import { shadeOn } from "../color/shade.js";
import { type Declaration, type StyleRule, styleRule } from "../sheets/style-rule.js";
import type { PaintSettings } from "./paint-settings.js";

/*
 * CSS cannot see the background behind an element. But in the `color` property, `rgb(from currentcolor ...)`
 * sees the inherited text colour, and a theme's text is light only on a dark ground. From it `GROUND` makes a
 * colour whose channels are switches, 0 or 1:
 *
 *   r   the ground may be dark
 *   g   it surely is
 *   b   it may be dark, and this is print, where it may be dropped as well
 *
 * Where `GROUND` has no value, as on the user's own fills and in older browsers, every colour falls back to exact.
 */

export const GROUND = "--hh-ground";
/** What the text colour shows, whatever the medium. */
const SEEN = "--hh-seen";
/** Our own colours say nothing of the ground, so they pass it on in their alpha: 0.9999, 0.9998 or 0.9997. */
const MARK = "--hh-mark";
/** Only in print: the OKLCH lightness of the shades that read on both grounds. */
const LIGHTEST = "--hh-lightest";
const SHADE = "--hh-shade";
const EITHER = "--hh-either";

export const KNOWN_GROUNDS = { light: "rgb(0 0 0)", dark: "rgb(1 1 0)", asSeen: `var(${SEEN})` };
export const CAN_TELL_GROUND = "@supports (color: light-dark(rgb(from currentcolor r g b), #000))";

/** Stands for the dark themes. Most are darker, which only adds contrast. */
const DARK_PAGE = rgba(43, 43, 43);
/** With this Lc on the dark page, a colour has as much on white. */
const READS_ON_BOTH = 48;
/** The Lc of a lighter shade. More would cost reds and blues their chroma; black has none to lose. */
const [VIVID, NEUTRAL] = [58, 88];

/** The two grounds that a page may have. `--page-color` is one of them. */
export interface Grounds {
  light: Rgba;
  dark: Rgba;
}

export function groundsOf({ page }: TextColors): Grounds {
  return isDarkColor(page) ? { light: WHITE, dark: page } : { light: page, dark: DARK_PAGE };
}

/**
 * Defines the ground for the whole page.
 *
 *     :root { --hh-seen: rgb(from ...currentcolor...); --hh-ground: var(--hh-seen) }
 */
export function groundRules({ colors: { page }, printCss }: PaintSettings): StyleRule[] {
  const luma = "r * 0.21 + g * 0.72 + b * 0.07";
  const chroma = "calc(max(r, g, b) - min(r, g, b))";
  const origin = (channels: string): string => `rgb(from currentcolor ${channels})`;
  // The text as luma, least channel and chroma. Where the page says that it is dark, less is enough.
  const text = isDarkColor(page)
    ? origin(`calc(${luma} + 75) 255 0`)
    : `light-dark(${origin(`calc(${luma}) min(r, g, b) ${chroma}`)}, ${origin(`clamp(${luma}, 150, ${luma} + 50) 255 ${chroma}`)})`;
  // Solarized's dim text and a dark theme's links pass the first test; gold and green links on white do not.
  const mayBeDark = "max(min(r - 140, g - 127), min(r - 185, g - 40))";
  const isDark = "min(r - 165, 60 - b)";
  const mark = "(1 - alpha) * 1e4";
  const isMarked = `clamp(0, min(${mark} - 0.5, 3.5 - ${mark}) * 9, 1)`;
  const decide = (guess: string, level: number): string =>
    `clamp(0, ${guess} * 999 + ${isMarked} * (${mark} - ${level}) * 1e6, 1)`;
  const onRoot = (root: string, conditions: string[], values: Record<string, string>): StyleRule => ({
    ...styleRule([root], values),
    conditions: [CAN_TELL_GROUND, "@layer hh-reset", ...conditions],
  });
  return [
    onRoot(":root", [], {
      [SEEN]: `rgb(from ${text} ${decide(mayBeDark, 1.5)} ${decide(isDark, 2.5)} 0 / 1)`,
      [GROUND]: `var(${SEEN})`,
      [MARK]: "(1 - (1 + r + g) / 1e4)",
    }),
    // In reveal.js's print view the background always prints.
    ...(printCss
      ? [
          onRoot(":root:not(.print-pdf)", ["@media print"], {
            [GROUND]: `rgb(from var(${SEEN}) r 0 r)`,
            [LIGHTEST]: "0.71",
          }),
        ]
      : []),
  ];
}

/** A value, and the declarations that it needs on the same element. */
export interface Following {
  value: string;
  needs: Declaration[];
}

/**
 * A text colour that follows the ground, with `exact` as its fallback. One that is too dark gets a lighter shade
 * on a dark ground. Where the ground is in doubt, a shade stands in that reads on both.
 *
 *     --hh-shade: rgb(from var(--hh-ground) calc(0 + 130*r + 25*g) ... / calc(var(--hh-mark)))
 */
export function followingText(color: Rgba, exact: string, dark: Rgba, property = SHADE): Following {
  const steps: Step[] = [];
  if (!readsOn(dark, color)) {
    const middle = shadeOn(DARK_PAGE, color, READS_ON_BOTH);
    const isBlack =
      Math.max(color.r, color.g, color.b) - Math.min(color.r, color.g, color.b) < 16 && color.g < 80;
    steps.push(["r", color, middle], ["g", middle, shadeOn(dark, color, isBlack ? NEUTRAL : VIVID)]);
  } else if (!readsOn(WHITE, color)) {
    steps.push(["b", color, shadeOn(DARK_PAGE, color, READS_ON_BOTH)]);
  }
  const switched = steps[0]?.[0];
  const alpha =
    color.a === 1
      ? `var(${MARK})`
      : `${color.a}${switched ? ` + (var(${MARK}) - ${color.a})*${switched}` : ""}`;
  return defined(property, byGround(color, steps, alpha), exact);
}

/**
 * A colour that the user chose for a dark mode. It stays on screen, but in print the dark page may be dropped.
 *
 *     --hh-shade: oklch(from lightyellow min(l, var(--hh-lightest)) c h)
 */
export function darkModeText(exact: string): Following {
  return defined(SHADE, `oklch(from ${exact} min(l, var(${LIGHTEST})) c h)`, exact);
}

export function needsGround({ value }: Declaration): boolean {
  return value.includes(`var(${GROUND})`) || value.includes(`var(${LIGHTEST})`);
}

/**
 * The text colour for a faint fill: the darker candidate on a light ground, and else the lighter.
 *
 *     --hh-either: rgb(from var(--hh-ground) calc(0 + 255*r) ... / calc(var(--hh-mark)))
 */
export function eitherText(candidates: TextColors): Following {
  const { light, dark } = groundsOf(candidates);
  const [onLight, onDark] = [textColorOn(light, candidates), textColorOn(dark, candidates)];
  return defined(EITHER, byGround(onLight, [["r", onLight, onDark]], `var(${MARK})`), "currentcolor");
}

/**
 * A faint fill that brings the dark ground along where that is in doubt or may not print. In a background,
 * `currentcolor` is the element's own colour, so this agrees with its text.
 *
 *     --hh-backed: rgb(from var(--hh-ground) calc(255 - 170*(r - g)) ... / calc(0.2 + 0.8*(r - g)))
 */
export function backedFill(fill: Rgba, exact: string, dark: Rgba, property: string): Following {
  const isInDoubt = "(r - g)";
  const alpha = `${rounded(fill.a)} + ${rounded(1 - fill.a)}*${isInDoubt}`;
  return defined(property, byGround(fill, [[isInDoubt, fill, composite(fill, dark)]], alpha), exact);
}

/** When this switch is on, the colour moves from one to the other. */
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

function defined(property: string, value: string, fallback: string): Following {
  return { value: `var(${property}, ${fallback})`, needs: [{ property, value }] };
}

function rounded(share: number): number {
  return Number(share.toFixed(3));
}
