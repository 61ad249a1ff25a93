import { setImmediate as nextTurn } from "node:timers/promises";
import { kindOfSource } from "../base/files/paths.js";
import type { Job } from "../sources/job.js";
import type { Prepared } from "./prepared.js";
import type { Session } from "./session.js";

const MAX_WRITES_UNDER_WAY = 32;
/** A page this large is written before the next is read, so that memory holds only one. */
const LARGE_PAGE_BYTES = 1024 * 1024;

interface JobHandlers {
  deliver: (prepared: Prepared) => Promise<void>;
  done: (job: Job, prepared: Prepared) => void;
  failed: (job: Job, error: unknown) => void;
  progress: () => void;
}

/** Pages are processed one at a time, while earlier ones are still being written. They are reported in order. */
export async function runJobs(
  jobs: readonly Job[],
  session: Session,
  { deliver, done, failed, progress }: JobHandlers,
): Promise<void> {
  /** Writes a job's pages. Resolves to a function that reports the job, to be called when its turn comes. */
  const complete = async (job: Job, preparing: Promise<Prepared[]>): Promise<() => void> => {
    try {
      const pages = await preparing;
      for (const prepared of pages) await deliver(prepared);
      return () => {
        for (const prepared of pages) done({ ...job, output: prepared.output }, prepared);
      };
    } catch (error) {
      return () => {
        failed(job, error);
      };
    }
  };

  const underWay: Promise<() => void>[] = [];
  for (const job of jobs) {
    const preparing = session.prepare(job);
    underWay.push(complete(job, preparing));
    const isSmall = await preparing.then(
      ([{ parts }]) => parts.reduce((size, { length }) => size + length, 0) < LARGE_PAGE_BYTES,
      () => true,
    );
    // R and the browser take seconds, so their pages are reported at once.
    const isSlow = kindOfSource(job.sources[0]) === "rmarkdown" || session.needsBrowser(job);
    const overlaps = isSmall && job !== jobs.at(-1) && !isSlow;
    while (underWay.length > (overlaps ? MAX_WRITES_UNDER_WAY : 0)) (await underWay.shift())?.();
    progress();
    // Lets each write take its next step.
    await nextTurn();
  }
}
