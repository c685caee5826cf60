import assert from "node:assert/strict";
import { analyze, design } from "../build/dist/index.js";
import { sweep } from "../build/dist/scale.js";
import { Processes } from "../test/support/processes.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "The queue";

/** The error of each bit takes all gates on every input, as the sweeps that are worth a queue mostly do. */
const SPEC = "mul/esposito:width=15,steps=2,trunc=0";
const OPTIONS = { bitErrors: true };
const ONCE = { runs: 1, warmUp: false };

export async function run() {
  const circuit = design(SPEC);
  const processes = new Processes();
  const times = {};
  const time = async (name, task) => Object.assign(times, await race({ [name]: task }, ONCE));
  try {
    const { url: redis } = await processes.redis();
    await time("2 local threads", () => analyze(circuit, { ...OPTIONS, threads: 2 }));
    for (const name of ["1 worker", "2 workers"]) {
      await processes.worker(redis, 1);
      await time(name, () => sweep(circuit, { ...OPTIONS, redis }));
    }
  } finally {
    await processes.stopAll();
  }

  const { "2 local threads": local, "1 worker": one, "2 workers": two } = times;
  for (const { value } of [one, two]) assert.deepEqual(value.sums, local.value.sums);
  console.log(`\`${SPEC} --bit-errors\`, with Redis on loopback and one thread in each worker.\n`);
  printTable(
    ["Run on", "Seconds"],
    Object.entries(times).map(([name, { seconds }]) => [name, figure(seconds)]),
  );
  goal("two workers against one", one.seconds / two.seconds, { least: 1.7, unit: "×" });
  goal("the queue's cost against local threads", 100 * (two.seconds / local.seconds - 1), { most: 10, unit: "%" });
}
