import type {} from "colord/plugins/oklab";
import type { ContrastStandard } from "../../base/options/options.js";
import { colordWith } from "./color-libraries.js";
import { contrastOf, isDarkColor, MEASURES, readsOn } from "./contrast.js";
import { BLACK, composite, type Rgba, rgba, WHITE } from "./rgba.js";

const colord = colordWith("oklab");

/** Seven halvings find the lightness to 0.5 / 128, which is less than one Lc. */
const SEARCH_STEPS = 7;
/** How far, in OKLab, clipping to sRGB may move a colour. It is below what the eye can tell. */
const GAMUT_TOLERANCE = 0.006;
/** In OKLCH. sRGB allows green and magenta about 0.3, which would glare beside the other hues. */
const MAX_CHROMA = 0.16;
const DARKENING_STEPS = 50;

/**
 * The colour of the same OKLCH hue that has about this Lc (0 to 90) as text on a dark ground, and not less.
 * It gains chroma with lightness, as far as sRGB allows, since a mere mix with white looks washed out.
 * The shade is lighter still if `standard` asks for more.
 */
export function shadeOn(
  ground: Rgba,
  color: Rgba,
  contrast: number,
  standard: ContrastStandard = "apca",
): Rgba {
  const original = colord()({ ...color, a: 1 }).toOklab();
  const withLightness = (l: number): Rgba => {
    const withChroma = (factor: number): { rgb: Rgba; isInGamut: boolean } => {
      const wanted = { ...original, l, a: original.a * factor, b: original.b * factor };
      const { r, g, b } = colord()(wanted).toRgb();
      const got = colord()({ r, g, b }).toOklab();
      const error = Math.hypot(got.l - wanted.l, got.a - wanted.a, got.b - wanted.b);
      return { rgb: rgba(r, g, b), isInGamut: error < GAMUT_TOLERANCE };
    };
    const gain = Math.sqrt(Math.max(1, l / Math.max(original.l, 0.2)));
    const maxFactor = Math.min(gain, MAX_CHROMA / Math.hypot(original.a, original.b));
    return withChroma(maxFactor * (1 - leastThat((cut) => withChroma(maxFactor * (1 - cut)).isInGamut))).rgb;
  };
  // Text on a dark ground is in the lighter half.
  const at = (share: number): Rgba => withLightness(0.5 + share / 2);
  const isEnough = (shade: Rgba): boolean =>
    contrastOf(shade, ground, ground) >= contrast &&
    (standard === "apca" || readsOn(ground, shade, standard));
  return at(leastThat((share) => isEnough(at(share))));
}

/** The nearest shade of a colour that reads well on an opaque ground, or else white or black. */
export function readableShade(ground: Rgba, color: Rgba, standard: ContrastStandard): Rgba {
  const { of, advised } = MEASURES[standard];
  const contrast = (shade: Rgba): number => of(shade, ground, ground);
  const reads = (shade: Rgba): boolean => contrast(shade) >= advised;
  if (standard === "apca" ? isDarkColor(ground) : contrast(WHITE) > contrast(BLACK)) {
    return [shadeOn(ground, color, standard === "apca" ? advised : 0, standard)].find(reads) ?? WHITE;
  }
  const shades = Array.from({ length: DARKENING_STEPS }, (_, step) =>
    composite({ ...BLACK, a: step / DARKENING_STEPS }, color),
  );
  return shades.find(reads) ?? BLACK;
}

/** Finds by halving the share, from 0 to 1, at which a test begins to hold. */
function leastThat(holds: (share: number) => boolean): number {
  if (holds(0)) return 0;
  let [low, high] = [0, 1];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
