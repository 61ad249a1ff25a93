import fs from "node:fs";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { HighlightError, messageOf } from "../diagnostics.js";
import { listInputs } from "../files/inputs.js";
import { type Job, planJobs, usageError } from "../files/jobs.js";
import { kindOfSource, PIPE } from "../files/paths.js";
import { type Prepared, Session, sizeOf } from "../files/session.js";
import { writeFileSafely } from "../files/write.js";
import type { RunOptions } from "../options/options.js";
import { uninterrupted } from "./interrupts.js";
import { quartoPages } from "./quarto.js";
import { Reporter } from "./reporter.js";
import type { Settings } from "./settings.js";
import { writeOutput } from "./terminal.js";

const MAX_WRITES_UNDER_WAY = 32;
/** A page this large is written before the next is read, so that memory holds only one. */
const LARGE_PAGE_BYTES = 1024 * 1024;

export interface Plan {
  jobs: Job[];
  /** Names that stood for nothing. The other inputs are still done. */
  errors: HighlightError[];
  roots: string[];
}

/** What watch mode needs to hear of a run. */
export interface RunHooks {
  selects?: (job: Job) => boolean;
  onStyleInput?: (file: string) => void;
  onWritten?: (file: string) => void;
}

export function plan({ names, options, ignore }: Settings): Plan {
  const all = options.quarto ? [...names, ...quartoPages()] : names.length > 0 ? names : [pipedInput()];
  const output = options.output === PIPE ? undefined : options.output;
  const { inputs, errors, roots } = listInputs(all, ignore, output);
  const jobs = planJobs(inputs, options.output);
  if (jobs.some((job) => job.output === PIPE)) {
    const flag = (["json", "open", "watch"] as const).find(
      (name) => options[name] && !(name === "json" && options.check),
    );
    if (flag)
      throw usageError(`--${flag} cannot be used when the page goes to standard output; name a file with -o`);
  }
  return { jobs, errors, roots };
}

/** Processes every input. One that fails does not stop the others. */
export async function run(settings: Settings, hooks: RunHooks = {}): Promise<number> {
  const { options } = settings;
  const reporter = new Reporter(options);
  let isReaderGone = false;
  try {
    const planned = plan(settings);
    const jobs = planned.jobs.filter(hooks.selects ?? Boolean);
    const session = new Session(settings.flags, settings.defaults, hooks.onStyleInput);
    // Broken styles or rules stop the run here, before any page is touched.
    await session.pipelineFor();
    for (const error of planned.errors) reporter.error(error);

    const outcomes = await runJobs(jobs, session, options, hooks, reporter);
    isReaderGone = outcomes.isReaderGone;
    // Part of a site cannot tell what the whole lacks.
    if (jobs.length === planned.jobs.length)
      for (const warning of session.sightings.warnings()) reporter.warn(warning);
    if (options.open && !options.check) await openResult(outcomes.finished);
  } catch (error) {
    reporter.error(error);
  }
  return reporter.finish(isReaderGone);
}

/** Pages are processed one at a time, while earlier ones are still being written. They are reported in order. */
async function runJobs(
  jobs: readonly Job[],
  session: Session,
  { check }: RunOptions,
  { onWritten }: RunHooks,
  reporter: Reporter,
): Promise<{ finished: Job[]; isReaderGone: boolean }> {
  const outcomes = { finished: [] as Job[], isReaderGone: false };
  const deliver = async ({ output }: Job, { parts, changed, stamp }: Prepared): Promise<void> => {
    if (output === PIPE) {
      outcomes.isReaderGone = !(await writeOutput(Buffer.concat(parts)));
    } else if (changed) {
      await uninterrupted(async () => {
        await writeFileSafely(output, parts, stamp);
        onWritten?.(output);
      });
    }
  };
  /** Resolves to the job's report, to be made when its turn comes. */
  const complete = async (job: Job, preparing: Promise<Prepared>): Promise<() => void> => {
    try {
      const prepared = await preparing;
      if (!check) await deliver(job, prepared);
      return () => {
        outcomes.finished.push(job);
        reporter.done(job, prepared);
      };
    } catch (error) {
      return () => {
        reporter.failed(job, error);
      };
    }
  };

  const underWay: Promise<() => void>[] = [];
  for (const job of jobs) {
    const preparing = session.prepare(job);
    underWay.push(complete(job, preparing));
    const isSmall = await preparing.then(({ parts }) => sizeOf(parts) < LARGE_PAGE_BYTES, Boolean);
    const overlaps = isSmall && job !== jobs.at(-1) && kindOfSource(job.sources[0]) !== "rmarkdown";
    while (underWay.length > (overlaps ? MAX_WRITES_UNDER_WAY : 0)) (await underWay.shift())?.();
    reporter.progress(jobs.length);
    // Lets each write take its next step.
    await nextTurn();
  }
  return outcomes;
}

function pipedInput(): string {
  if (!fs.fstatSync(0).isCharacterDevice()) return PIPE;
  throw usageError("no input; name a file, folder or pattern, or pipe a page in (see --help)");
}

/** Of a whole site, only the front page is opened. */
async function openResult(jobs: readonly Job[]): Promise<void> {
  const outputs = jobs.map(({ output }) => output);
  const indexes = outputs
    .filter((file) => /^index\./i.test(path.basename(file)))
    .sort((a, b) => a.length - b.length);
  const page = indexes[0] ?? outputs[0];
  if (page === undefined) return;
  try {
    await (await import("open")).default(pathToFileURL(page).href);
  } catch (error) {
    throw new HighlightError("cannot-open", `cannot open a browser: ${messageOf(error)}`, { file: page });
  }
}
