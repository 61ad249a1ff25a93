/** An sRGB colour: whole channels from 0 to 255, and alpha from 0 to 1. */
export interface Rgba {
  r: number;
  g: number;
  b: number;
  a: number;
}

export const BLACK: Rgba = { r: 0, g: 0, b: 0, a: 1 };
export const WHITE: Rgba = { r: 255, g: 255, b: 255, a: 1 };
export const CLEAR: Rgba = { ...WHITE, a: 0 };

/** Rounds and clips channels into range. */
export function rgba(r: number, g: number, b: number, a = 1): Rgba {
  const channel = (value: number): number => Math.round(Math.min(255, Math.max(0, value || 0)));
  return { r: channel(r), g: channel(g), b: channel(b), a: Math.min(1, Math.max(0, a)) };
}

/** `#RRGGBB`, or `#RRGGBBAA` for a translucent colour. */
export function hexOf({ r, g, b, a }: Rgba): string {
  const channels = a < 1 ? [r, g, b, Math.round(a * 255)] : [r, g, b];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`.toUpperCase();
}

/** `top` over an opaque `ground`, in sRGB: https://www.w3.org/TR/compositing-1/#simplealphacompositing */
export function composite(top: Rgba, ground: Rgba): Rgba {
  const mix = (channel: "r" | "g" | "b"): number => top[channel] * top.a + ground[channel] * (1 - top.a);
  return rgba(mix("r"), mix("g"), mix("b"));
}
