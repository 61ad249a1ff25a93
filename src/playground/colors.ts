import type {} from "colord/plugins/lab";
import { HighlightError } from "../base/diagnostics.js";
import { lazy } from "../base/lazy.js";
import { colordWith } from "../styling/color/color-libraries.js";
import type { TextColors } from "../styling/color/contrast.js";
import { parseCssColor } from "../styling/color/css-color.js";
import { figuresOf, readColor } from "../styling/color/figures.js";
import { colorNames, rColors } from "../styling/color/parse.js";
import { hexOf, type Rgba } from "../styling/color/rgba.js";
import type { ColorAnswer, NearestName } from "./protocol.js";

const colord = colordWith("lab");

interface NamedColor {
  name: string;
  color: Rgba;
}

const named = (name: string, value: string): NamedColor[] => {
  const color = parseCssColor(value);
  return color ? [{ name, color }] : [];
};
const cssPalette = lazy(() => colorNames().flatMap((name) => named(name, name)));
const rPalette = lazy(() => [...rColors()].flatMap(([name, hex]) => named(name, hex)));

/** What the picker shows. The server works it out, since apca-w3's licence forbids bundling it for the browser. */
export function describeColor(input: string, colors: TextColors): ColorAnswer {
  try {
    const color = readColor(input);
    const figures = figuresOf(color, colors);
    return {
      ...figures,
      rgb: [color.r, color.g, color.b].join(", "),
      css: nearest(color, cssPalette()),
      r: nearest(color, rPalette()),
      asLetters: figuresOf(colors.page, colors, color),
      page: hexOf(colors.page),
      spelling: /^[a-z][a-z\d-]*$/i.test(input) ? input : figures.hex,
    };
  } catch (error) {
    if (error instanceof HighlightError) return { error: error.reason };
    throw error;
  }
}

/** By distance in CIELAB, which follows the eye better than RGB does. */
function nearest(wanted: Rgba, palette: readonly NamedColor[]): NearestName {
  const from = colord()(wanted).toLab();
  const [best] = palette
    .map(({ name, color }) => {
      const { l, a, b } = colord()(color).toLab();
      return { name, distance: Math.hypot(l - from.l, a - from.a, b - from.b) };
    })
    .sort((first, second) => first.distance - second.distance);
  return { name: best?.name ?? "", isExact: best?.distance === 0 && wanted.a === 1 };
}
