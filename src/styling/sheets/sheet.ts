import type { Place, Warning } from "../../base/diagnostics.js";
import type { StyleSource } from "../../page/page.js";
import type { Tag } from "../tags/tag.js";
import type { StyleRule } from "./style-rule.js";

/** Gives the styles that one value of `tags` stands for. */
export type ReadTags = (value: string) => StyleSource;

/** A sheet's rules that must stand before all others, and the layers whose order depends on them. */
export interface Preamble {
  /** Each `@import`, with the layers declared since the one before. */
  imports: { layersBefore: string[]; rule: string }[];
  /** The layers declared after the last import. */
  laterLayers: string[];
  namespaces: string[];
}

/** A compiled source. It is plain data, so a cached one needs neither Sass nor PostCSS. */
export interface Sheet extends Preamble {
  css: string;
  tags: Tag[];
  rules: StyleRule[];
  warnings: Warning[];
}

/** A place in a source's text, as a place in the user's file. */
export function placeIn({ origin }: StyleSource, place: Place): Place {
  if (place.file !== undefined) return place;
  const column = place.line === 1 ? origin.column + place.column - 1 : place.column;
  return { ...origin, line: origin.line + place.line - 1, column };
}
