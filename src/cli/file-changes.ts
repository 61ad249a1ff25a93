import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type FSWatcher, watch } from "chokidar";
import { isInside } from "../base/files/paths.js";
import { statOf } from "../base/files/read.js";
import { isSkippedFolder } from "../base/files/walk.js";
import { printError } from "./reporter.js";

/** Renderers and editors write in several steps, so a run waits for this much quiet. */
const QUIET_MS = 150;
const POLL_MS = 250;

/** What changed between two runs. */
class ChangeSet {
  readonly files = new Set<string>();
  /** New folders. Every file in one counts as changed. */
  readonly folders = new Set<string>();

  has(file: string): boolean {
    return this.files.has(file) || [...this.folders].some((folder) => isInside(file, folder));
  }
}

/** Collects the paths that change in some folders. */
export class FileChanges {
  private readonly watched = new Set<string>();
  private pending = new ChangeSet();
  private events = 0;
  private wake: (() => void) | undefined;

  async watch(folders: readonly string[], depth: number): Promise<void> {
    for (const folder of folders.map((name) => path.resolve(name))) {
      const key = `${depth} ${folder}`;
      if (this.watched.has(key)) continue;
      this.watched.add(key);
      await new FolderWatch(folder, depth, (changed, isNewFolder) => {
        this.pending[isNewFolder ? "folders" : "files"].add(changed);
        this.events++;
        this.wake?.();
      }).start();
    }
  }

  /** Waits for changes, then for quiet. */
  async next(): Promise<ChangeSet> {
    if (this.events === 0) await new Promise<void>((resolve) => (this.wake = resolve));
    for (let seen = -1; seen !== this.events;) {
      seen = this.events;
      await sleep(QUIET_MS);
    }
    const changed = this.pending;
    this.pending = new ChangeSet();
    this.events = 0;
    return changed;
  }
}

/**
 * Watches whichever folder has a certain path. Site generators delete their output folder, which ends the
 * system's watch on it, so the path is polled for a new folder.
 */
class FolderWatch {
  private watcher: FSWatcher | undefined;
  private identity: string | undefined;

  constructor(
    private readonly folder: string,
    private readonly depth: number,
    private readonly onChange: (changed: string, isNewFolder: boolean) => void,
  ) {}

  async start(): Promise<void> {
    await this.renew();
    void this.poll();
  }

  /** The poll's timer also keeps the process alive while there is no folder to watch. */
  private async poll(): Promise<never> {
    for (;;) {
      await sleep(POLL_MS);
      // A new folder is reported once its watch is ready, so that each file is either there by then or seen later.
      if (await this.renew().catch(printError)) this.onChange(this.folder, true);
    }
  }

  /** Moves the watch to the folder that now has the path. Resolves to true if that folder is a new one. */
  private async renew(): Promise<boolean> {
    const identity = identityOfFolder(this.folder);
    if (identity === this.identity) return false;
    this.identity = identity;
    await this.watcher?.close();
    this.watcher = undefined;
    if (identity === undefined) return false;

    const watcher = watch(this.folder, {
      depth: this.depth,
      ignored: (file: string) => this.isInSkippedFolder(file),
      ignoreInitial: true,
      ignorePermissionErrors: true,
    });
    this.watcher = watcher;
    watcher.on("error", (error) => {
      // Windows reports the end of a watched folder as an error.
      if (identityOfFolder(this.folder) === identity) printError(error);
    });
    watcher.on("all", (event, changed) => {
      if (event === "unlinkDir" && changed === this.folder) this.identity = "deleted";
      this.onChange(changed, event === "addDir");
    });
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
    return true;
  }

  private isInSkippedFolder(file: string): boolean {
    return path
      .relative(this.folder, path.dirname(file))
      .split(path.sep)
      .some((name) => name !== ".." && isSkippedFolder(name));
  }
}

/** A new folder often gets the inode number of the one just deleted, so its time of birth counts too. */
function identityOfFolder(folder: string): string | undefined {
  const stats = statOf(folder);
  return stats?.isDirectory() ? `${stats.dev} ${stats.ino} ${stats.birthtimeMs}` : undefined;
}
