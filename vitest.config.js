import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/global-setup.js",
    setupFiles: "test/support/setup.js",
    provide: { isQuick: mode === "quick" },
    tags: [{ name: "slow", description: "Waits or works for seconds.", skip: mode === "quick" }],
    // A new worker for each file would take a quarter of the quick run's time.
    ...(mode === "quick" && { isolate: false, maxWorkers: "100%" }),
    // Generous, because no test measures time: this only ends a hang.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    coverage: { include: ["src/**/*.ts"], reporter: ["text-summary", "html"], reportOnFailure: true },
  },
}));
