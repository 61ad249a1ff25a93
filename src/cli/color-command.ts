import type { RunOptions } from "../base/options/options.js";
import { textColorOn, type TextColors, textColorsOf } from "../styling/color/contrast.js";
import { type ColorFigures, figuresOf, readColor } from "../styling/color/figures.js";
import { composite, type Rgba } from "../styling/color/rgba.js";
import { EXIT, printError } from "./reporter.js";
import { hasColors } from "./terminal.js";

interface ColorReport extends ColorFigures {
  input: string;
}

/** `highlight-html color`. An unknown colour is reported, and the others are still shown. */
export function showColors(inputs: readonly string[], options: RunOptions): number {
  const colors = textColorsOf(options);
  const rows = inputs.flatMap((input) => {
    try {
      return describe(input, colors);
    } catch (error) {
      printError(error);
      return [];
    }
  });
  const width = Math.max(...rows.map(({ report }) => report.input.length));
  const lines = options.json
    ? [
        JSON.stringify(
          rows.map(({ report }) => report),
          null,
          2,
        ),
      ]
    : rows.map(({ report: { input, hex, text, lc, wcag }, swatch }) => {
        const figures = `APCA Lc ${lc.toFixed(1).padStart(5)}  WCAG ${wcag.toFixed(2)}:1`;
        return `${hasColors(process.stdout) ? swatch : ""}${input.padEnd(width)}  ${hex}  text ${text}  ${figures}`;
      });
  process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  return rows.length === inputs.length ? EXIT.done : EXIT.error;
}

function describe(input: string, colors: TextColors): { report: ColorReport; swatch: string } {
  const color = readColor(input);
  const ansi = ({ r, g, b }: Rgba): string => `2;${r};${g};${b}`;
  return {
    report: { input, ...figuresOf(color, colors) },
    swatch: `\x1b[48;${ansi(composite(color, colors.page))};38;${ansi(textColorOn(color, colors))}m  Aa  \x1b[0m `,
  };
}
