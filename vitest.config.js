import { defineConfig } from "vitest/config";

// No test measures time: the limit only ends a hang.
const testTimeout = 300_000;

/** These start many processes. They run with the system tests, which keeps `npm test` under five minutes. */
const SLOW = [
  "test/docs/{commands,examples,programs}.test.js",
  "test/scale/{checkpoints,lock}.test.js",
  "test/search/command.test.js",
  "test/cli/guards.test.js",
];

export default defineConfig({
  test: {
    // By default one core is left idle, which on two cores is half.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/system/**", ...SLOW],
          testTimeout,
          isolate: false,
        },
      },
      { test: { name: "system", include: ["test/system/**/*.test.js", ...SLOW], testTimeout } },
    ],
  },
});
