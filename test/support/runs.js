import { inject } from "vitest";

export const USUAL_RUNS = 300;
const chosenRuns = Number(process.env.FC_RUNS ?? (inject("isQuick") ? USUAL_RUNS / 10 : USUAL_RUNS));

/** For a property that usually gets `count` cases. FC_RUNS and the quick run scale that number. */
export const runs = (count) => ({ numRuns: Math.ceil((count * chosenRuns) / USUAL_RUNS) });
