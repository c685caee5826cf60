import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { Pool } from "../../src/runtime/pool.ts";
import { chooseBackend, kernelModule } from "../../src/runtime/wasm.ts";
import { range } from "../../src/support/arrays.ts";

const RUNNERS = `{
  scale: ({ factor }) => async (shard, input) => {
    if (input < 0) throw new RangeError("negative input");
    await new Promise((resolve) => setTimeout(resolve, shard === 0 ? 20 : 0));
    return factor * input;
  },
}`;
const { outputFiles } = await build({
  stdin: { contents: `import { serve } from "./src/runtime/serve.ts"; serve(${RUNNERS});`, resolveDir: process.cwd() },
  bundle: true,
  write: false,
});
const pool = new Pool({
  name: "test",
  script: async () => ({ default: outputFiles[0].text }),
  runners: (0, eval)(`(${RUNNERS})`),
});
const job = { kind: "scale", shards: 40, seconds: 10, factor: 3 };

describe.each([1, 2])("a pool on %i threads", (threads) => {
  test("gives the results in order", async () => {
    const results = [];
    for await (const result of pool.inOrder(job, { threads, inputOf: (shard) => shard + 1 })) results.push(result);
    expect(results).toEqual(range(1, 41).map((input) => 3 * input));
  });

  test("asks for the inputs in order, and only a few ahead of the results", async () => {
    const asked = [];
    let taken = 0;
    for await (const { shard, result } of pool.asFinished(job, {
      threads,
      inputOf: (shard) => (asked.push(shard), shard),
    })) {
      expect(result).toBe(3 * shard);
      expect(asked.length - ++taken).toBeLessThanOrEqual(4 * threads);
    }
    expect(asked).toEqual(range(40));
  });

  test.each([
    ["a runner", () => -1, "negative input"],
    ["an input", () => Promise.reject(new Error("unreadable")), "unreadable"],
  ])("passes on the failure of %s", async (_, inputOf, message) => {
    await expect(pool.inOrder(job, { threads, inputOf }).next()).rejects.toThrow(message);
  });
});

test("the back end is JavaScript if it is asked for or needed, and simd is then refused", () => {
  expect(chooseBackend(undefined).kernels).toBe(kernelModule());
  expect(chooseBackend("js")).toEqual({ fallbackReason: "it was asked for" });
  expect(chooseBackend(undefined, { binary: { hex: "00" } })).toEqual({
    fallbackReason: "this runtime has no Wasm SIMD",
  });
  expect(() => chooseBackend("simd", { obstacle: "it is too wide" })).toThrow(
    "the simd back end cannot do this: it is too wide",
  );
});
