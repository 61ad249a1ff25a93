import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { messageOf } from "../base/diagnostics.js";
import { packagePath } from "../base/package.js";
import { MAX_RENDER_MB, MAX_RENDER_SECONDS, OUT_OF_MEMORY_STATUS } from "./budgets.js";
import type { Rendering, RenderRequest } from "./render-preview.js";

const ADVICE = "look in the styles for a loop that never ends";

/**
 * Renders in a process that is kept warm, and replaced when it has to be stopped. A thread alone would not do:
 * one large allocation past its memory limit aborts the whole process.
 */
export class Renderer {
  private process = new RenderProcess();
  private latest: Promise<unknown> = Promise.resolve();

  /** Requests run one at a time, so that each has the whole time limit. Never rejects. */
  render(request: RenderRequest): Promise<Rendering> {
    const rendering = this.latest
      .then(() => this.process.render(request))
      .catch((error: unknown): Rendering => {
        this.process = new RenderProcess();
        return { problems: [{ level: "error", message: messageOf(error) }], styleInputs: [] };
      });
    this.latest = rendering;
    return rendering;
  }
}

class RenderProcess {
  private readonly child: ChildProcess = fork(packagePath("dist/playground/render-process.js"), {
    execArgv: [],
    serialization: "advanced",
    stdio: "ignore",
  });
  private readonly ended = new AbortController();
  private readonly ready = this.nextMessage();

  constructor() {
    // A failed start is reported by the first `render`, not as an unhandled rejection.
    this.ready.catch(() => undefined);
    this.child.on("error", (error) => {
      this.end(`rendering failed: ${error.message}`);
    });
    this.child.on("exit", (status, signal) => {
      this.end(
        status === OUT_OF_MEMORY_STATUS || signal === "SIGABRT"
          ? `stopped at ${MAX_RENDER_MB} MB of memory; ${ADVICE}`
          : `rendering ended with ${signal ?? `status ${status ?? ""}`}`,
      );
    });
  }

  /** After a rejection, the process is gone. */
  async render(request: RenderRequest): Promise<Rendering> {
    await this.ready;
    const timer = setTimeout(() => {
      this.end(`stopped after ${MAX_RENDER_SECONDS} seconds; ${ADVICE}`);
    }, MAX_RENDER_SECONDS * 1000);
    try {
      this.child.send(request);
      return (await this.nextMessage()) as Rendering;
    } finally {
      clearTimeout(timer);
    }
  }

  private async nextMessage(): Promise<unknown> {
    const { signal } = this.ended;
    try {
      const [message] = (await once(this.child, "message", { signal })) as [unknown];
      return message;
    } catch (error) {
      signal.throwIfAborted();
      throw error;
    }
  }

  private end(reason: string): void {
    if (this.ended.signal.aborted) return;
    this.ended.abort(new Error(reason));
    this.child.kill("SIGKILL");
  }
}
