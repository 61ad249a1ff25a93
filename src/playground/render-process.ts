import { Worker } from "node:worker_threads";
import { packagePath } from "../base/package.js";
import { MAX_RENDER_MB, OUT_OF_MEMORY_STATUS } from "./budgets.js";

/* The process that `Renderer` starts. A thread renders, so that an endless loop cannot outlive the server. */

const worker = new Worker(packagePath("dist/playground/worker.js"), {
  resourceLimits: { maxOldGenerationSizeMb: MAX_RENDER_MB },
});
worker.on("message", (message) => process.send?.(message));
worker.on("error", ({ code }: NodeJS.ErrnoException) =>
  process.exit(code === "ERR_WORKER_OUT_OF_MEMORY" ? OUT_OF_MEMORY_STATUS : 1),
);
process.on("message", (request) => {
  worker.postMessage(request);
});
process.on("disconnect", () => process.exit());
// The server may have ended while this file was loading.
if (!process.connected) process.exit();
