import type {} from "colord/plugins/a11y";
import { contrastOf, textColorOn, type TextColors, textColorsOf } from "../color/contrast.js";
import { colordWith } from "../color/libraries.js";
import { requireColor } from "../color/parse.js";
import { composite, hexOf, type Rgba } from "../color/rgba.js";
import type { RunOptions } from "../options/options.js";
import { EXIT, printError } from "./reporter.js";
import { hasColors } from "./terminal.js";

const colord = colordWith("a11y");
const CHANNELS = /^\s*\d+\s*,\s*\d+\s*,\s*\d+\s*$/;

interface ColorReport {
  input: string;
  hex: string;
  text: string;
  /** Absolute APCA Lc of the text on the colour. */
  lc: number;
  /** WCAG 2 contrast ratio of the same pair. */
  wcag: number;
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
  const color = requireColor(CHANNELS.test(input) ? input.split(",").map(Number) : input);
  const text = textColorOn(color, colors);
  const ground = composite(color, colors.page);
  const ansi = ({ r, g, b }: Rgba): string => `2;${r};${g};${b}`;
  return {
    report: {
      input,
      hex: hexOf(color),
      text: hexOf(text),
      lc: Math.round(contrastOf(text, color, colors.page) * 10) / 10,
      wcag: colord()(composite(text, ground)).contrast(ground),
    },
    swatch: `\x1b[48;${ansi(ground)};38;${ansi(text)}m  Aa  \x1b[0m `,
  };
}
