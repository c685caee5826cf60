import { expect, test } from "vitest";
import { buildCircuit } from "../../src/blocks/index.ts";
import { analyze, createAnalyzer } from "../../src/index.ts";
import { mergeShards, sweepShard } from "../../src/node/scale/index.ts";

const GATES = {
  parity: (net, a, b) => [net.xor(...a, ...b)],
  all: (net, a, b) => [net.and(...a, ...b)],
  allByNor: (net, a, b) => [net.nor(...[...b, ...a].map((wire) => net.not(wire)))],
  never: (net, a) => [net.xor(a[0], a[0])],
};

/** `outputs` gives each output's name its function. */
function circuitOf(outputs, width = 3) {
  const inputs = ["a", "b"].map((name) => ({ name, width }));
  return buildCircuit({ inputs }, (net, a, b) =>
    Object.entries(outputs).map(([name, kind]) => ({ name, signed: false, wires: GATES[kind](net, a, b) })),
  );
}

const WAYS = {
  analyze: (circuit, against) => analyze(circuit, { against, threads: 1 }),
  "an analyzer": (circuit, against) => createAnalyzer({ against }).analyze(circuit),
  "merged shards": async (circuit, against) =>
    mergeShards([await sweepShard(circuit, { index: 1, count: 1 }, { against, threads: 1 })]),
};

test.each(Object.keys(WAYS))("%s holds every output to its counterpart", async (way) => {
  const reference = circuitOf({ odd: "parity", full: "all" });
  expect(await WAYS[way](circuitOf({ odd: "parity", full: "never" }), reference)).toMatchObject({
    metrics: { er: 0 },
    equal: false,
    difference: { output: "full", operands: [7n, 7n], exact: 1n, actual: 0n },
  });
  expect((await WAYS[way](circuitOf({ x: "parity", y: "allByNor" }), reference)).equal).toBe(true);
});

test("a difference on one input of 2^80 is found", async () => {
  const [circuit, against] = ["never", "all"].map((full) => circuitOf({ odd: "parity", full }, 40));
  const { difference } = await analyze(circuit, { against, threads: 1 });
  expect(difference.operands).toEqual([2n ** 40n - 1n, 2n ** 40n - 1n]);
});

test("outputs that are declared in another order are paired by name", async () => {
  const against = circuitOf({ none: "never", full: "all", odd: "parity" });
  expect((await analyze(circuitOf({ odd: "parity", none: "never", full: "all" }), { against })).equal).toBe(true);
});

test("an output without a counterpart leaves equality open", async () => {
  const report = await analyze(circuitOf({ odd: "parity", full: "all" }), { against: circuitOf({ odd: "parity" }) });
  expect(report.equal).toBeUndefined();
  expect(report.notes.join()).toContain("not full of");
});
