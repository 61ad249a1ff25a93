import path from "node:path";
import type { Place, Warning } from "../base/diagnostics.js";
import type { Locate } from "../base/positions.js";

/** Styles as the user gave them: a file, a literal, a block in a page or a Markdown chunk. */
export interface StyleSource {
  text: string;
  syntax: "css" | "scss" | "indented";
  /** Relative loads and `url()` start here. */
  folder: string;
  /** Set for a file of its own. */
  path?: string;
  /** Set for styles that came with a page, which may load only from `folder` and the load paths. */
  isConfined?: boolean;
  /** Further files and folders that a confined source may load. */
  alsoAllowed?: readonly string[];
  /** Where `text` begins. */
  origin: Place;
}

/** A page as it enters the pipeline, with all that its styles depend on. */
export interface Page {
  text: string;
  /** The file it was read or rendered from. Styles in the page load from its folder. */
  path?: string | undefined;
  /** Where the result will be, for `url()`. Default: the page's folder. */
  outputFolder?: string;
  /** Whether the result replaces the page or is a copy. Missing where only the caller knows. */
  isInPlace?: boolean;
  /** For a rendered page: places in its source, and the style chunks found there. */
  locate?: Locate;
  chunks?: readonly StyleSource[];
  /** The warnings from reading or rendering the source. */
  warnings?: readonly Warning[];
  /** The text is content for a host, which carries the style block in its own way. */
  isPart?: boolean;
  /** A part still gets the block's copies that templates and swapped content need. */
  keepsCopies?: boolean;
  /** For `--since`: the version to compare with, as it was read or rendered. */
  earlier?: Page | undefined;
  /** For `--since`: a digest of each picture that could be read, by its address. */
  pictures?: Readonly<Record<string, string>> | undefined;
}

export function folderOf(page: Page): string {
  return path.resolve(page.path === undefined ? "." : path.dirname(page.path));
}
