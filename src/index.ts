export { colorbox, colorize, colorizeBg, readableOn, toHex } from "./styling/color/helpers.js";
export { createHighlighter, highlight, highlightFile } from "./library.js";

export type { Warning } from "./base/diagnostics.js";
export type { FileResult, Highlighter, Result } from "./library.js";
export type { FileOptions, Options } from "./base/options/options.js";
