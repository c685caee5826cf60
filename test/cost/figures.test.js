import { describe, expect, test } from "vitest";
import { cost } from "../../src/analysis/cost/index.ts";
import { design } from "../../src/catalog/index.ts";
import { bits } from "./support.js";

const TRACK = 0.4693;
const TAU = 0.005;
/** ½ · 1.5 fF · (1.1 V)² */
const UNIT_ENERGY = 0.9075;

const nand = bits(2, (net, [a, b]) => [net.nand(a, b)]);

describe("worked out on paper", () => {
  test("wires and constants cost nothing", async () => {
    const report = await cost(bits(3, (net, [a, , c]) => [c, net.one, a, a, net.zero]));
    for (const figure of Object.keys(report.units)) expect(report[figure], figure).toBe(0);
    expect(report.criticalPath).toBeUndefined();
  });

  test("one NAND", async () => {
    const report = await cost(nand, { frequency: 500 });
    // Each pin, 1.25 and 0.25 of wire, toggles half the time. The output, 1 and 1.5 inside, toggles 2 · ¼ · ¾.
    const energy = (2 * 1.5 * 0.5 + 2.5 * 0.375) * UNIT_ENERGY;
    const [area, delay, power] = [4 * TRACK, (2.5 + 1) * TAU, energy / 2];
    const products = { powerDelay: power * delay, areaDelay: area * delay, areaPower: area * power };
    for (const [figure, value] of Object.entries({ area, delay, energy, power, leakage: 0.004, ...products }))
      expect(report[figure], figure).toBeCloseTo(value, 12);
    expect(report.counts).toEqual({ gates: 1, halfAdders: 0, fullAdders: 0, flipFlops: 0, transistors: 4 });
  });

  test("a ripple adder of three bits", async () => {
    const { area, delay, criticalPath, counts, activity } = await cost(design("add/rca:width=3"));
    expect(area).toBeCloseTo((10 + 19 + 19) * TRACK, 12);
    expect(counts).toEqual({ gates: 0, halfAdders: 1, fullAdders: 2, flipFlops: 0, transistors: 14 + 28 + 28 });
    expect(criticalPath).toMatchObject({
      from: expect.stringMatching(/^[ab]\[0\]$/),
      to: "result[2]",
      steps: [
        { cell: "half-adder", output: "carry", load: 9 },
        { cell: "full-adder", output: "carry", load: 9 },
        { cell: "full-adder", output: "sum", load: 1.5 },
      ],
    });
    expect(delay).toBeCloseTo((6 + 6 + (7.75 + 6) + (12.25 + 1)) * TAU, 12);
    const carries = [1 / 4, 3 / 8, 7 / 16].reduce((total, ones) => total + 2 * ones * (1 - ones), 0);
    expect(activity).toMatchObject({ method: "exhaustive", inputs: 64, toggles: 3 * 0.5 + carries });
  });

  test("a gate is slower for each pin that it drives, until buffers take over", async () => {
    const fanOut = (readers) =>
      cost(bits(2 + readers, (net, [a, b, ...rest]) => rest.map((x) => net.xor(net.nand(a, b), x))));
    const xor = 5.5 + 1;
    expect((await fanOut(2)).delay).toBeCloseTo((2.5 + 2 * 3.75 + xor) * TAU, 12);
    expect((await fanOut(4)).delay).toBeCloseTo((2.5 + 4 * 3.75 + xor) * TAU, 12);
    const wide = await fanOut(16);
    expect(wide.cells.buf).toBe(2);
    expect(wide.delay).toBeCloseTo((2.5 + 2 * 1.75 + (6 + (8 * 3.75) / 3) + xor) * TAU, 12);
  });
});

describe("activity", () => {
  test("follows the distribution", async () => {
    const { activity } = await cost(nand, { distribution: [{ bits: 0.9 }] });
    expect(activity.method).toBe("sampled");
    expect(Math.abs(activity.toggles - 2 * 0.81 * 0.19)).toBeLessThan(0.01);
    expect((await cost(design("mul/dadda:width=8"), { distribution: [5, 7] })).power).toBe(0);
  });

  test.each(["simd", "js"])("on a trace follows the order of its rows, across blocks (%s)", async (backend) => {
    const trace = (value) => Array.from({ length: 5001 }, (_, row) => [value(row)]);
    const toggles = async (inputs) => (await cost(nand, { inputs, backend })).activity.toggles;
    expect(await toggles(trace((row) => (row % 2) * 3))).toBe(1);
    expect(await toggles(trace((row) => (row < 2048 ? 0 : 3)))).toBe(1 / 5000);
  });

  test.each([
    ["mul/mitchell:width=7", {}],
    ["add/loa:width=40,k=9", { samples: 5000, distribution: { a: { mean: 1000, sd: 300 } } }],
  ])("is the same on both back ends for %s", async (spec, options) => {
    const [simd, js] = await Promise.all(["simd", "js"].map((backend) => cost(design(spec), { ...options, backend })));
    expect([simd.activity.backend, js.activity.backend]).toEqual(["simd", "js"]);
    expect(js.energy).toBe(simd.energy);
  });
});

describe("glitches", () => {
  const toggles = async (circuit, rows, glitches) =>
    (await cost(circuit, { inputs: rows.map((row) => [row]), glitches })).activity.toggles;

  test("a late carry makes a sum bit change twice", async () => {
    const adder = bits(6, (net, [a, b, c, d, e, f]) => {
      const low = net.fullAdder(a, b, net.zero);
      const middle = net.fullAdder(c, d, low.carry);
      const high = net.fullAdder(e, f, middle.carry);
      return [low.sum, middle.sum, high.sum, high.carry];
    });
    // From 0 + 0 to 7 + 1, three carries rise. The top sum is 1 for the two carry delays that exceed its own delay;
    // the middle sum's pulse, of one carry delay, is too short to get through.
    expect(await toggles(adder, [0, 0b010111], false)).toBe(3);
    expect(await toggles(adder, [0, 0b010111], true)).toBe(5);
  });

  test("one gate has none", async () => {
    const rows = [0, 3, 1, 2, 3, 3, 0];
    expect(await toggles(nand, rows, true)).toBe(4 / 6);
  });
});

test.each([
  [{ frequency: 0 }, /frequency must be a positive number/],
  [{ frequncy: 5 }, /no option "frequncy"/],
  [{ backend: "gpu" }, /backend must be one of/],
  [{ backend: "simd", glitches: true }, /glitches are simulated in JavaScript/],
  [{ samples: 1 }, /samples must be an integer from 2/],
  [{ inputs: [[1]] }, /trace of one row/],
])("refuses %o", (options, message) => expect(cost(nand, options)).rejects.toThrow(message));
