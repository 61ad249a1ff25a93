import { setImmediate as nextTurn } from "node:timers/promises";
import type { Job } from "../files/jobs.js";
import { kindOfSource, PIPE } from "../files/paths.js";
import { type Prepared, type Session, sizeOf } from "../files/session.js";
import { writeFileSafely } from "../files/write.js";
import { uninterrupted } from "./interrupts.js";
import type { Reporter } from "./reporter.js";
import { writeOutput } from "./terminal.js";

const MAX_WRITES_UNDER_WAY = 32;
/** A page this large is written before the next is read, so that memory holds only one. */
const LARGE_PAGE_BYTES = 1024 * 1024;

interface Delivery {
  check: boolean | undefined;
  onWritten: ((file: string) => void) | undefined;
}

/** Pages are processed one at a time, while earlier ones are still being written. They are reported in order. */
export async function runJobs(
  jobs: readonly Job[],
  session: Session,
  reporter: Reporter,
  { check, onWritten }: Delivery,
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
    const isSmall = await preparing.then(
      ({ parts }) => sizeOf(parts) < LARGE_PAGE_BYTES,
      () => true,
    );
    // An R Markdown file takes seconds, so it is reported at once.
    const overlaps = isSmall && job !== jobs.at(-1) && kindOfSource(job.sources[0]) !== "rmarkdown";
    while (underWay.length > (overlaps ? MAX_WRITES_UNDER_WAY : 0)) (await underWay.shift())?.();
    reporter.progress(jobs.length);
    // Lets each write take its next step.
    await nextTurn();
  }
  return outcomes;
}
