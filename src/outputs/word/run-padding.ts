import type { Inline } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Format } from "./run-format.js";
import { runOf } from "./word-runs.js";

/** With Pandoc's 12-point text. */
const POINTS_PER_UNIT: Record<string, number> = {
  pt: 1,
  px: 0.75,
  em: 12,
  rem: 12,
  ex: 6,
  ch: 6,
  mm: 72 / 25.4,
  cm: 72 / 2.54,
  in: 72,
};
const POINTS_PER_SPACE = 3;
const MOST_SPACES = 8;

/**
 * Pads the sides with filled no-break spaces. A run's border would pad all round, but LibreOffice then leaves
 * the last letter of each line off the fill.
 */
export function padded(content: Inline[], [, right, , left]: readonly string[], format: Format): Inline[] {
  const { fill, isDeleted, isRightToLeft } = format;
  const spaces = (length = "0"): Inline[] => {
    const points = parseFloat(length) * (POINTS_PER_UNIT[length.replace(/^[\d.]+/, "").toLowerCase()] ?? 0);
    const count = Math.min(Math.ceil(points / POINTS_PER_SPACE), MOST_SPACES);
    return count > 0 ? [runOf("\u00A0".repeat(count), { fill, isDeleted, isRightToLeft })] : [];
  };
  const [start, end] = isRightToLeft ? [right, left] : [left, right];
  return [...spaces(start), ...content, ...spaces(end)];
}
