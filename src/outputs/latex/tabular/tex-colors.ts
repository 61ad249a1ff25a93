import { parseCssColor } from "../../../styling/color/css-color.js";
import { composite, type Rgba, rgba, WHITE } from "../../../styling/color/rgba.js";
import { spellTex, type TexNode } from "./tex-nodes.js";

/** A colour that the table has of its own. It is unknown if the document defines its name. */
export type OwnColor = Rgba | "unknown";

/** The names that xcolor always has. Several differ from CSS. */
const BASE_COLORS: Record<string, string | undefined> = {
  ...{ black: "000", white: "fff", red: "f00", green: "0f0", blue: "00f", cyan: "0ff", magenta: "f0f" },
  ...{
    yellow: "ff0",
    gray: "808080",
    darkgray: "404040",
    lightgray: "bfbfbf",
    brown: "bf8040",
    lime: "bfff00",
  },
  ...{
    olive: "808000",
    orange: "ff8000",
    pink: "ffbfbf",
    purple: "bf0040",
    teal: "008080",
    violet: "800080",
  },
};

/** From the arguments of `\cellcolor[model]{value}` and its like. */
export function colorOfArguments([model, value]: readonly (TexNode | undefined)[]): OwnColor {
  return readTexColor(spellTex(value?.children), spellTex(model?.children));
}

export function readTexColor(value: string, model = ""): OwnColor {
  const [r = NaN, g = r, b = r] = value.split(",").map((part) => Number(part) * (model === "RGB" ? 1 : 255));
  if (/^(?:rgb|RGB|gray)$/.test(model)) return Number.isNaN(r + g + b) ? "unknown" : rgba(r, g, b);
  if (model !== "" && model !== "HTML") return "unknown";
  // tinytable names a colour by its value.
  const [, name = "", percent = "100"] = /^(\w+)(?:!([\d.]+))?$/.exec(value.trim()) ?? [];
  const hex = model === "HTML" ? name : (BASE_COLORS[name] ?? /^c([\dA-F]{6})$/.exec(name)?.[1]);
  const color = parseCssColor(`#${hex ?? ""}`);
  return color ? composite({ ...color, a: Number(percent) / 100 }, WHITE) : "unknown";
}
