import { parentPort } from "node:worker_threads";
import { sass } from "../styling/sheets/css-libraries.js";
import { render, type RenderRequest } from "./render-preview.js";

/* The thread that renders. Its first message says that it is ready. */

parentPort?.on("message", (request: RenderRequest) => {
  void render(request).then((rendering) => parentPort?.postMessage(rendering));
});
// Sass is loaded now, so that no keystroke waits for it.
sass();
parentPort?.postMessage("ready");
