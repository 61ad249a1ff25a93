import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isInside } from "../base/files/paths.js";
import { FolderWatch } from "./folder-watch.js";

/** Renderers and editors write in several steps, so a run waits for this much quiet. */
const QUIET_MS = 150;

/** What changed between two runs. */
class ChangeSet {
  readonly files = new Set<string>();
  /** Folders that are new, so that all in them is. */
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
