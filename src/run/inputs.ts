import path from "node:path";
import { HighlightError } from "../base/diagnostics.js";
import { fileError } from "../base/files/errors.js";
import { isInside, isPageName, PIPE } from "../base/files/paths.js";
import { identityOf, statOf } from "../base/files/read.js";
import { type FoundFile, walkFolders, type WalkLimits } from "../base/files/walk.js";
import { lazy, load } from "../base/lazy.js";

const picomatch = lazy(() => load("picomatch") as typeof import("picomatch"));

/** A file to process. `root` is the folder whose tree an output folder mirrors. */
export interface Input {
  file: string;
  root: string;
  /** The user named a folder or a pattern, not this file. */
  isListed: boolean;
  identity?: string;
}

/** Patterns to leave out, and the folder they are written from. */
export interface Ignore {
  patterns: readonly string[];
  folder: string;
}

interface Listing {
  inputs: Input[];
  errors: HighlightError[];
  /** The folders in which new inputs can appear. */
  roots: string[];
}

/** The files that names, folders and patterns stand for. `outputFolder` is not searched. */
export function listInputs(names: readonly string[], ignore: Ignore, outputFolder?: string): Listing {
  const listing: Listing = { inputs: [], errors: [], roots: [] };
  const isIgnored = ignoreTest(ignore);
  for (const name of names) {
    const stats = name === PIPE ? undefined : statOf(name);
    const pattern = stats || name === PIPE ? undefined : parsePattern(name);
    if (!pattern && !stats?.isDirectory()) {
      const input = { file: name, root: path.dirname(name), isListed: false };
      if (name === PIPE || !isIgnored(name, input.root)) listing.inputs.push(input);
      continue;
    }
    const root = pattern?.root ?? name;
    const found = filesBelow(root, pattern ?? { takes: isPageName }, outputFolder, listing.errors);
    const files = pattern ? found.filter(({ file }) => pattern.matches(file)) : found;
    if (files.length === 0) {
      const reason = pattern
        ? "no page has this name or matches this pattern"
        : 'no .html, .htm or .xhtml file in this folder; for Markdown, give a pattern such as "docs/*.md"';
      listing.errors.push(new HighlightError("no-input", reason, { file: name }));
    }
    listing.roots.push(root);
    for (const { file, identity } of files) {
      if (!isIgnored(file, root)) listing.inputs.push({ file, root, isListed: true, identity });
    }
  }
  return listing;
}

/** Leaves out the earlier version's own files. A folder that holds all the inputs is above them, not among them. */
export function withoutEarlier(inputs: Input[], since: string): Input[] {
  if (!statOf(since)) return inputs;
  const earlier = identityOf(since);
  const others = inputs.filter(({ file, identity }) => !isInside(identity ?? identityOf(file), earlier));
  return others.length > 0 ? others : inputs;
}

export function filesBelow(
  root: string,
  { depth, takes }: Pick<WalkLimits, "depth" | "takes">,
  outputFolder: string | undefined,
  errors: HighlightError[] = [],
): FoundFile[] {
  const holdsOutput = outputFolder !== undefined && !isInside(root, outputFolder);
  const enters = (folder: string): boolean => !holdsOutput || !isInside(folder, outputFolder);
  const unreadable: { file: string; error: unknown }[] = [];
  const failed = (error: unknown, file: string): unknown => unreadable.push({ file, error });
  const files = statOf(root) ? [...walkFolders(root, { depth, enters, takes, failed })].flat() : [];
  for (const { file, error } of inTreeOrder(unreadable)) errors.push(fileError(error, "read", file));
  return inTreeOrder(files);
}

/** Sorts by name, with a folder's content standing where the folder's name does. */
function inTreeOrder<T extends { file: string }>(items: readonly T[]): T[] {
  return items
    .map((item) => ({ item, key: item.file.replaceAll(path.sep, "\0") }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ item }) => item);
}

const withSlashes = (file: string): string => file.replaceAll(path.sep, "/");

interface Pattern {
  root: string;
  depth: number;
  takes: (name: string) => boolean;
  matches: (file: string) => boolean;
}

function parsePattern(name: string): Pattern | undefined {
  const { isGlob, base, glob } = picomatch().scan(withSlashes(name), { unescape: true });
  if (!isGlob) return undefined;
  const root = base || ".";
  const isMatch = picomatch()(glob);
  // `site/**` means its pages, not its stylesheets and READMEs. Other files have to be asked for by extension.
  const named = new Set(/\.[^./]*$/.exec(glob)?.[0].toLowerCase().match(/\w+/g));
  return {
    root,
    depth: glob.includes("**") ? Infinity : glob.split("/").length,
    takes: (file) => isPageName(file) || named.has(path.extname(file).slice(1).toLowerCase()),
    matches: (file) => isMatch(withSlashes(path.relative(root, file))),
  };
}

/** A pattern counts from `folder` and from the input's root. One without a slash matches at any depth. */
export function ignoreTest({ patterns, folder }: Ignore): (file: string, root: string) => boolean {
  if (patterns.length === 0) return () => false;
  const globs = patterns.flatMap((given) => {
    const relative = path.isAbsolute(given) ? path.relative(folder, given) : given;
    const pattern = withSlashes(relative).replace(/\/$/, "");
    const anchored = pattern.includes("/") ? pattern : `**/${pattern}`;
    return [anchored, `${anchored}/**`];
  });
  const isMatch = picomatch()(globs, { dot: true });
  return (file, root) => [folder, root].some((base) => isMatch(withSlashes(path.relative(base, file))));
}
