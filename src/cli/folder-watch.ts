import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type FSWatcher, watch } from "chokidar";
import { statOf } from "../base/files/read.js";
import { isSkippedFolder } from "../base/files/walk.js";
import { printError } from "./reporter.js";

const POLL_MS = 250;

/**
 * Watches whichever folder has a certain path. The system's watch ends with the folder that it was set
 * on, and generators delete theirs, so the path is polled for a successor.
 */
export class FolderWatch {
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

  /** Its timer also keeps the process alive while there is no folder to watch. */
  private async poll(): Promise<never> {
    for (;;) {
      await sleep(POLL_MS);
      // Told only once the watch is ready, so that a file is either there by then or seen later.
      if (await this.renew().catch(printError)) this.onChange(this.folder, true);
    }
  }

  /** Whether there was a new folder to watch. */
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

/** A new folder often gets the number of the one just deleted, so its time of birth counts too. */
function identityOfFolder(folder: string): string | undefined {
  const stats = statOf(folder);
  return stats?.isDirectory() ? `${stats.dev} ${stats.ino} ${stats.birthtimeMs}` : undefined;
}
