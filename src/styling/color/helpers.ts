import { POINTS } from "../../base/css-units.js";
import { HighlightError } from "../../base/diagnostics.js";
import { escapeTex } from "../../base/escape-tex.js";
import type { ColorInput, TextColorOptions } from "../../base/options/options.js";
import { escapeHtml } from "../../page/text.js";
import { textColorOn, textColorsOf } from "./contrast.js";
import { type Length, parsePadding } from "./padding.js";
import { requireColor } from "./parse.js";
import { composite, hexOf, type Rgba, WHITE } from "./rgba.js";

const FORMATS = ["html", "latex", "text"] as const;

export interface FormatOptions {
  /** Default: `"html"`. LaTeX output needs the `xcolor` package. */
  format?: (typeof FORMATS)[number];
}

export interface ColorboxOptions extends FormatOptions, TextColorOptions {
  /** Pixels, or a length such as `"0.2em"`. Default: 2 in HTML, `\fboxsep` in LaTeX. */
  padding?: number | string;
}

interface Look {
  text: Rgba;
  background?: Rgba;
  page: Rgba;
  padding?: Length;
}

/** Text in a colour. Without `color`, the text names the colour. */
export function colorize(text: string, color: ColorInput = text, { format }: FormatOptions = {}): string {
  return write(text, { text: requireColor(color), page: WHITE }, format);
}

/** Text on a background, in a colour that reads on it. */
export function colorizeBg(
  text: string,
  color: ColorInput = text,
  options: FormatOptions & TextColorOptions = {},
): string {
  return write(text, filled(color, options), options.format);
}

/** Like `colorizeBg`, with padding. */
export function colorbox(text: string, color: ColorInput = text, options: ColorboxOptions = {}): string {
  const keepsLatexPadding = options.format === "latex" && options.padding === undefined;
  const padding = keepsLatexPadding ? undefined : parsePadding(options.padding);
  return write(text, { ...filled(color, options), padding }, options.format);
}

/** `#RRGGBB`, or `#RRGGBBAA` for a translucent colour. */
export function toHex(color: ColorInput): string {
  return hexOf(requireColor(color));
}

/** The main or the page colour, whichever reads better on the background. */
export function readableOn(background: ColorInput, options: TextColorOptions = {}): string {
  return hexOf(filled(background, options).text);
}

function filled(color: ColorInput, options: TextColorOptions): Look {
  const colors = textColorsOf(options);
  const background = requireColor(color);
  return { text: textColorOn(background, colors), background, page: colors.page };
}

/** The types are wide because callers in plain JavaScript pass numbers as text, and misspell formats. */
function write(content: string | number, look: Look, format = "html"): string {
  const text = String(content);
  if (format === "html") return toHtml(text, look);
  if (format === "latex") return toLatex(text, look);
  if (format === "text") return text;
  throw new HighlightError("invalid-option", `format: "${format}" is not one of ${FORMATS.join(", ")}`);
}

function toHtml(text: string, look: Look): string {
  const declarations = [`color: ${hexOf(look.text)}`];
  if (look.background) declarations.unshift(`background-color: ${hexOf(look.background)}`);
  if (look.padding) declarations.push(`padding: ${look.padding.amount}${look.padding.unit}`);
  if (look.background) declarations.push("print-color-adjust: exact");
  return `<span style="${declarations.join("; ")}">${escapeHtml(text)}</span>`;
}

function toLatex(text: string, look: Look): string {
  // xcolor has no alpha, so a translucent colour is mixed with its ground.
  const ground = look.background ? composite(look.background, look.page) : look.page;
  const model = (color: Rgba): string => `[HTML]{${hexOf(color).slice(1)}}`;
  const colored = `\\textcolor${model(composite(look.text, ground))}{${escapeTex(text)}}`;
  if (!look.background) return colored;
  const box = `\\colorbox${model(ground)}{${colored}}`;
  return look.padding ? `{\\setlength{\\fboxsep}{${toLatexLength(look.padding)}}${box}}` : box;
}

function toLatexLength({ amount, unit }: Length): string {
  return unit === "px" ? `${amount * POINTS.px}pt` : `${amount}${unit.replace("rem", "em")}`;
}
