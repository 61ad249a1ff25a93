import path from "node:path";
import { firstTimes } from "../base/collections.js";
import { usageError } from "../base/diagnostics.js";
import { displayPath, isOtherSource, isPageName, kindOfSource, PIPE } from "../base/files/paths.js";
import { identityOf, isStream, statOf } from "../base/files/read.js";
import { formatOfFile, OTHER_FORMAT, OUTPUT_FORMATS } from "../outputs/formats.js";
import { documentFormatOf, type Job } from "../sources/job.js";
import type { Input } from "./inputs.js";

/** Decides where each result goes. A plan that could lose a file is refused before anything is written. */
export function planJobs(inputs: readonly Input[], output: string | undefined): Job[] {
  const isFirst = firstTimes();
  const keyOf = ({ file, identity }: Input): string =>
    output === undefined ? (identity ?? identityOf(file)) : path.resolve(file);
  const distinct = inputs.length < 2 ? inputs : inputs.filter((input) => isFirst(keyOf(input)));
  const [first, ...others] = distinct;
  if (!first) return [];
  if (output === undefined) {
    return refuseClashes(
      distinct.map(({ file, isListed }) => ({
        sources: [file],
        output: !isListed && isStream(file) ? PIPE : pageNameOf(file),
      })),
      distinct,
    );
  }
  refuseOtherFormat(distinct, output);
  const isAllMarkdown = distinct.every(({ file }) => kindOfSource(file) === "markdown");
  if (isFolder(output, others.length > 0 || first.isListed)) {
    if (distinct.some(({ file }) => file === PIPE)) {
      throw usageError("a pipe has no name; give -o a file, not a folder");
    }
    const outputOf = mirrorOf([...new Set(distinct.map(({ root }) => root))], output);
    return refuseClashes(
      distinct.map(({ file }) => ({ sources: [file], output: outputOf(pageNameOf(file)) })),
      distinct,
    );
  }
  if (others.length > 0 && !isAllMarkdown) {
    const { noun, maker } = formatOfFile(output);
    const remedy = maker === "pandoc" ? "run them apart" : "give -o a folder";
    throw usageError(
      `${distinct.length} inputs cannot go to one ${noun} (only Markdown files are joined); ${remedy}`,
    );
  }
  return refuseClashes([{ sources: [first.file, ...others.map(({ file }) => file)], output }], distinct);
}

function refuseOtherFormat(inputs: readonly Input[], output: string): void {
  const isDocument = formatOfFile(output).maker === "pandoc";
  if (!(isDocument || OTHER_FORMAT.test(output)) || statOf(output)?.isDirectory()) return;
  const hasPages = inputs.some(({ file }) => kindOfSource(file) === "page");
  if (isDocument && !hasPages) return;
  const possible = OUTPUT_FORMATS.filter(({ maker }) => !hasPages || maker !== "pandoc");
  const extensions = possible.map(({ extension }) => extension);
  const choices = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(extensions);
  const hint = isDocument ? ", or start from the .md or .Rmd file" : "";
  throw usageError(
    `the result is HTML, which would not open as ${path.extname(output)}; give -o an ${choices} file${hint}`,
  );
}

function pageNameOf(file: string): string {
  return kindOfSource(file) === "page" ? file : file.replace(/\.\w+$/, ".html");
}

function isFolder(output: string, hasManyInputs: boolean): boolean {
  if (output === PIPE) return false;
  const stats = statOf(output);
  if (stats) return stats.isDirectory();
  if (formatOfFile(output).maker !== "pipeline") return false;
  return /[\\/]$/.test(output) || (hasManyInputs && !isPageName(output) && kindOfSource(output) === "page");
}

/** Gives a file's place in the output folder, if any, which mirrors the deepest folder that holds all roots. */
export function mirrorOf(roots: readonly string[], folder: string | undefined): (file: string) => string {
  if (folder === undefined) return (file) => file;
  const [first = [], ...rest] = roots.map((root) => path.resolve(root).split(path.sep));
  const differsAt = first.findIndex((part, index) => rest.some((parts) => parts[index] !== part));
  const shared = differsAt < 0 ? first.length : differsAt;
  return (file) => {
    const parts = path.resolve(file).split(path.sep);
    const below = parts.slice(Math.min(shared, parts.length - 1));
    // A drive letter's colon cannot stand inside a path.
    return path.join(folder, ...below.map((part) => part.replace(/^(\w):$/, "$1")));
  };
}

/** Returns the jobs, unless one would overwrite a source or another job's input or output. */
function refuseClashes(jobs: Job[], inputs: readonly Input[]): Job[] {
  if (jobs.every(({ sources: [source], output }) => source === output && kindOfSource(source) === "page")) {
    return jobs;
  }
  const listed = new Map(inputs.map(({ file, identity }) => [file, identity]));
  const identify = (file: string): string => listed.get(file) ?? identityOf(file);
  const readers = new Map(
    jobs.flatMap((job) => job.sources.map((source) => [identify(source), job] as const)),
  );
  const writers = new Map<string, Job>();
  for (const job of jobs) {
    const { sources, output } = job;
    const identity = identify(output);
    const [reader, writer] = [readers.get(identity), writers.get(identity)];
    const isDocument = documentFormatOf(job) !== undefined;
    const isOwnFormat = (file: string): boolean => isDocument && formatOfFile(file).maker === "pandoc";
    const isSource = (file: string): boolean =>
      kindOfSource(file) !== "page" || (output !== sources[0] && isOtherSource(file) && !isOwnFormat(file));
    if ([output, identity].some(isSource) || (isDocument && reader)) {
      throw usageError(
        `${displayPath(output)} is a source, which is never overwritten; give -o an .html file`,
      );
    }
    const rival = writer ?? (reader === job || output === PIPE ? undefined : reader);
    if (rival) {
      const names = `${displayPath(rival.sources[0])} and ${displayPath(sources[0])}`;
      throw usageError(
        `${names} both need ${output === PIPE ? "standard output" : displayPath(output)}; run them apart`,
      );
    }
    writers.set(identity, job);
  }
  return jobs;
}
