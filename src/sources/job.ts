import path from "node:path";
import type { Warning } from "../base/diagnostics.js";
import type { Page } from "../block/page.js";
import type { Decoded } from "../files/character-codec.js";
import { PIPE } from "../files/paths.js";
import type { FileContent } from "../files/read.js";
import type { Options } from "../options/options.js";

/** One page to make. Only Markdown has more than one source. */
export interface Job {
  sources: [string, ...string[]];
  output: string;
}

/** A page ready for the pipeline, with the options that its source brings. */
export interface LoadedPage {
  page: Page;
  options: Options;
  codec: Omit<Decoded, "text">;
  /** The input, where the page is the input itself and was not rendered from it. */
  original?: FileContent;
  warnings?: Warning[];
  /** Where the renderer chose the name itself, as for a notebook or a chapter. */
  output?: string;
}

/** Where a job's page comes from and goes to. On standard output, it is taken to land in the working directory. */
export function pathsOf(
  { sources: [source], output }: Job,
  isFile = true,
): Pick<Page, "path" | "outputFolder"> {
  return {
    path: isFile ? source : undefined,
    outputFolder: path.resolve(output === PIPE ? "." : path.dirname(output)),
  };
}
