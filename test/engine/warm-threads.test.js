import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const LIBRARY = new URL("../../build/dist/index.js", import.meta.url);

/** Runs a program in a process of its own, in which `workers` are those started so far. */
function outputOf(body) {
  const program = `
    import { once } from "node:events";
    import { analyze, design } from "${LIBRARY}";
    const workers = [];
    process.on("worker", (worker) => workers.push(worker));
    const bias = async (k, options) =>
      (await analyze(design("add/trua:width=10,k=" + k), { backend: "js", threads: 2, ...options })).metrics.bias;
    ${body}`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" }));
}

// Dropping k bits of both operands gives a bias of 1 − 2^k.
test("the next call takes the workers of the last, and calls at the same time never share one", () => {
  const output = outputOf(`
    const inTurn = [await bias(2), await bias(3), workers.length];
    console.log(JSON.stringify([inTurn, [...(await Promise.all([bias(4), bias(5)])), workers.length]]));`);
  expect(output).toEqual([
    [-3, -7, 2],
    [-15, -31, 4],
  ]);
});

test("idle workers end, and neither they nor those of a stopped call are used again", () => {
  const output = outputOf(`
    const alive = setInterval(() => {}, 1000);
    await bias(2);
    await Promise.all(workers.map((worker) => once(worker, "exit")));
    const controller = new AbortController();
    await bias(3, { signal: controller.signal, onProgress: () => controller.abort() }).catch(() => {});
    console.log(JSON.stringify([await bias(4), workers.length]));
    clearInterval(alive);`);
  expect(output).toEqual([-15, 6]);
});
