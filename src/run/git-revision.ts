import { spawnSync } from "node:child_process";
import path from "node:path";
import { HighlightError } from "../base/diagnostics.js";

/** How much one git process may hand over, unless a single file is larger. */
const BATCH_BYTES = 64 * 1024 * 1024;
/** A file in the output of `ls-tree -l`. Links and submodules have other modes. */
const FILE_ENTRY = /^100\d+ blob (\w+) +(\d+)\t(.*)$/s;

interface StoredFile {
  id: string;
  size: number;
}

/** A commit's files, by their absolute paths in the work tree. Only git's plumbing is used, which writes nothing. */
export class GitRevision {
  readonly files = new Map<string, StoredFile>();
  private renames: Map<string, string> | undefined;

  constructor(
    readonly top: string,
    private readonly commit: string,
  ) {
    for (const entry of this.git(["ls-tree", "-r", "-l", "-z", commit]).toString().split("\0")) {
      const [, id, size, name] = FILE_ENTRY.exec(entry) ?? [];
      if (id && name) this.files.set(path.join(top, name), { id, size: Number(size) });
    }
  }

  /** The name that a file had in this revision, if it was there. */
  nameOf(file: string): string | undefined {
    return this.files.has(file) ? file : (this.renames ??= this.readRenames()).get(file);
  }

  /** Hands over the content of files, with one git process for many. */
  read(files: Iterable<string>, take: (file: string, bytes: Buffer) => void): void {
    let batch: (StoredFile & { file: string })[] = [];
    let total = 0;
    const flush = (): void => {
      const output = this.git(["cat-file", "--batch"], batch.map(({ id }) => `${id}\n`).join(""));
      let at = 0;
      for (const { file, size } of batch) {
        const start = output.indexOf("\n", at) + 1;
        if (!output.toString("latin1", at, start).endsWith(` blob ${size}\n`)) {
          throw new HighlightError("git-failed", "git lacks this file's earlier content; fetch it", { file });
        }
        take(file, output.subarray(start, start + size));
        at = start + size + 1;
      }
      [batch, total] = [[], 0];
    };
    for (const file of files) {
      const stored = this.files.get(file);
      if (stored) batch.push({ ...stored, file });
      total += stored?.size ?? 0;
      if (total > BATCH_BYTES) flush();
    }
    if (batch.length > 0) flush();
  }

  private readRenames(): Map<string, string> {
    const args = [
      "diff-index",
      "--cached",
      "-M",
      "--diff-filter=R",
      "--name-status",
      "-z",
      this.commit,
      "--",
    ];
    const records = this.git(args)
      .toString()
      .matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g);
    return new Map(
      Array.from(records, ([, from = "", to = ""]) => [path.join(this.top, to), path.join(this.top, from)]),
    );
  }

  private git(args: readonly string[], input?: string): Buffer {
    const { output, complaint } = runGit(this.top, args, input);
    if (!output) {
      throw new HighlightError("git-failed", `git could not read the earlier version: ${complaint}`);
    }
    return output;
  }
}

/** The revision of the repository whose work tree is `top`, or else the reason why there is none. */
export function findRevision(top: string, name: string): GitRevision | string {
  const resolve = (revision: string): GitResult => runGit(top, ["rev-parse", "--verify", "-q", revision]);
  const none = "git has no such revision";
  // git would take the name for an option.
  if (name.startsWith("-")) return none;
  const named = resolve(name);
  if (!named.output) return named.complaint || none;
  const { output } = resolve(`${named.output.toString().trim()}^{commit}`);
  const commit = output?.toString().trim() ?? "";
  return /^\w+$/.test(commit) ? new GitRevision(top, commit) : none;
}

interface GitResult {
  /** Missing if git failed. */
  output: Buffer | undefined;
  complaint: string;
}

function runGit(folder: string, args: readonly string[], input?: string): GitResult {
  // A git hook sets these variables, relative to its own folder and for its own repository.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const { status, stdout, stderr, error } = spawnSync("git", args, {
    cwd: folder,
    env,
    input,
    maxBuffer: Infinity,
  });
  if (error) return { output: undefined, complaint: "git could not be started" };
  return {
    output: status === 0 ? stdout : undefined,
    complaint: stderr.toString().trim().split("\n")[0] ?? "",
  };
}
