import { describe, expect, test } from "vitest";
import { buildCircuit } from "../../src/circuit/circuit.js";
import { evaluate, evaluateOutputs } from "../../src/circuit/evaluate.js";
import { range } from "../../src/support/arrays.js";
import { interpret } from "../../src/formats/ports/interpret.js";
import { expectFunction } from "./helpers.js";

/** A circuit as a file would declare it, from a function of its unsigned inputs that gives its outputs. */
function declared(inputs, outputs, model) {
  const shapes = Object.entries(inputs).map(([name, width]) => ({ name, width }));
  return buildCircuit({ name: "m", inputs: shapes }, (net, ...buses) => {
    const bits = buses.flat();
    const rows = range(2 ** bits.length).map((row) => {
      let low = 0;
      return model(
        Object.fromEntries(shapes.map(({ name, width }) => [name, (row >> ((low += width) - width)) % 2 ** width])),
      );
    });
    const choose = (wires, bit) => range(wires.length / 2).map((at) => net.mux(bit, wires[2 * at + 1], wires[2 * at]));
    const wireOf = (name, place) =>
      bits.reduce(
        choose,
        rows.map((row) => ((row[name] ?? row) >> place) & 1),
      )[0];
    return Object.entries(outputs).map(([name, width]) => ({
      name,
      signed: false,
      wires: range(width).map((place) => wireOf(name, place)),
    }));
  });
}

function read(circuit, options) {
  const notes = [];
  return {
    ...interpret(circuit, { needsOperation: true, ...options, onNote: (note) => notes.push(note) }),
    notes: notes.join("\n"),
  };
}

const signed = (value) => (value << 28) >> 28;
const names = (ports) => ports.map(({ name }) => name);
const AB = { a: 4, b: 4 };
const PRODUCT = declared(AB, { y: 8 }, ({ a, b }) => a * b);
const SIGNED_PRODUCT = declared(AB, { y: 8 }, ({ a, b }) => signed(a) * signed(b));

describe("without an operation, probing finds", () => {
  test.each([
    ["an unsigned multiplier", PRODUCT, (a, b) => a * b],
    ["a signed multiplier", SIGNED_PRODUCT, (a, b) => a * b + 0],
    [
      "an unsigned multiplier without its 4 low bits",
      declared(AB, { y: 4 }, ({ a, b }) => (a * b) >> 4),
      (a, b) => (a * b) & ~15,
    ],
    ["an unsigned adder", declared(AB, { y: 5 }, ({ a, b }) => (a + b) | 1), (a, b) => (a + b) | 1],
    ["an unsigned adder", declared(AB, { y: 4 }, ({ a, b }) => a + b), (a, b) => (a + b) % 16],
    ["an unsigned adder", declared(AB, { y: 4 }, ({ a, b }) => (a + b) | 1), (a, b) => ((a + b) | 1) % 16],
    [
      "an unsigned adder with the result {co, s}",
      declared(AB, { s: 4, co: 1 }, ({ a, b }) => ({ s: (a + b) | 1, co: (a + b) >> 4 })),
      (a, b) => (a + b) | 1,
    ],
    ["a signed adder", declared(AB, { y: 5 }, ({ a, b }) => signed(a) + signed(b)), (a, b) => a + b],
    ["an unsigned subtractor", declared({ p: 4, m: 4 }, { y: 5 }, ({ p, m }) => p - m), (p, m) => p - m],
    ["an unsigned divider", declared(AB, { y: 4 }, ({ a, b }) => a / b), (a, b) => (a / b) | 0],
    ["an unsigned square root", declared({ a: 8 }, { y: 4 }, ({ a }) => Math.sqrt(a)), (a) => Math.floor(Math.sqrt(a))],
  ])("%s", (kind, circuit, model) => {
    const found = read(circuit);
    expect(found.notes).toContain(`taken as ${kind}`);
    expectFunction(found, model);
  });

  test("nothing in a multiplier so rough that it looks like an adder, and asks only if it must", () => {
    const rough = declared(AB, { y: 8 }, ({ a, b }) => (a | b) + 4);
    expect(() => read(rough)).toThrow("m: its operation is unclear");
    expect(read(rough, { needsOperation: false })).not.toHaveProperty("operation");
  });
});

test("an operation without a sign is unsigned, with a warning if that looks wrong", () => {
  const circuit = read(SIGNED_PRODUCT, { op: "mul" });
  expect(evaluate(circuit, [15, 1])).toBe(255n);
  expect(circuit.notes).toContain("behaves like a signed multiplier (--op mul --signed)");
  expect(read(PRODUCT, { op: "add" }).notes).toContain("(--op mul)");
  expect(read(PRODUCT, { op: "mul" }).notes).toBe("");
});

describe("ports", () => {
  test("a carry-in comes last and a carry-out on top, whatever their order", () => {
    const circuit = declared({ c_in: 1, b: 4, a: 4 }, { overflow: 1, c_out: 1, sum: 4 }, ({ a, b, c_in }) => ({
      sum: a + b + c_in,
      c_out: (a + b + c_in) >> 4,
      overflow: 1,
    }));
    const found = read(circuit, { op: "add" });
    expect([names(found.inputs), names(found.outputs)]).toEqual([
      ["a", "b", "c_in"],
      ["result", "overflow"],
    ]);
    expectFunction(found, (a, b, carry) => a + b + carry);
    // A signed sum does not continue into the carry-out, and a carry-in is never negative.
    expectFunction(read(circuit, { op: "add", signed: true }), (a, b, carry) => signed(a + b + carry));
  });

  test.each([
    [{ divisor: 3, dividend: 5 }, { remainder: 3, quotient: 5 }, ["dividend", "divisor", "quotient", "remainder"]],
    [{ p: 3, q: 5 }, { u: 3, w: 5 }, ["q", "p", "w", "u"]],
  ])("a quotient is told from a remainder in %j", (inputs, outputs, [n, d, q, r]) => {
    const found = read(
      declared(inputs, outputs, (given) => ({ [q]: given[n] / given[d], [r]: given[n] % given[d] })),
      { op: "div" },
    );
    expect(evaluateOutputs(found, [23, 5])).toEqual([4n, 3n]);
  });

  test.each([
    ["p_hi", "p_lo"],
    ["u", "w"],
  ])("a result split over %s and %s is joined", (high, low) => {
    const circuit = declared(AB, { [high]: 4, [low]: 4 }, ({ a, b }) => ({ [low]: a * b, [high]: (a * b) >> 4 }));
    expectFunction(read(circuit, { op: "mul" }), (a, b) => a * b);
  });

  test("of two whole results, the user chooses", () => {
    const circuit = declared(AB, { exact: 8, rough: 8 }, ({ a, b }) => ({ exact: a * b, rough: (a * b) & ~1 }));
    expect(() => read(circuit, { op: "mul" })).toThrow("which is the result? Name it with --result");
    expect(evaluate(read(circuit, { op: "mul", result: ["rough"] }), [3, 3])).toBe(8n);
  });

  test("a result named r is no remainder of a product", () => {
    const circuit = declared(AB, { r: 8, exact: 8 }, ({ a, b }) => ({ exact: a * b, r: (a * b) & ~1 }));
    expect(() => read(circuit, { op: "mul" })).toThrow("which is the result?");
  });

  test.each([
    ["add", { s: 5, e: 1 }, (a, b) => a + b],
    ["mul", { s: 8, cout: 1 }, (a, b) => a * b],
    ["div", { s: 4, dz: 1 }, (a, b) => (a / b) | 0],
  ])("a bit beside a whole result of %s is no part of it", (op, outputs, model) => {
    const circuit = declared(AB, outputs, ({ a, b }) => ({ s: model(a, b), [Object.keys(outputs)[1]]: +(a + b < 2) }));
    expectFunction(read(circuit, { op }), model);
  });

  test("an overflow is the top bit of a sum only if it acts as its carry", () => {
    const adder = (flag) => declared(AB, { s: 4, overflow: 1 }, ({ a, b }) => ({ s: a + b, overflow: +flag(a, b) }));
    const [carries, overflows] = [(a, b) => a + b > 15, (a, b) => signed(a) + signed(b) !== signed(a + b)];
    expectFunction(read(adder(carries), { op: "add" }), (a, b) => a + b);
    expectFunction(read(adder(overflows), { op: "add" }), (a, b) => (a + b) % 16);
  });

  test.each([
    ["guessed from the top bits", (a, b) => (a & b) >> 3],
    ["stuck at 0", () => 0],
    ["stuck at 1", () => 1],
  ])("a carry-out that is %s is part of the sum", (_, carry) => {
    const circuit = declared(AB, { s: 4, cout: 1 }, ({ a, b }) => ({ s: a + b, cout: carry(a, b) }));
    expectFunction(read(circuit, { op: "add" }), (a, b) => ((a + b) % 16) + 16 * carry(a, b));
  });

  test("a bit with no telling name is a carry-in only if it acts as one", () => {
    const adder = (model) => declared({ ...AB, z: 1 }, { y: 5 }, model);
    expect(names(read(adder(({ a, b, z }) => a + b + z)).inputs)).toEqual(["a", "b", "z"]);
    const switched = adder(({ a, b, z }) => (z ? a + b : a + b - (a & b & 3)));
    for (const options of [{}, { op: "add" }]) expect(() => read(switched, options)).toThrow("--set z=0");
  });

  test("bits in another order are found, unless the user names the ports", () => {
    const flip = (value, width) => range(width).reduce((word, bit) => 2 * word + ((value >> bit) & 1), 0);
    const evenBits = (value) => range(4).reduce((word, bit) => word + (((value >> (2 * bit)) & 1) << bit), 0);
    const product = (a, b) => a * (b | 1);
    const backwards = declared(AB, { y: 8 }, ({ a, b }) => flip(product(flip(a, 4), flip(b, 4)), 8));
    const alternating = declared({ x: 8 }, { y: 8 }, ({ x }) => product(evenBits(x), evenBits(x >> 1)));
    for (const circuit of [backwards, alternating]) expectFunction(read(circuit, { op: "mul" }), product);
    expect(read(backwards).notes).toContain("the operands' bits in reverse and the result's bits in reverse");
    expect(evaluate(read(backwards, { op: "mul", operands: ["a", "b"], result: ["y"] }), [8, 8])).toBe(128n);
  });

  test("a mask must be held, and an unused clock is left out", () => {
    const circuit = declared({ clk: 1, mask: 3, a: 3, b: 3 }, { y: 4 }, ({ a, b, mask }) => (a + b) & ~mask);
    expect(() => read(circuit, { op: "add" })).toThrow("--set mask=0");
    expect(() => read(circuit, { op: "add", set: { mask: 8 } })).toThrow("mask (3 bits) cannot be held at 8");
    expect(() => read(circuit, { op: "add", set: { mas: 1 } })).toThrow('Did you mean "mask"?');
    expect(() => read(circuit, { op: "add", operands: ["a", "b"] })).toThrow(
      "the input mask is not among the operands",
    );
    expectFunction(read(circuit, { op: "add", set: { mask: 5 } }), (a, b) => (a + b) & ~5);
  });

  test("one run of bits is cut where it fits, or where the user says", () => {
    const circuit = declared({ in: 7 }, { out: 7 }, (given) => (given.in % 32) * (given.in >> 5));
    for (const options of [{ op: "mul" }, { widths: [5, 2] }, { operands: ["in[4:0]", "in[6:5]"] }])
      expect(evaluate(read(circuit, options), [31, 3])).toBe(93n);
    expect(() => read(circuit, { widths: [4, 4] })).toThrow("--widths must add up to the 7 input bits");
  });

  test("a port can be reversed, and a result can have fraction bits", () => {
    expect(evaluate(read(PRODUCT, { op: "mul", operands: ["a[0:3]", "b"] }), [1, 3])).toBe(24n);
    expect(read(PRODUCT, { op: "mul", resultShift: -2 }).operation).toEqual({ kind: "mul", fractionBits: 2 });
  });

  test("a compressor may take its bits as a word", () => {
    const count = (x) => (x & 1) + ((x >> 1) & 1) + (x >> 2);
    const circuit = declared({ x: 3 }, { sum: 1, carry: 1 }, ({ x }) => ({ sum: count(x), carry: count(x) >> 1 }));
    expectFunction(read(circuit), (x, y, z) => x + y + z);
  });

  test("a compressor counts its inputs", () => {
    const inputs = { x1: 1, x2: 1, x3: 1, x4: 1 };
    const circuit = declared(inputs, { cout: 1, carry: 1, sum: 1 }, ({ x1, x2, x3, x4 }) => {
      const count = x1 + x2 + x3 + x4;
      return { sum: count, carry: +(count > 1), cout: +(count > 3) };
    });
    expectFunction(read(circuit), (x1, x2, x3, x4) => x1 + x2 + x3 + x4);
  });
});
