import path from "node:path";
import type { Decoded } from "../base/files/character-codec.js";
import { kindOfSource, PIPE } from "../base/files/paths.js";
import type { FileContent } from "../base/files/read.js";
import type { FileOptions, Options } from "../base/options/options.js";
import { type DocumentFormat, formatOfFile } from "../outputs/formats.js";
import type { Page } from "../page/page.js";

/** One page to make. Only Markdown has more than one source. */
export interface Job {
  sources: [string, ...string[]];
  output: string;
  origin?: Origin | undefined;
}

/** What is known of a page that a renderer has just written, from its source. */
export interface Origin {
  /** Those of the front matter. */
  options: Options;
  /** For a page that is not yet finished, and so may be replaced by an edition: its text, and places in the source. */
  finish?: (html: string) => Pick<Page, "text" | "locate" | "warnings">;
}

/** A page ready for the pipeline, with the options that its source brings. */
export interface LoadedPage {
  page: Page;
  options: FileOptions;
  codec: Omit<Decoded, "text">;
  /** The input, where the page is the input itself and was not rendered from it. */
  original?: FileContent;
  /** The page's file, where the renderer chose the name itself, as for a notebook or a chapter. */
  output?: string;
}

export function makesPdf({ sources: [source], output }: Job): boolean {
  return formatOfFile(output).maker === "browser" && output !== source;
}

/** The format, if Pandoc makes the job's file. */
export function documentFormatOf({ sources: [source], output }: Job): DocumentFormat | undefined {
  const format = formatOfFile(output);
  return format.maker === "pandoc" && kindOfSource(source) !== "page" ? format : undefined;
}

/**
 * Where a job's page comes from and goes to. On standard output, it is taken to land in the working directory.
 * A PDF is printed from a page beside the source, where the images are.
 */
export function pathsOf(job: Job, isFile = true): Pick<Page, "path" | "outputFolder"> {
  const [source] = job.sources;
  const landing = makesPdf(job) ? source : job.output;
  return {
    path: isFile ? source : undefined,
    outputFolder: path.resolve(landing === PIPE ? "." : path.dirname(landing)),
  };
}
