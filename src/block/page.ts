import path from "node:path";
import type { Locate } from "../page/positions.js";
import type { StyleSource } from "../sheets/sheet.js";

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
}

export function folderOf(page: Page): string {
  return path.resolve(page.path === undefined ? "." : path.dirname(page.path));
}
