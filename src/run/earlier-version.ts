import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { getOrAdd, groupBy } from "../base/collections.js";
import { formatPlace, HighlightError, usageError } from "../base/diagnostics.js";
import { fileError } from "../base/files/errors.js";
import { displayPath, isInside, isOtherSource, kindOfSource, PIPE } from "../base/files/paths.js";
import { identityOf, isStream, statOf } from "../base/files/read.js";
import { requireTemporaryFolder } from "../base/files/temporary-folder.js";
import { formatOfFile, OTHER_FORMAT } from "../outputs/formats.js";
import type { Job } from "../sources/job.js";
import { inScratchFolder } from "../sources/programs.js";
import { copyForR, foldersAbove, copyPathOf, writeCopy } from "./earlier-copy.js";
import { findRevision, type GitRevision } from "./git-revision.js";

const KINDS = { page: "an HTML page", markdown: "a Markdown file", rmarkdown: "an R Markdown file" };
/** The end of the name of a file that a page or a Markdown file may need, from the last space or sign on. */
const NAME_END =
  /(?<![a-z\d_-])[a-z\d_-]*\.(?:a?png|jpe?g|gif|svg|webp|avif|bmp|tiff?|pdf|eps|emf|mp4|webm|bib|bibtex|ris|json|ya?ml|csl|s[ac]ss|css|tex|docx|lua)\b/gi;

interface EarlierSource {
  /** In a revision, the path that the file had in the work tree. */
  file: string;
  revision?: GitRevision;
}

/** What `--since` stands for, for each job of a run. It must be closed. */
export class EarlierVersions {
  /** By today's source. A new file has no entry. */
  private readonly sources: Map<string, EarlierSource>;
  /** Holds the files taken from git. */
  private scratch: string | undefined;

  /** Throws if the version is missing or of the wrong kind, or has none of the inputs. */
  constructor(
    private readonly since: string,
    jobs: readonly Job[],
  ) {
    const files = jobs.flatMap(({ sources }) => sources);
    const stats = statOf(since);
    this.sources = stats?.isDirectory()
      ? inFolder(since, files)
      : stats
        ? asFile(since, jobs)
        : inRevision(since, files);
    const [first] = files;
    if (first !== undefined && this.sources.size === 0) {
      const what = jobs.length > 1 ? "none of the inputs" : `no ${displayPath(first)}`;
      const version = stats ? `the folder ${displayPath(since)}` : `the git revision ${since}`;
      throw missing(`${version} has ${what}; give --since a version to compare with`);
    }
    this.refuseOverwriting(jobs);
  }

  /**
   * Calls `work` with the files of the job's earlier version, which exist on disk until `work` ends. R Markdown
   * lies in a copy of its project, where R may write. Gives `undefined` for a job whose sources are all new.
   */
  async use<T>(job: Job, work: (sources: Job["sources"]) => Promise<T>): Promise<T | undefined> {
    const [first, ...others] = job.sources.flatMap((source) => this.sources.get(source) ?? []);
    if (!first) return undefined;
    const [source] = job.sources;
    try {
      if (kindOfSource(source) === "rmarkdown") {
        return await inScratchFolder((folder) =>
          work([copyForR(source, first.file, first.revision, folder)]),
        );
      }
      return await work([this.onDisk(first), ...others.map((other) => this.onDisk(other))]);
    } catch (error) {
      if (!(error instanceof HighlightError) || error.code.endsWith("-missing")) throw error;
      const name = others.length > 0 && error.file ? path.basename(error.file) : displayPath(first.file);
      const isInSource = error.file === undefined || kindOfSource(error.file) === kindOfSource(source);
      const place = formatPlace({ file: isInSource ? name : error.file, line: error.line });
      const version = first.revision ? `${place} in ${this.since}` : place;
      const reason = `the earlier version (${version}) failed: ${error.reason}`;
      throw new HighlightError(error.code, reason, { file: source });
    }
  }

  close(): void {
    if (this.scratch !== undefined) fs.rmSync(this.scratch, { recursive: true, force: true });
    this.scratch = undefined;
  }

  private onDisk({ file, revision }: EarlierSource): string {
    return revision ? copyPathOf(this.scratch ?? this.takeFromGit(), file) : file;
  }

  /** Writes out the sources of all jobs at once, and the pictures and other files that they name. */
  private takeFromGit(): string {
    requireTemporaryFolder();
    const scratch = (this.scratch = fs.mkdtempSync(path.join(os.tmpdir(), "highlight-html-")));
    try {
      for (const [revision, sources] of groupBy([...this.sources.values()], (source) => source.revision)) {
        if (!revision) continue;
        const named = new Set<string>();
        revision.read(
          sources.map(({ file }) => file),
          (file, bytes) => {
            writeCopy(scratch, file, bytes);
            for (const end of nameEndsIn(bytes.toString("latin1"))) named.add(end);
          },
        );
        const needed = [...revision.files.keys()].filter((file) =>
          nameEndsIn(path.basename(file)).some((end) => named.has(end)),
        );
        revision.read(needed, (file, bytes) => {
          writeCopy(scratch, file, bytes);
        });
      }
      return scratch;
    } catch (error) {
      this.close();
      throw fileError(error, "write", scratch);
    }
  }

  private refuseOverwriting(jobs: readonly Job[]): void {
    const onDisk = [...this.sources.values()].filter(({ revision }) => !revision);
    if (onDisk.length === 0) return;
    const kept = new Set(onDisk.map(({ file }) => identityOf(file)));
    const clash = jobs.find(({ output }) => kept.has(identityOf(output)));
    if (!clash) return;
    throw usageError(
      `the result would replace ${displayPath(clash.output)}, which is the earlier version; give --since or -o another name`,
    );
  }
}

function nameEndsIn(text: string): string[] {
  return text.replace(/%[\da-f]{2}/gi, " ").match(NAME_END) ?? [];
}

function missing(reason: string): HighlightError {
  return new HighlightError("no-earlier-version", reason);
}

/** One file stands for the whole of a job, even if that joins several. */
function asFile(file: string, [job, ...others]: readonly Job[]): Map<string, EarlierSource> {
  if (!job) return new Map();
  if (others.length > 0) {
    throw usageError(
      `${displayPath(file)} is one file, but there are ${others.length + 1} inputs; give --since a folder or a git revision`,
    );
  }
  const [source] = job.sources;
  const kind = kindOfSource(source);
  const isOther = isOtherSource(file) || OTHER_FORMAT.test(file) || formatOfFile(file).maker !== "pipeline";
  if (isOther || kindOfSource(file) !== kind) {
    throw usageError(
      `${displayPath(source)} is ${KINDS[kind]}, but ${displayPath(file)} is not; give --since an earlier version of the same kind`,
    );
  }
  return new Map([[source, { file }]]);
}

/** The folder may stand for any folder above the inputs. The one that pairs most files wins, and then the highest. */
function inFolder(folder: string, files: readonly string[]): Map<string, EarlierSource> {
  refusePipe(files);
  const bases = foldersAbove(files[0] ?? ".").filter((base) => files.every((file) => isInside(file, base)));
  let best = new Map<string, EarlierSource>();
  for (const base of bases) {
    const pairs = files
      .map((source) => [source, { file: path.join(folder, path.relative(base, source)) }] as const)
      .filter(([source, { file }]) => statOf(file)?.isFile() && identityOf(file) !== identityOf(source));
    if (pairs.length >= best.size) best = new Map(pairs);
  }
  return best;
}

function inRevision(name: string, files: readonly string[]): Map<string, EarlierSource> {
  const noFile = `--since ${displayPath(name)}: there is no such file or folder`;
  if (files.some(isStream)) throw missing(`${noFile}, and a pipe has no git revisions`);
  const tops = new Map<string, string | undefined>();
  const revisions = new Map<string, GitRevision | string>();
  const sources = new Map<string, EarlierSource>();
  for (const source of files) {
    const real = identityOf(source);
    const top = getOrAdd(tops, path.dirname(real), () =>
      foldersAbove(real).find((folder) => statOf(path.join(folder, ".git"))),
    );
    if (top === undefined) throw missing(`${noFile}, and ${displayPath(source)} is not in a git repository`);
    const revision = getOrAdd(revisions, top, () => findRevision(top, name));
    if (typeof revision === "string") throw missing(`${noFile}, and ${revision}`);
    const file = revision.nameOf(real);
    if (file !== undefined && kindOfSource(file) === kindOfSource(source)) {
      sources.set(source, { file, revision });
    }
  }
  return sources;
}

function refusePipe(files: readonly string[]): void {
  if (files.includes(PIPE)) {
    throw usageError("a pipe has no name to look for in a folder; give --since a file");
  }
}
