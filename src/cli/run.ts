import fs from "node:fs";
import path from "node:path";
import { HighlightError, messageOf } from "../diagnostics.js";
import { listInputs } from "../files/inputs.js";
import { type Job, planJobs, usageError } from "../files/jobs.js";
import { PIPE } from "../files/paths.js";
import { Session } from "../files/session.js";
import { quartoPages } from "./quarto.js";
import { Reporter } from "./reporter.js";
import { runJobs } from "./run-jobs.js";
import type { Settings } from "./settings.js";

interface Plan {
  jobs: Job[];
  /** Names that stood for nothing. The other inputs are still done. */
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
  const all = options.quarto ? [...names, ...quartoPages()] : names.length > 0 ? names : [pipedInput()];
  const output = options.output === PIPE ? undefined : options.output;
  const { inputs, errors, roots } = listInputs(all, ignore, output);
  const jobs = planJobs(inputs, options.output);
  if (jobs.some((job) => job.output === PIPE)) {
    const flag = (["json", "open", "watch"] as const).find(
      (name) => options[name] && !(name === "json" && options.check),
    );
    if (flag) {
      throw usageError(`--${flag} cannot be used when the page goes to standard output; name a file with -o`);
    }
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

    const outcomes = await runJobs(jobs, session, reporter, {
      check: options.check,
      onWritten: hooks.onWritten,
    });
    isReaderGone = outcomes.isReaderGone;
    // Part of a site cannot tell what the whole lacks.
    if (jobs.length === planned.jobs.length) {
      for (const warning of session.sightings.warnings()) reporter.warn(warning);
    }
    if (options.open && !options.check) await openResult(outcomes.finished);
  } catch (error) {
    reporter.error(error);
  }
  return reporter.finish(isReaderGone);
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
    await (await import("open")).default(path.resolve(page));
  } catch (error) {
    throw new HighlightError("cannot-open", `cannot open a browser: ${messageOf(error)}`, { file: page });
  }
}
