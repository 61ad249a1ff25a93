import { lazy, load } from "../../base/lazy.js";
import { parseCssColor } from "../../color/css-color.js";
import type { Rgba } from "../../color/rgba.js";

/** matplotlib's and Google's continuous maps, under d3's names. */
const CONTINUOUS = "Viridis Magma Inferno Plasma Cividis Turbo".split(" ");
/** Cynthia Brewer's sequential and diverging schemes. */
const BREWER = `Blues Greens Greys Oranges Purples Reds BuGn BuPu GnBu OrRd PuBu PuBuGn PuRd RdPu YlGn YlGnBu
  YlOrBr YlOrRd BrBG PiYG PRGn PuOr RdBu RdGy RdYlBu RdYlGn Spectral`.split(/\s+/);
/** matplotlib's maps are tables of this many colours. */
const SAMPLES = 256;

export const PALETTE_NAMES = [...CONTINUOUS, ...BREWER].map((name) => name.toLowerCase());

const d3 = lazy(() => load("d3-scale-chromatic") as Record<string, unknown>);

/** A named palette's colours, from low to high. `_r` after the name reverses it, as in matplotlib. */
export function paletteStops(written: string): Rgba[] | undefined {
  const wanted = written.toLowerCase().replace(/_r$/, "");
  const name = [...CONTINUOUS, ...BREWER].find((candidate) => candidate.toLowerCase() === wanted);
  if (name === undefined) return undefined;
  const stops = colorsOf(name).flatMap((color) => parseCssColor(color) ?? []);
  return wanted.length < written.length ? stops.reverse() : stops;
}

function colorsOf(name: string): string[] {
  if (BREWER.includes(name)) return (d3()[`scheme${name}`] as string[][]).at(-1) ?? [];
  const interpolate = d3()[`interpolate${name}`] as (position: number) => string;
  return Array.from({ length: SAMPLES }, (_, index) => interpolate(index / (SAMPLES - 1)));
}
