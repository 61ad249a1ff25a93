import path from "node:path";
import { usageError, type Warning } from "./base/diagnostics.js";
import { PIPE } from "./base/files/paths.js";
import { checkOptions, refuseComparison } from "./base/options/check.js";
import type { FileOptions, Options } from "./base/options/options.js";
import { Pipeline } from "./pipeline.js";
import { planJobs } from "./run/jobs.js";
import { writePrepared } from "./run/prepared.js";
import { Session } from "./run/session.js";

export interface Result {
  html: string;
  warnings: Warning[];
}

export interface FileResult extends Result {
  /** The file that holds the result. */
  output: string;
  /** Whether that file was written or, with `check`, would be. */
  changed: boolean;
}

export interface Highlighter {
  /**
   * Processes one page. `path` is where the page lives: relative `url()` and the page's own Sass blocks
   * start from its folder. Without it they start from the working directory.
   */
  process(source: string, page?: { path?: string }): Result;
}

/** Compiles styles and rules once, for any number of pages. */
export async function createHighlighter(options: Options = {}): Promise<Highlighter> {
  // Options for files are let through, so that one object can serve `highlightFile` too.
  const checked = checkOptions(options, "file");
  refuseComparison(checked);
  const pipeline = await Pipeline.create(checked);
  return {
    process(source, page) {
      requireText(source, "the page", 'for a Buffer, call toString("utf8") or use highlightFile');
      const { result, warnings } = pipeline.process({ text: source, path: page?.path });
      return { html: result.text, warnings };
    },
  };
}

/** Processes one page of HTML. */
export async function highlight(source: string, options?: Options): Promise<Result> {
  return (await createHighlighter(options)).process(source);
}

/**
 * Rewrites a page in place, or renders a Markdown or R Markdown file to a page beside it. Prints to an `output`
 * named `.pdf`. For one named `.docx` or `.tex` it runs Pandoc, and the result's `html` is empty.
 */
export async function highlightFile(file: string, options: FileOptions = {}): Promise<FileResult> {
  requireText(file, "the file name", "for a URL, call fileURLToPath");
  const checked = checkOptions(options, "file");
  const [job] = planJobs([{ file, root: path.dirname(file), isListed: false }], checked.output);
  if (!job || file === PIPE || job.output === PIPE) {
    throw usageError("highlightFile works on files, not pipes; use highlight for text");
  }
  const session = new Session({ flags: checked, config: {} });
  await session.findEarlier([job]);
  let html = "";
  const pages = await session.prepare(job, (text) => (html = text)).finally(() => session.close());
  const changed = pages.filter((page) => page.changed);
  for (const page of checked.check ? [] : changed) await writePrepared(page);
  const warnings = [
    ...pages.flatMap((page) => page.warnings),
    ...session.unmatched.warnings(),
    ...(await session.leaks()),
  ];
  return { html, warnings, output: pages[0].output, changed: changed.length > 0 };
}

function requireText(value: unknown, what: string, remedy: string): void {
  if (typeof value === "string") return;
  throw usageError(`${what} must be a string, not ${typeof value}; ${remedy}`);
}
