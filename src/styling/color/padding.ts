import { HighlightError } from "../../base/diagnostics.js";

export interface Length {
  amount: number;
  unit: string;
}

/** A colorbox's padding: a number of pixels, or a length such as `0.2em`. */
export function parsePadding(padding: number | string = 2): Length {
  const match = /^(\d+(?:\.\d+)?|\.\d+)\s*(px|pt|em|rem|ex|mm|cm|in)?$/.exec(String(padding).trim());
  if (match) return { amount: Number(match[1]), unit: match[2] ?? "px" };
  const reason = `padding: "${padding}" is not a length; give pixels, as in 4, or a unit, as in 0.2em`;
  throw new HighlightError("invalid-option", reason);
}
