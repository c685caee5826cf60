import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildCircuit, instantiate, operandShapes } from "../../src/circuit/circuit.ts";
import { exactResult } from "../../src/circuit/operation.ts";
import { check, design, evaluate, explore, miterFor } from "../../src/index.ts";
import { inexact, scratchFolder } from "../support/cli.js";
import { allInputs } from "../support/naive.js";
import { flattened } from "../support/random-circuits.js";

const verdictOf = async (circuit, where, options) => (await check(circuit, { where, threads: 1, ...options })).verdict;
const abs = (value) => (value < 0n ? -value : value);
const errorAt = (circuit, operands) => evaluate(circuit, operands) - exactResult(circuit.operation, operands);

/** A copy in which one gate is inverted where 40 input bits spell a pattern. */
function withRareFault(circuit, share) {
  const { gates, fanins } = circuit.netlist;
  const first = gates.lastIndexOf(1) + 1;
  const faulty = first + Math.floor(share * (gates.length - first));
  return buildCircuit({ inputs: operandShapes(circuit), operation: circuit.operation }, (net, a, b) => {
    const rare = net.and(...[...a.slice(0, 20), ...b.slice(0, 20)].map((bit, at) => (at % 3 ? bit : net.not(bit))));
    const wires = [net.zero, net.one, ...a, ...b];
    for (let node = wires.length; node < gates.length; node++) {
      const wire = net.gate(gates[node], ...[0, 1, 2].map((pin) => wires[fanins[3 * node + pin]]));
      wires.push(node === faulty ? net.xor(wire, rare) : wire);
    }
    return circuit.outputs.map((port) => ({ ...port, wires: port.wires.map((wire) => wires[wire]) }));
  });
}

describe("a bound", () => {
  test("holds up to the very figure, and not a hair below", async () => {
    // The 2×2 block is off by 2 on one input in 16, which gives 7 for 9.
    const block = design("mul/udm:width=2");
    const holding = [
      "wce<=2",
      "wce=2",
      "er<=6.25%",
      "med<=0.125",
      "|bias|<=0.125",
      "bias<0",
      "rmse<=0.5",
      "wcre<0.2223",
    ];
    expect(await verdictOf(block, holding)).toBe("proved");
    for (const where of [
      "wce<2",
      "wce>2",
      "er<6.25%",
      "med<=0.12499999999999999999",
      "bias>=0",
      "rmse<0.5",
      "mred<=2%",
    ])
      expect(await verdictOf(block, where), where).toBe("violated");
  });

  test("past 2^53 is compared in all its digits", async () => {
    const circuit = design("mul/udm:width=32");
    // Each block loses 2 where its operands are all ones.
    const wce = 2n * ((2n ** 32n - 1n) / 3n) ** 2n;
    expect(await verdictOf(circuit, `wce<=${wce}`)).toBe("proved");
    const { verdict, counterexample } = await check(circuit, { where: `wce<=${wce - 1n}` });
    expect([verdict, errorAt(circuit, counterexample.operands)]).toEqual(["violated", -wce]);
  });

  test("on the worst relative error is broken by the input that is given", async () => {
    const circuit = design("mul/mitchell:width=6");
    const { counterexample } = await check(circuit, { where: "wcre<11%" });
    const [a, b] = counterexample.operands;
    expect(abs(errorAt(circuit, [a, b])) * 100n).toBeGreaterThanOrEqual(11n * a * b);
  });

  test("is not proved by an estimate, however plain", async () => {
    const { verdict, bounds } = await check(design("mul/drum:width=32,k=6"), {
      where: "mred<=50%",
      samples: 4096,
      threads: 1,
    });
    expect(verdict).toBe("undecided");
    expect(bounds[0].interval[1]).toBeLessThan(0.02);
    expect(await verdictOf(design("mul/dadda:width=8"), "wce<=0", { method: "sample" })).toBe("undecided");
  });

  test("holds on the inputs that can occur", async () => {
    const circuit = design("mul/bam:width=32,vbl=16,hbl=0");
    const distribution = { a: { bits: Array.from({ length: 32 }, (_, bit) => (bit < 16 ? 0 : 0.5)) } };
    expect(await verdictOf(circuit, "wce<=0", { distribution })).toBe("proved");
    expect(await verdictOf(circuit, "wce<=0", { distribution: { a: { min: 2 ** 16 } } })).toBe("violated");
  });

  test.each(["", "wce", "wce<=", "wce<=1%", "area<3", "wce<=1e99999", "wce<=1..2", 5])("%j is refused", (where) =>
    expect(check(design("mul/udm:width=2"), { where })).rejects.toMatchObject({ name: "InexactError" }),
  );
});

describe("exact multipliers", () => {
  test.each([
    "mul/dadda:width=40,adder=kogge-stone",
    "mul/ramkumar:width=24",
    "mul/booth8:width=24,adder=brent-kung",
    "mul/truncated:width=24,rows=booth4,drop=0,adder=dabk",
  ])("%s is proved exact from plain gates", async (spec) => {
    expect(await verdictOf(flattened(design(spec), 2), "wce<=0")).toBe("proved");
  });

  test("are proved equal, though one has Booth rows", async () => {
    const against = design("mul/wallace:width=24,signed=1");
    expect(await verdictOf(design("mul/booth8:width=24"), [], { against })).toBe("proved");
  });

  test("that keep the low half are proved exact modulo their width", async () => {
    const whole = design("mul/dadda:width=24");
    const low = buildCircuit({ inputs: operandShapes(whole), operation: whole.operation }, (net, ...operands) =>
      instantiate(net, whole, operands)[0].wires.slice(0, 24),
    );
    expect(await verdictOf(low, "wce<=0", { overflow: "wrap" })).toBe("proved");
    expect(await verdictOf(low, "wce<=0", { overflow: "count" })).toBe("violated");
  });

  test.each([0.1, 0.6, 0.9, 0.99])("with a fault on one input in 2^40, %f of the way in, are caught", async (share) => {
    const circuit = withRareFault(design("mul/dadda:width=22,adder=brent-kung"), share);
    const { verdict, counterexample } = await check(circuit, { where: "er<=0", threads: 1 });
    expect(verdict).toBe("violated");
    expect(errorAt(circuit, counterexample.operands)).not.toBe(0n);
  });
});

test.each([
  ["wce<=8", (error) => error > 8n],
  ["wce<8", (error) => error >= 8n],
  ["wcre<=10%", (error, exact) => exact > 0n && error * 10n > exact],
  ["er=0", (error) => error > 0n],
])("the miter of %s is 1 on just the inputs that break it", async (where, breaks) => {
  const circuit = design("mul/truncated:width=5,rows=booth4,drop=4,constant=1");
  const miter = await miterFor(circuit, { where });
  const inputs = allInputs(circuit.inputs);
  const expected = inputs.map(([a, b]) => BigInt(breaks(abs(errorAt(circuit, [a, b])), abs(a * b))));
  expect(new Set(expected).size).toBe(2);
  expect(inputs.map((operands) => evaluate(miter, operands))).toEqual(expected);
});

test("the command's exit status is its verdict, and it writes the miter", () => {
  const file = join(scratchFolder(), "question.aig");
  const statusOf = (...args) => inexact("check", "mul/udm:width=4", ...args).status;
  expect(statusOf("--where", "wce<=50", "--where", "er<20%", "--miter", file)).toBe(0);
  expect(existsSync(file)).toBe(true);
  const { status, stdout } = inexact("check", "mul/udm:width=4", "--against", "mul/array:width=4", "--json");
  expect([status, JSON.parse(stdout).counterexample]).toEqual([
    1,
    { operands: ["15", "15"], exact: "225", actual: "175" },
  ]);
  expect(statusOf("--where", "wce<=50", "--method", "sample")).toBe(3);
  expect(statusOf()).toBe(2);
});

test("explore says which circuits meet a bound only by an estimate", async () => {
  const options = { where: "mred<=5%", metrics: ["mred"], pareto: ["mred"], samples: 4096, threads: 1 };
  const { circuits } = await explore(["mul/drum:width=8,k=6"], { ...options, method: "sample" });
  expect(circuits[0]).toMatchObject({ verdict: "met", metByEstimate: ["mred"] });
  expect((await explore(["mul/drum:width=8,k=6"], options)).circuits[0].metByEstimate).toBeUndefined();
});
