import fc from "fast-check";
import { expect, test } from "vitest";
import { Builder } from "../../src/circuit/builder.js";
import { buildCircuit, instantiate } from "../../src/circuit/circuit.js";
import { evaluate, evaluateOutputs } from "../../src/circuit/evaluate.js";
import { rippleAdder } from "../../src/blocks/ripple.js";

const GATES = [
  [(net, x) => net.not(x), (x) => 1 - x],
  [(net, x, y) => net.and(x, y), (x, y) => x * y],
  [(net, x, y, z) => net.or(x, y, z), (x, y, z) => Math.max(x, y, z)],
  [(net, x, y) => net.xnor(x, y), (x, y) => +(x === y)],
  [(net, x, y, z) => net.mux(x, y, z), (x, y, z) => (x ? y : z)],
  [(net, x, y) => net.halfAdder(x, y).sum, (x, y) => (x + y) % 2],
  [(net, x, y) => net.halfAdder(x, y).carry, (x, y) => (x + y) >> 1],
  [(net, x, y, z) => net.fullAdder(x, y, z).sum, (x, y, z) => (x + y + z) % 2],
  [(net, x, y, z) => net.fullAdder(x, y, z).carry, (x, y, z) => (x + y + z) >> 1],
];

test("folding and sharing never change what a gate computes", () => {
  const step = fc.tuple(fc.nat(GATES.length - 1), fc.nat(50), fc.nat(50), fc.nat(50));
  const play = (steps, start, apply) =>
    steps.reduce(
      (made, [gate, ...pins]) => [
        ...made,
        apply(
          GATES[gate],
          pins.map((pin) => made[pin % made.length]),
        ),
      ],
      start,
    );
  const property = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
    const circuit = buildCircuit({ inputs: [{ name: "x", width: 3 }] }, (net, x) =>
      play(steps, [net.zero, net.one, ...x], ([make], pins) => make(net, ...pins)),
    );
    for (let x = 0; x < 8; x++) {
      const bits = play(steps, [0, 1, x & 1, (x >> 1) & 1, x >> 2], ([, model], pins) => model(...pins));
      expect(evaluate(circuit, [x])).toBe(BigInt(`0b${bits.reverse().join("")}`));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("equal gates are shared, also after the table has grown", () => {
  const net = new Builder();
  const bits = net.input(60);
  const pairs = bits.flatMap((x) => bits.map((y) => [x, y]));
  expect(pairs.map(([x, y]) => net.and(x, y))).toEqual(pairs.map(([x, y]) => net.and(y, x)));
  expect(net.netlist.gates.length).toBe(2 + 60 + (60 * 59) / 2);
});

test("gates that no output needs are dropped", () => {
  const circuit = buildCircuit({ inputs: [{ name: "x", width: 2 }] }, (net, [x, y]) => [net.halfAdder(x, y).carry]);
  expect(circuit.netlist.gates.length).toBe(2 + 2 + 1);
});

test("reading past the end of a bus is an error, not a zero", () => {
  const inputs = [{ name: "x", width: 1 }];
  expect(() => buildCircuit({ inputs }, (net, x) => [net.and(x[0], x[1])])).toThrow(
    "must be a wire of this builder; got undefined",
  );
  expect(() => buildCircuit({ inputs }, (net, x) => [x[0], x[1]])).toThrow("bit 1 of the output result must be a wire");
});

test("a circuit can be placed inside another, and ports read signed", () => {
  const inputs = [
    { name: "a", width: 40 },
    { name: "b", width: 3 },
  ];
  const adder = buildCircuit({ inputs }, rippleAdder);
  const outer = buildCircuit({ inputs }, (net, a, b) => [
    ...instantiate(net, adder, [a, b]),
    { name: "b", signed: true, wires: b },
  ]);
  expect(evaluateOutputs(outer, [2n ** 40n - 1n, 5])).toEqual([2n ** 40n + 4n, -3n]);
  expect(() => evaluate(outer, [0, 8])).toThrow("operand b must be an integer from 0 to 7; got 8");
});
