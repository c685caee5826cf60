import { defineConfig } from "vitest/config";

// No test measures time: the limit only ends a hang.
const testTimeout = 300_000;

export default defineConfig({
  test: {
    // By default one core is left idle, which on two cores is half.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/system/**"],
          testTimeout,
          isolate: false,
        },
      },
      { test: { name: "system", include: ["test/system/**/*.test.js"], testTimeout } },
    ],
  },
});
