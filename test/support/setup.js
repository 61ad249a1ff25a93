import path from "node:path";
import fc from "fast-check";
import { inject } from "vitest";

// Seeded, so a failure repeats. FC_SEED and FC_RUNS explore further.
fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 1), numRuns: Number(process.env.FC_RUNS ?? 300) });

// Tests neither read nor fill the user's own cache.
process.env.XDG_CACHE_HOME = path.join(inject("scratch"), "cache");
