import type { ContrastStandard } from "../../base/options/options.js";
import { readsOn } from "./contrast.js";
import { type Rgba, rgba } from "./rgba.js";

/** Text reads if its luminance is at most `dark` or at least `light`. A limit outside 0 to 1 lets no text pass. */
export interface LuminanceLimits {
  dark: number;
  light: number;
}

interface Curve {
  /** The luminance of a grey, from its channel. Both run from 0 to 1. */
  of: (channel: number) => number;
  /** The same in CSS, for a channel of a relative colour. */
  css: (channel: string) => string;
}

const CURVES: Record<ContrastStandard, Curve> = {
  apca: { of: (channel) => channel ** 2.4, css: (channel) => `pow(max(0, ${channel}) / 255, 2.4)` },
  // https://www.w3.org/TR/WCAG22/#dfn-relative-luminance without its straight part, which differs by under 0.001.
  wcag: {
    of: (channel) => ((channel + 0.055) / 1.055) ** 2.4,
    css: (channel) => `pow((max(0, ${channel}) / 255 + 0.055) / 1.055, 2.4)`,
  },
};

/** The luminance of a relative colour's origin, as a CSS calculation. */
export function luminanceInCss(standard: ContrastStandard): string {
  const { css } = CURVES[standard];
  return `(0.2126 * ${css("r")} + 0.7152 * ${css("g")} + 0.0722 * ${css("b")})`;
}

/** The limits for text that must read on all of these opaque grounds. Both standards see only luminance, so greys find them. */
export function luminanceLimitsOn(grounds: readonly Rgba[], standard: ContrastStandard): LuminanceLimits {
  const reads = (grey: number): boolean =>
    grounds.every((ground) => readsOn(ground, rgba(grey, grey, grey), standard));
  const limitFrom = (end: number, step: number): number => {
    if (!reads(end)) return end / 255 - step;
    let grey = end;
    while (grey + step >= 0 && grey + step <= 255 && reads(grey + step)) grey += step;
    return CURVES[standard].of(grey / 255);
  };
  return { dark: limitFrom(0, 1), light: limitFrom(255, -1) };
}
