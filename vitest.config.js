import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/global-setup.js",
    setupFiles: "test/support/setup.js",
    // Generous, because no test measures time: this only ends a hang.
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
