import { lazy, load } from "../../../base/lazy.js";
import { parseCssColor } from "../../../styling/color/css-color.js";
import type { Rgba } from "../../../styling/color/rgba.js";

/** matplotlib's and Google's continuous maps, under d3's names. */
const CONTINUOUS = "Viridis Magma Inferno Plasma Cividis Turbo".split(" ");
/** Cynthia Brewer's sequential and diverging schemes. */
const BREWER = `Blues Greens Greys Oranges Purples Reds BuGn BuPu GnBu OrRd PuBu PuBuGn PuRd RdPu YlGn YlGnBu
  YlOrBr YlOrRd BrBG PiYG PRGn PuOr RdBu RdGy RdYlBu RdYlGn Spectral`.split(/\s+/);
/** Schemes of distinct colours, for categories. */
const QUALITATIVE = "Accent Dark2 Paired Pastel1 Pastel2 Set1 Set2 Set3 Tableau10".split(" ");
/** matplotlib's maps are tables of this many colours. */
const SAMPLES = 256;

export const PALETTE_NAMES = [...CONTINUOUS, ...BREWER].map((name) => name.toLowerCase());

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Grey stands for their black, as in R. */
export const OKABE_ITO = colorsFrom(
  "#E69F00 #56B4E9 #009E73 #F0E442 #0072B2 #D55E00 #CC79A7 #999999".split(" "),
);

const d3 = lazy(() => load("d3-scale-chromatic") as Record<string, unknown>);

/** A named palette's colours, from low to high. `_r` after the name reverses it, as in matplotlib. */
export function paletteStops(typed: string): Rgba[] | undefined {
  const wanted = typed.toLowerCase().replace(/_r$/, "");
  const name = [...CONTINUOUS, ...BREWER].find((candidate) => candidate.toLowerCase() === wanted);
  if (name === undefined) return undefined;
  const stops = colorsFrom(colorsOf(name));
  return wanted.length < typed.length ? stops.reverse() : stops;
}

export function distinctColors(typed: string): Rgba[] | undefined {
  const name = QUALITATIVE.find((candidate) => candidate.toLowerCase() === typed.toLowerCase());
  return name === undefined ? undefined : colorsFrom(d3()[`scheme${name}`] as string[]);
}

function colorsFrom(cssColors: readonly string[]): Rgba[] {
  return cssColors.flatMap((color) => parseCssColor(color) ?? []);
}

function colorsOf(name: string): string[] {
  if (BREWER.includes(name)) return (d3()[`scheme${name}`] as string[][]).at(-1) ?? [];
  const interpolate = d3()[`interpolate${name}`] as (position: number) => string;
  return Array.from({ length: SAMPLES }, (_, index) => interpolate(index / (SAMPLES - 1)));
}
