import { excerpt, HighlightError } from "../../base/diagnostics.js";
import { lazy, load } from "../../base/lazy.js";
import { byLikeness } from "../../base/nearest.js";
import type { ColorInput } from "../../base/options/options.js";
import { packagePath } from "../../base/package.js";
import { parseCssColor } from "./css-color.js";
import { type Rgba, rgba } from "./rgba.js";

export const rColors = lazy(
  () => new Map(Object.entries(load(packagePath("data/r-colors.json")) as Record<string, string>)),
);

/** R 4's default `palette()`. */
const R_PALETTE = ["#000000", "#DF536B", "#61D04F", "#2297E6", "#28E2E5", "#CD0BBC", "#F5C710", "#9E9E9E"];
const NAMES_ONLY_IN_CSS = "aqua crimson fuchsia indigo lime olive rebeccapurple silver teal".split(" ");

export const colorNames = lazy(() => [...rColors().keys(), ...NAMES_ONLY_IN_CSS]);

/** Where CSS and R disagree on a name, CSS wins; `r-green` asks for R's. */
export function parseColor(text: string): Rgba | undefined {
  const css = parseCssColor(text);
  if (css) return css;
  // R ignores case and spaces in names.
  const name = text.replace(/\s/g, "").toLowerCase();
  if (/^[1-8]$/.test(name)) return parseCssColor(R_PALETTE[Number(name) - 1] ?? "");
  if (!/^[a-z\d-]+$/.test(name)) return undefined;
  return parseCssColor(name) ?? parseCssColor(rColors().get(name.replace(/^r-/, "")) ?? "");
}

/** Says why `text` is not a colour, and what is. */
export function describeUnknownColor(text: string): string {
  const unknown = `unknown colour "${excerpt(text)}"`;
  if (/^(?=.*\d)[\da-f]{6}$/i.test(text)) return `${unknown}; did you mean "#${text}"?`;
  if (/^\d+$/.test(text)) return `${unknown}; palette numbers go from 1 to 8, and hex starts with #`;
  if (!/^[a-z][\w -]*$/i.test(text)) {
    return `${unknown}; write a name, or a form such as #D55E00 or rgb(213 94 0)`;
  }
  return `${unknown}; did you mean "${byLikeness(text, colorNames())[0] ?? ""}"?`;
}

/** Like `parseColor`, for a value that has to be a colour. `context` starts the error message. */
export function requireColor(input: ColorInput, context?: string): Rgba {
  const isChannels = typeof input === "object";
  const color = isChannels ? fromChannels(input) : parseColor(String(input));
  if (color) return color;
  const reason = isChannels
    ? `${JSON.stringify(input)} is not a colour; give red, green and blue, each from 0 to 255`
    : describeUnknownColor(String(input));
  throw new HighlightError("unknown-color", context ? `${context}: ${reason}` : reason);
}

function fromChannels(channels: unknown): Rgba | undefined {
  const isChannel = (value: unknown): boolean => typeof value === "number" && value >= 0 && value <= 255;
  if (!Array.isArray(channels) || channels.length !== 3 || !channels.every(isChannel)) return undefined;
  return rgba(...(channels as [number, number, number]));
}
