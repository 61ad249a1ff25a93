import path from "node:path";
import { usageError } from "../base/diagnostics.js";
import { PIPE } from "../base/files/paths.js";
import { currentStamp, statOf } from "../base/files/read.js";
import { isConfigName } from "../base/options/config.js";
import type { Job } from "../sources/job.js";
import { FileChanges } from "./file-changes.js";
import type { Invocation } from "./program.js";
import { printError, printNote } from "./reporter.js";
import { plan, run } from "./run-command.js";
import { resolveSettings, type Settings } from "./settings.js";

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
  private readonly changes = new FileChanges();
  private readonly workingFolder = process.cwd();
  private readonly styleFiles = new Set<string>();
  /** The stamp of each page as we wrote it, which tells our own writes from other programs'. */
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
    // If the working directory was deleted and made again, relative names would still lead to the old one.
    if (changed.has(this.workingFolder) && statOf(this.workingFolder)) process.chdir(this.workingFolder);
    const affectsAll =
      this.sharedFiles().some((file) => changed.has(file)) ||
      [...changed.files].some((file) => isConfigName(path.basename(file)));
    if (affectsAll) this.settings = await resolveSettings(this.invocation);
    const isDue = (job: Job): boolean =>
      affectsAll ||
      job.sources.some((source) => changed.has(path.resolve(source)) && this.wasChangedByOthers(source));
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

  /** The files on which every page depends. */
  private sharedFiles(): string[] {
    const { configFile, options } = this.settings;
    const earlier = statOf(options.since ?? "")?.isFile() ? path.resolve(options.since ?? "") : undefined;
    return [...this.styleFiles, configFile, earlier].filter((file) => file !== undefined);
  }

  private wasChangedByOthers(source: string): boolean {
    const stamp = currentStamp(source);
    return stamp !== undefined && stamp !== this.stamps.get(source);
  }

  /** Folders are watched, not files: an editor saves by replacing a file, and a missing partial may appear. */
  private async watchInputs(): Promise<void> {
    const { jobs, roots } = plan(this.settings);
    const named = roots.length > 0 ? this.settings.names : jobs.flatMap(({ sources }) => sources);
    const folders = [...named, ...this.sharedFiles()].map((file) => path.dirname(file));
    await this.changes.watch([this.workingFolder, ...folders], 0);
    await this.changes.watch(roots, Infinity);
  }
}
