import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type FSWatcher, watch as watchFolders } from "chokidar";
import { usageError } from "../base/diagnostics.js";
import { PIPE } from "../files/paths.js";
import { currentStamp, statOf } from "../files/read.js";
import { isSkippedFolder } from "../run/inputs.js";
import type { Job } from "../sources/job.js";
import type { Invocation } from "./program.js";
import { printError, printNote } from "./reporter.js";
import { plan, run } from "./run.js";
import { isConfigName, resolveSettings, type Settings } from "./settings.js";

/** Renderers and editors write in several steps, so a run waits for this much quiet. */
const QUIET_MS = 150;

/** Runs, then runs again on every change, until interrupted. Errors are reported and survived. */
export async function watch(invocation: Invocation, settings: Settings): Promise<never> {
  const { jobs, errors, roots } = plan(settings);
  if (jobs.some(({ sources }) => sources.includes(PIPE))) throw usageError("--watch needs files, not a pipe");
  if (errors[0] && !roots.some((root) => statOf(root))) throw errors[0];

  const watcher = new Watcher(invocation, settings);
  await watcher.start();
  if (!settings.options.quiet) printNote("watching for changes; press Ctrl-C to stop");
  for (;;) await watcher.handleChanges().catch(printError);
}

class Watcher {
  private readonly changes = new Changes();
  private readonly styleFiles = new Set<string>();
  /** Each page as we left it, which tells our own writes from other programs'. */
  private readonly stamps = new Map<string, string | undefined>();

  constructor(
    private readonly invocation: Invocation,
    private settings: Settings,
  ) {}

  async start(): Promise<void> {
    await this.watchInputs();
    await this.run(() => true, this.settings);
  }

  async handleChanges(): Promise<void> {
    const changed = await this.changes.next();
    const isConfig = (file: string): boolean =>
      file === this.settings.configFile || isConfigName(path.basename(file));
    const affectsAll = [...changed].some((file) => this.styleFiles.has(file) || isConfig(file));
    if (affectsAll) this.settings = await resolveSettings(this.invocation);
    const isDue = (job: Job): boolean =>
      affectsAll || job.sources.some((source) => changed.has(path.resolve(source)) && this.isNews(source));
    if (!plan(this.settings).jobs.some(isDue)) return;
    await this.run(isDue, { ...this.settings, options: { ...this.settings.options, open: false } });
  }

  private async run(selects: (job: Job) => boolean, settings: Settings): Promise<void> {
    await run(settings, {
      selects,
      onStyleInput: (file) => this.styleFiles.add(file),
      onWritten: (file) => this.stamps.set(file, currentStamp(file)),
    });
    await this.watchInputs();
  }

  private isNews(source: string): boolean {
    const stamp = currentStamp(source);
    return stamp !== undefined && stamp !== this.stamps.get(source);
  }

  /** Folders are watched, not files: an editor saves by replacing a file, and a missing partial may appear. */
  private async watchInputs(): Promise<void> {
    const { jobs, roots } = plan(this.settings);
    const named = roots.length > 0 ? this.settings.names : jobs.flatMap(({ sources }) => sources);
    const files = [
      ...named,
      ...this.styleFiles,
      ...(this.settings.configFile === undefined ? [] : [this.settings.configFile]),
    ];
    await this.changes.watch([process.cwd(), ...files.map((file) => path.dirname(file))], 0);
    await this.changes.watch(roots, Infinity);
  }
}

/** Collects the paths that change in some folders. */
class Changes {
  private readonly watchers = new Map<string, FSWatcher>();
  private pending = new Set<string>();
  private events = 0;
  private wake: (() => void) | undefined;

  async watch(folders: readonly string[], depth: number): Promise<void> {
    for (const folder of folders.map((name) => path.resolve(name))) {
      const key = `${depth} ${folder}`;
      if (this.watchers.has(key) || !statOf(folder)?.isDirectory()) continue;
      const ignored = (file: string): boolean =>
        path
          .relative(folder, path.dirname(file))
          .split(path.sep)
          .some((name) => name !== ".." && isSkippedFolder(name));
      const watcher = watchFolders(folder, {
        depth,
        ignored,
        ignoreInitial: true,
        ignorePermissionErrors: true,
      });
      watcher.on("error", printError).on("all", (_, file) => {
        this.pending.add(file);
        this.events++;
        this.wake?.();
      });
      this.watchers.set(key, watcher);
      await once(watcher, "ready");
    }
  }

  /** Waits for changes, then for quiet. */
  async next(): Promise<Set<string>> {
    if (this.pending.size === 0) await new Promise<void>((resolve) => (this.wake = resolve));
    for (let seen = -1; seen !== this.events;) {
      seen = this.events;
      await sleep(QUIET_MS);
    }
    const changed = this.pending;
    this.pending = new Set();
    return changed;
  }
}
