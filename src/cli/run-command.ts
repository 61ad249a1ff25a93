import fs from "node:fs";
import path from "node:path";
import { type HighlightError, usageError } from "../base/diagnostics.js";
import { isPageName, PIPE } from "../base/files/paths.js";
import type { Site } from "../outputs/browser/viewer.js";
import { listInputs, withoutEarlier } from "../run/inputs.js";
import { mirrorOf, planJobs } from "../run/jobs.js";
import { type Prepared, writePrepared } from "../run/prepared.js";
import { fromQuartoRoot, isPartialRender, quartoOutputs, withQuartoRoot } from "../run/quarto-render.js";
import { runJobs } from "../run/queue.js";
import { Session } from "../run/session.js";
import { documentFormatOf, type Job } from "../sources/job.js";
import { cleanUpOnInterrupt, isInterrupted, uninterrupted } from "./interrupts.js";
import { Reporter } from "./reporter.js";
import type { Settings } from "./settings.js";
import { writeOutput } from "./terminal.js";

interface Plan {
  jobs: Job[];
  /** Names that match no file. The other inputs are still processed. */
  errors: HighlightError[];
  roots: string[];
}

/** What watch mode needs to hear of a run. */
interface RunHooks {
  selects?: (job: Job) => boolean;
  onStyleInput?: (file: string) => void;
  onWritten?: (file: string) => void;
}

export function plan({ names, options, ignore }: Settings): Plan {
  const all = options.quarto
    ? [...names, ...quartoOutputs().filter(isPageName)]
    : names.length > 0
      ? names
      : [pipedInput()];
  const output = options.output === PIPE ? undefined : options.output;
  const { inputs: listed, errors, roots } = listInputs(all, ignore, output);
  const inputs = options.since === undefined ? listed : withoutEarlier(listed, options.since);
  const jobs = planJobs(options.quarto ? inputs.map(fromQuartoRoot) : inputs, options.output);
  const flag = options.json && !options.check ? "json" : options.open ? "open" : options.watch && "watch";
  if (flag && jobs.some((job) => job.output === PIPE)) {
    throw usageError(`--${flag} cannot be used when the page goes to standard output; name a file with -o`);
  }
  return { jobs, errors, roots };
}

/** Processes every input. One that fails does not stop the others. */
export async function run(settings: Settings, hooks: RunHooks = {}): Promise<number> {
  const { options } = settings;
  const reporter = new Reporter(options);
  let isReaderGone = false;
  let closePrograms: (() => Promise<void>) | undefined;
  const deliver = async (prepared: Prepared): Promise<void> => {
    if (options.check) return;
    if (prepared.output === PIPE) isReaderGone = !(await writeOutput(Buffer.concat(prepared.parts)));
    else if (prepared.changed) {
      await uninterrupted(() => writePrepared(prepared).then(() => hooks.onWritten?.(prepared.output)));
    }
  };
  try {
    const planned = plan(settings);
    const quarto = options.quarto ? await import("./quarto-sources.js") : undefined;
    const jobs = (quarto?.withQuartoOptions(planned.jobs) ?? planned.jobs).filter(hooks.selects ?? Boolean);
    const roots = options.quarto ? withQuartoRoot(planned.roots) : planned.roots;
    const session = new Session(settings, hooks.onStyleInput);
    // Broken styles or rules stop the run here, before any page is touched.
    await session.pipelineFor();
    await session.findEarlier(planned.jobs);
    const needsBrowser = jobs.some((job) => session.needsBrowser(job));
    if (needsBrowser || options.since !== undefined || jobs.some(documentFormatOf)) {
      closePrograms = await guardPrograms(session);
    }
    // A missing browser stops the run here too.
    if (needsBrowser) await session.openBrowser(options.audit ? sitesOf(roots, options.output) : []);
    for (const error of planned.errors) reporter.error(error);

    const finished: Job[] = [];
    await runJobs(jobs, session, {
      deliver,
      done(job, prepared) {
        finished.push(job);
        reporter.done(job, prepared);
      },
      failed(job, error) {
        if (!isInterrupted()) reporter.failed(job, error);
      },
      progress() {
        reporter.progress(jobs.length);
      },
    });
    if (!session.tags.isEmpty && (options.indexes || roots.length > 0)) {
      const { finishIndexes } = await import("./index-report.js");
      await finishIndexes(settings, { roots, jobs: finished, tags: session.tags }, reporter, deliver);
    }
    // A column or selector that part of a site lacks may be on one of the other pages.
    if (jobs.length === planned.jobs.length && !(options.quarto && isPartialRender())) {
      for (const warning of session.unmatched.warnings()) reporter.warn(warning);
    }
    for (const warning of await session.leaks()) reporter.warn(warning);
    for (const warning of (await quarto?.warnOfOtherOutputs(session, settings)) ?? []) reporter.warn(warning);
    if (options.open && !options.check) await (await import("./open.js")).openResult(finished);
  } catch (error) {
    if (!isInterrupted()) reporter.error(error);
  }
  await closePrograms?.();
  return reporter.finish(isReaderGone);
}

/** Makes Ctrl-C end the browser, R or Pandoc, and remove scratch folders. Returns the function for a normal close. */
async function guardPrograms(session: Session): Promise<() => Promise<void>> {
  const { interruptPrograms } = await import("../sources/programs.js");
  const forget = cleanUpOnInterrupt(() => Promise.all([session.close(), interruptPrograms()]));
  return () => uninterrupted(() => session.close().finally(forget));
}

function pipedInput(): string {
  if (!fs.fstatSync(0).isCharacterDevice()) return PIPE;
  throw usageError("no input; name a file, folder or pattern, or pipe a page in (see --help)");
}

/** The folders that an audit serves as sites. */
function sitesOf(roots: readonly string[], output: string | undefined): Site[] {
  const outputOf = mirrorOf(roots, output === PIPE ? undefined : output);
  return roots.map((root) => ({
    source: path.resolve(root),
    output: path.resolve(path.dirname(outputOf(path.join(root, "index.html")))),
  }));
}
