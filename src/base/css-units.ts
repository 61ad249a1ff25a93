/**
 * A point is 1/72 inch: https://www.w3.org/TR/css-values-4/#absolute-lengths
 * The units that depend on the font assume text of 12 points, the default of browsers and of Pandoc's .docx.
 */
export const POINTS = {
  pt: 1,
  px: 0.75,
  mm: 72 / 25.4,
  cm: 72 / 2.54,
  in: 72,
  em: 12,
  rem: 12,
  ex: 6,
  ch: 6,
};

/** 0 for a unit without a fixed size, such as `%`. */
export function pointsPer(unit: string): number {
  return Object.hasOwn(POINTS, unit) ? POINTS[unit as keyof typeof POINTS] : 0;
}
