import { describe, expect, test } from "vitest";
import { faults, protect } from "../../src/analysis/faults/index.js";
import { buildCircuit } from "../../src/blocks/index.js";
import { hardwareOf } from "../../src/circuit/hardware.js";
import { Gate, gateOutput } from "../../src/circuit/netlist.js";
import { design } from "../../src/index.js";
import { range, sum } from "../../src/support/arrays.js";

/** The result of each step, one bit at a time. `disturb` may change any node's value. */
function stepThrough(circuit, numbers, disturb = (value) => value) {
  const { netlist, outputs, registers } = hardwareOf(circuit);
  let state = new Map(registers.map(({ value, initial }) => [value, initial]));
  return numbers.map((number, step) => {
    const values = [0, 1];
    for (let node = 2; node < netlist.gates.length; node++) {
      const [gate, pins] = [netlist.gates[node], [0, 1, 2].map((pin) => values[netlist.fanins[3 * node + pin]])];
      const value = gate === Gate.Input ? (state.get(node) ?? number >> (node - 2)) : gateOutput(gate, ...pins);
      values.push(disturb(value & 1, node, step));
    }
    state = new Map(registers.map(({ value, next }) => [value, values[next]]));
    const [{ wires, signed }] = outputs;
    return sum(wires.map((wire, bit) => values[wire] * 2 ** bit * (signed && bit === wires.length - 1 ? -1 : 1)));
  });
}

const sitesOf = (circuit) => {
  const { netlist, registers } = hardwareOf(circuit);
  const gates = range(netlist.gates.length).filter((node) => ![0, Gate.Input, Gate.Keep].includes(netlist.gates[node]));
  return [...registers.map(({ value }) => value), ...gates];
};

function stuckDistances(circuit, streams) {
  const sound = streams.map((numbers) => stepThrough(circuit, numbers));
  return sitesOf(circuit).flatMap((site) =>
    [0, 1].flatMap((level) =>
      streams.flatMap((numbers, stream) =>
        stepThrough(circuit, numbers, (value, node) => (node === site ? level : value)).map((result, step) =>
          Math.abs(result - sound[stream][step]),
        ),
      ),
    ),
  );
}

const damageOf = (distances) => ({
  er: distances.filter(Boolean).length / distances.length,
  med: sum(distances) / distances.length,
  wce: distances.reduce((x, y) => Math.max(x, y)),
});

describe.each(["simd", "js"])("on the %s back end", (backend) => {
  test("an AND gate is wrong on one input when stuck at 0, and on three when stuck at 1", async () => {
    const inputs = ["a", "b"].map((name) => ({ name, width: 1 }));
    const { core, harmful } = await faults(
      buildCircuit({ inputs }, (net, [a], [b]) => [net.and(a, b)]),
      { backend },
    );
    expect(harmful.map(({ stuckAt, er }) => [stuckAt, er])).toEqual([
      [1, 3 / 4],
      [0, 1 / 4],
    ]);
    expect(core).toMatchObject({ sites: 1, exposure: 0.5, flip: { er: 1 }, persistence: Array(8).fill(0) });
  });

  test.each(["mul/dadda:width=3", "mul/booth8:width=4"])("%s agrees with one fault at a time", async (spec) => {
    const circuit = design(spec);
    const report = await faults(circuit, { backend });
    expect(report).toMatchObject({ method: "exhaustive", backend });
    expect(report.core.stuckAt).toMatchObject(damageOf(stuckDistances(circuit, [range(report.inputs)])));
  });

  test("an accumulator on a trace agrees too, with a short last stream and with flips", async () => {
    const circuit = design("mac/merged:width=2");
    const numbers = range(25).map((step) => (step * step + 3 * step + 5) % 16);
    const streams = [numbers.slice(0, 14), numbers.slice(14)];
    const inputs = numbers.map((number) => [number & 3, number >> 2]);
    const report = await faults(circuit, { backend, inputs, steps: 14, after: 4 });
    expect(report.every.stuckAt).toMatchObject(damageOf(stuckDistances(circuit, streams)));

    const { flipAt } = report.streams;
    const rateAt = (at) => {
      const cases = sitesOf(circuit).flatMap((site) =>
        streams
          .filter(({ length }) => at < length)
          .map((stream) => {
            const upset = stepThrough(
              circuit,
              stream,
              (value, node, step) => value ^ (node === site && step === flipAt),
            );
            return upset[at] - stepThrough(circuit, stream)[at];
          }),
      );
      return damageOf(cases).er;
    };
    expect([report.every.flip.er, ...report.every.persistence]).toEqual(range(flipAt, flipAt + 5).map(rateAt));
  });
});

test("the back ends agree over several runs of streams", async () => {
  const run = (backend) => faults(design("cell/iolb:gate=and"), { backend, steps: 5, samples: 1500 });
  expect({ ...(await run("js")), backend: "simd" }).toEqual(await run("simd"));
});

describe("input-output logic based checkers", () => {
  test.each(["not", "xor", "and", "or", "fa"])("mask every fault in a wrapped %s", async (gate) => {
    const { core } = await faults(design(`cell/iolb:gate=${gate}`));
    expect(core).toMatchObject({ stuckAt: { er: 0, masked: 2 * core.sites }, flip: { er: 0 }, exposure: 0 });
  });

  test("mask all the gates of a multiplier failing at once, yet raise its exposure", async () => {
    const circuit = design("mul/iolb:width=3,protect=all");
    const core = new Set(circuit.hardware.core);
    const numbers = range(64).map((step) => (37 * step + 11) % 64);
    const babble = (value, node, step) => (core.has(node) ? ((node * 7 + step * step) >> 1) & 1 : value);
    expect(stepThrough(circuit, numbers, babble)).toEqual(numbers.map((number) => (number & 7) * (number >> 3)));

    const [bare, checked] = await Promise.all(
      [design("mul/iolb:width=3,protect=none"), circuit].map((one) => faults(one)),
    );
    expect(checked.core).toMatchObject({ sites: bare.core.sites, exposure: 0 });
    expect(checked.every.exposure).toBeGreaterThan(4 * bare.every.exposure);
  });

  test.each([
    ["not", 5 + 3],
    ["xor", 7 + 4],
  ])("invert a %s until reset after one upset, in all their %i nets but the last", async (gate, nets) => {
    const { every } = await faults(design(`cell/iolb:gate=${gate}`), { after: 200 });
    expect(every.sites).toBe(nets + 1);
    expect(every.flip.er).toBe(nets / (nets + 1));
    expect(every.persistence).toEqual(Array(200).fill((nets - 1) / (nets + 1)));
  });
});

test("triple redundancy keeps three copies, and leaves only its voters exposed", async () => {
  const circuit = design("add/loa:width=4,k=2");
  const [bare, tripled] = await Promise.all(["none", "tmr"].map((scheme) => faults(protect(circuit, scheme))));
  expect(tripled.core).toMatchObject({ sites: 3 * bare.core.sites, exposure: 0 });
  expect(tripled.every.sites).toBe(tripled.core.sites + 4 * circuit.outputs[0].wires.length);
  expect(tripled.harmful.map(({ isCore }) => isCore)).toEqual(Array(10).fill(false));
});

test("a circuit with registers cannot be protected", () => {
  expect(() => protect(design("mac/merged"), "tmr")).toThrow("only a combinational circuit");
});
