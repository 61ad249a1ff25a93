import type { Options } from "../../base/options/options.js";
import { type TextColors, textColorsOf } from "../color/contrast.js";
import { type Length, parsePadding } from "../color/padding.js";

/** The options that bear on derived rules. */
export interface PaintSettings {
  colors: TextColors;
  padding: Length;
  contrast: boolean;
  printCss: boolean;
}

export function paintSettingsOf(options: Options): PaintSettings {
  const { contrast = true, printCss = true } = options;
  return {
    colors: textColorsOf(options),
    padding: parsePadding(options.padding),
    contrast: contrast !== false,
    printCss,
  };
}

/** What a page's theme may do in print: nothing, apply rules of its own, or force colours on everything. */
export type ThemePrint = "none" | "rules" | "reset";
