import { readFileSync } from "node:fs";
import { afterEach, expect, test } from "vitest";
import { cost } from "../../src/analysis/cost/index.ts";
import { exportCircuit, parseCircuit } from "../../src/formats/index.ts";
import { design } from "../../src/index.ts";
import { approximateAtScale } from "../../src/node/scale/index.ts";
import { approximate } from "../../src/search/index.ts";
import { metricsOf } from "../search/model.js";
import { Processes } from "../support/processes.js";

const OSU018 = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
const START = design("mul/dadda:width=5");

const processes = new Processes();
afterEach(() => processes.stopAll());

test("in a Liberty library, the result's Verilog costs what the report says", async () => {
  const liberty = { name: OSU018, content: readFileSync(OSU018, "utf8") };
  const { circuit, report } = await approximate(START, { where: "med<=5", steps: 30_000, threads: 1, liberty });
  expect(metricsOf(circuit, (a, b) => a * b).med).toBeLessThanOrEqual(5);
  const read = await parseCircuit([{ name: "found.v", content: exportCircuit(circuit, "verilog") }]);
  const [ours, exact] = [await cost(read, { liberty }), await cost(START, { liberty })];
  expect(ours.area / report.costs.area).toBeCloseTo(1, 1);
  expect(ours.area).toBeLessThan(0.7 * exact.area);
  expect(ours.delay).toBeLessThanOrEqual(exact.delay);
});

test("restarts on a queue give the circuit that one thread gives", async () => {
  const server = await processes.redis();
  await processes.worker(server.url, 2);
  const options = { where: "med<=5", steps: 4000, distribution: { a: { min: 3n, max: 29n } } };
  const queued = await approximateAtScale(START, { ...options, redis: server.url });
  expect(queued.circuit).toEqual((await approximate(START, { ...options, threads: 1 })).circuit);
});
