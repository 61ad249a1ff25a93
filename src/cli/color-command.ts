import type { RunOptions } from "../base/options/options.js";
import { textColorOn, type TextColors, textColorsOf } from "../styling/color/contrast.js";
import { figuresOf, readColor } from "../styling/color/figures.js";
import { composite, type Rgba } from "../styling/color/rgba.js";
import { EXIT, printError } from "./reporter.js";
import { asJson, hasColors } from "./terminal.js";

/** `highlight-html color`. An unknown colour is reported, and the others are still shown. */
export function showColors(inputs: readonly string[], options: RunOptions): number {
  const colors = textColorsOf(options);
  const known = inputs.flatMap((input) => {
    try {
      const color = readColor(input);
      return { input, color, figures: figuresOf(color, colors) };
    } catch (error) {
      printError(error);
      return [];
    }
  });
  const width = Math.max(...known.map(({ input }) => input.length));
  const lines = known.map(({ input, color, figures: { hex, text, lc, wcag } }) => {
    const swatch = hasColors(process.stdout) ? swatchOf(color, colors) : "";
    const contrast = `APCA Lc ${lc.toFixed(1).padStart(5)}  WCAG ${wcag.toFixed(2)}:1`;
    return `${swatch}${input.padEnd(width)}  ${hex}  text ${text}  ${contrast}\n`;
  });
  const reports = known.map(({ input, figures }) => ({ input, ...figures }));
  process.stdout.write(options.json ? asJson(reports) : lines.join(""));
  return known.length === inputs.length ? EXIT.done : EXIT.error;
}

function swatchOf(color: Rgba, colors: TextColors): string {
  const ansi = ({ r, g, b }: Rgba): string => `2;${r};${g};${b}`;
  return `\x1b[48;${ansi(composite(color, colors.page))};38;${ansi(textColorOn(color, colors))}m  Aa  \x1b[0m `;
}
