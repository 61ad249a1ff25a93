import type { ContrastStandard } from "../../base/options/options.js";
import type { Attr } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import { readsOn } from "../../styling/color/contrast.js";
import { type Rgba, rgba } from "../../styling/color/rgba.js";
import { isBold } from "../documents/look-writer.js";

/** The look of a run. The document's styles decide a missing value, and `false` overrules the styles. */
export interface RunFormat {
  color?: Rgba | undefined;
  fill?: Rgba | undefined;
  /** The cell has the fill already, so the run needs none. */
  isOnFill?: boolean | undefined;
  bold?: boolean | undefined;
  italic?: boolean | undefined;
  underline?: boolean | undefined;
  strike?: boolean | undefined;
  smallCaps?: boolean | undefined;
  position?: "superscript" | "subscript" | undefined;
  styleId?: string | undefined;
  language?: string | undefined;
  isLink?: boolean | undefined;
  isMarked?: boolean | undefined;
  isRightToLeft?: boolean | undefined;
  isDeleted?: boolean | undefined;
  /** Pandoc also reads this text as a plain string, for a document property or a description. */
  isAlsoString?: boolean;
}

/** What Word cannot show, for warnings. */
export const UNSHOWN = {
  maths: "colours on maths",
  darkCells: "dark cell fills behind text that must stay dark (such as maths or a footnote mark)",
};
const MARK_YELLOW = rgba(255, 255, 0);

/** Pandoc has no node for a colour, or for taking a style back. */
export function needsRawRuns({ color, fill, bold, italic, underline, strike }: RunFormat): boolean {
  return color !== undefined || fill !== undefined || [bold, italic, underline, strike].includes(false);
}

export function withLook(
  around: RunFormat,
  { color, fill, weight, style, decoration }: Appearance,
): RunFormat {
  const format = { ...around, color: color ?? around.color };
  // Word draws a mark's yellow over any fill.
  if (fill) Object.assign(format, { fill, isOnFill: false, isMarked: false });
  if (weight) format.bold = isBold(weight);
  if (style) format.italic = style !== "normal";
  if (decoration === "none") Object.assign(format, { underline: false, strike: false });
  if (decoration?.includes("underline")) format.underline = true;
  if (decoration?.includes("line-through")) format.strike = true;
  return format;
}

/** A style may bring a fill of its own, which the run must then cover. */
export function withStyle(around: RunFormat, name: string): RunFormat {
  // Pandoc makes a style's id from its name in this way.
  return { ...around, styleId: name.replace(/\s/g, ""), isOnFill: false };
}

export function withMark(around: RunFormat, standard: ContrastStandard): RunFormat {
  const color = around.color && readsOn(MARK_YELLOW, around.color, standard) ? around.color : undefined;
  return { ...around, color, fill: undefined, isMarked: true };
}

export function withLanguage(around: RunFormat, [, , pairs]: Attr): RunFormat {
  const { lang = around.language, dir } = Object.fromEntries(pairs);
  return { ...around, language: lang, isRightToLeft: dir ? dir === "rtl" : around.isRightToLeft };
}

/** What Pandoc would make of a span's own classes and attributes. */
export function withSpan(around: RunFormat, attr: Attr): RunFormat {
  const [, classes, pairs] = attr;
  const style = pairs.find(([key]) => key === "custom-style")?.[1];
  const format = withLanguage(style === undefined ? around : withStyle(around, style), attr);
  if (classes.includes("deletion")) format.isDeleted = true;
  if (classes.includes("smallcaps")) format.smallCaps = true;
  if (classes.includes("underline") || classes.includes("ul")) format.underline = true;
  if (!needsRawRuns(format)) return format;
  if (classes.includes("csl-no-emph")) format.italic = false;
  if (classes.includes("csl-no-strong")) format.bold = false;
  if (classes.includes("csl-no-smallcaps")) format.smallCaps = false;
  return format;
}
