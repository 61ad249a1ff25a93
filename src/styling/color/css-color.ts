import { memoize } from "../../base/lazy.js";
import { colordWith, cssColorTools } from "./color-libraries.js";
import { type Rgba, rgba } from "./rgba.js";

const colord = colordWith("names");

/** Hex, a name, or the comma form of `rgb()` and `hsl()` that Sass writes. */
const EVERYDAY_FORM = /^(?:#[\da-f]+|[a-z]+|(?:rgb|hsl)a?\((?:[\d.]+%?, ?){2,3}[\d.]+%?\))$/;
const LONGEST_COLOR = 500;

/** Reads any absolute colour of https://www.w3.org/TR/css-color-5/, clipped to sRGB as browsers do. */
export function parseCssColor(text: string): Rgba | undefined {
  return text.length > LONGEST_COLOR ? undefined : parseNormalized(text.trim().toLowerCase());
}

const parseNormalized = memoize((text) => {
  const everyday = EVERYDAY_FORM.test(text) ? readWithColord(text) : undefined;
  return everyday ?? (/^[a-z-]+\(.*\)$/s.test(text) ? parseFunction(text) : undefined);
});

function readWithColord(text: string): Rgba | undefined {
  const color = colord()(text);
  if (!color.isValid()) return undefined;
  const { r, g, b, a } = color.toRgb();
  return rgba(r, g, b, a);
}

/** colord lacks `color()`, `color-mix()`, `none`, `calc()` and relative colours. */
function parseFunction(text: string): Rgba | undefined {
  const tools = cssColorTools();
  const [node, ...rest] = tools.parseListOfComponentValues(tools.tokenize({ css: text }));
  const color = node && rest.length === 0 && tools.color(node);
  if (!color || typeof color.alpha !== "number") return undefined;
  const numbers = tools.serializeRGB(color, false).tokens().filter(tools.isTokenNumber);
  const [r = 0, g = 0, b = 0] = numbers.map((token) => token[4].value);
  return rgba(r, g, b, color.alpha || 0);
}
