import type { Place, Warning } from "../base/diagnostics.js";
import type { Tag } from "../markers/tag.js";
import type { StyleRule } from "./rule.js";

/** Styles as the user gave them: a file, a literal, a block in a page or a Markdown chunk. */
export interface StyleSource {
  text: string;
  syntax: "css" | "scss" | "indented";
  /** Relative loads and `url()` start here. */
  folder: string;
  /** Set for a file of its own. */
  path?: string;
  /** It came with a page, so it may load only from `folder` and the load paths. */
  isConfined?: boolean;
  /** Further files and folders that a confined source may load. */
  alsoAllowed?: readonly string[];
  /** Where `text` begins. */
  origin: Place;
}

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
