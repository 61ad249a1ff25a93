import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf } from "../base/diagnostics.js";
import { packagePath } from "../base/package.js";
import { MAX_RENDER_MB, MAX_RENDER_SECONDS } from "./limits.js";
import type { Rendering, RenderRequest } from "./render.js";

const ADVICE = "look in the styles for a loop that never ends";

/** Renders in a thread of its own, since only ending that thread can stop Sass. */
export class Renderer {
  private worker = startWorker();
  private latest: Promise<unknown> = Promise.resolve();

  /** One at a time, so that each has the whole time limit. Never rejects. */
  render(request: RenderRequest): Promise<Rendering> {
    const rendering = this.latest.then(() => this.attempt(request));
    this.latest = rendering;
    return rendering;
  }

  private async attempt(request: RenderRequest): Promise<Rendering> {
    let worker: Worker | undefined;
    try {
      worker = await this.worker;
      worker.postMessage(request);
      const signal = AbortSignal.timeout(MAX_RENDER_SECONDS * 1000);
      const [rendering] = (await once(worker, "message", { signal })) as [Rendering];
      return rendering;
    } catch (error) {
      void worker?.terminate();
      this.worker = startWorker();
      return { problems: [{ level: "error", message: describeStop(error) }], styleInputs: [] };
    }
  }
}

function startWorker(): Promise<Worker> {
  const worker = new Worker(packagePath("dist/playground/worker.js"), {
    resourceLimits: { maxOldGenerationSizeMb: MAX_RENDER_MB },
  });
  const ready = once(worker, "message").then(() => worker);
  // A failure is told to the request that meets it. Between requests, it must not end the process.
  worker.on("error", () => undefined);
  ready.catch(() => undefined);
  return ready;
}

function describeStop(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "ABORT_ERR") return `stopped after ${MAX_RENDER_SECONDS} seconds; ${ADVICE}`;
  if (code === "ERR_WORKER_OUT_OF_MEMORY") return `stopped at ${MAX_RENDER_MB} MB of memory; ${ADVICE}`;
  return `this could not be rendered: ${messageOf(error)}`;
}
