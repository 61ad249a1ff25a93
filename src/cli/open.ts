import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import open from "open";
import { HighlightError, messageOf } from "../base/diagnostics.js";
import type { Job } from "../sources/job.js";

/** A program such as `xdg-open` fails at once or not at all. One that keeps running has become the browser. */
const FAILS_WITHIN_MS = 1000;

/** Of a whole site, only the front page is opened. */
export async function openResult(jobs: readonly Job[]): Promise<void> {
  const outputs = jobs.map(({ output }) => output);
  const frontPages = outputs
    .filter((file) => /^index\./i.test(path.basename(file)))
    .sort((a, b) => a.length - b.length);
  const page = frontPages[0] ?? outputs[0];
  if (page !== undefined) await openInBrowser(path.resolve(page), page);
}

/** `target` is a path or an address. A failure is reported at `file`. */
export async function openInBrowser(target: string, file?: string): Promise<void> {
  try {
    const opener = await open(target);
    const giveUp = new AbortController();
    if (opener.exitCode === null) {
      await Promise.race([
        once(opener, "exit"),
        sleep(FAILS_WITHIN_MS, undefined, { signal: giveUp.signal }),
      ]);
      giveUp.abort();
    }
    if (opener.exitCode) {
      throw new Error(`${path.basename(opener.spawnfile)} ended with status ${opener.exitCode}`);
    }
  } catch (error) {
    throw new HighlightError("cannot-open", `cannot open a browser: ${messageOf(error)}`, { file });
  }
}
