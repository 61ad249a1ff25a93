import path from "node:path";
import fc from "fast-check";
import { afterAll, inject, vi } from "vitest";
import { runs, USUAL_RUNS } from "./runs.js";

// Seeded, so a failure repeats. FC_SEED and FC_RUNS explore further.
fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 1), ...runs(USUAL_RUNS) });

// Tests neither read nor fill the user's own cache.
process.env.XDG_CACHE_HOME = path.join(inject("scratch"), "cache");

// The quick run uses one worker for many files.
afterAll(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
