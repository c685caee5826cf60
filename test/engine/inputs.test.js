import { describe, expect, test } from "vitest";
import { inputAt, planeLoader } from "../../src/engine/inputs/block.ts";
import { operandsOf } from "../../src/engine/comparison/comparison.ts";
import { canOccur, uniformDistribution } from "../../src/engine/inputs/distribution.ts";
import { MAX_WEIGHT, RandomInputs } from "../../src/engine/inputs/random.ts";
import { supportBlocks, SupportInputs } from "../../src/engine/inputs/support.ts";
import { Machine } from "../../src/runtime/machine.ts";
import { PLANE_BYTES, planeBit } from "../../src/engine/programs/program.ts";
import { scriptMachine } from "../../src/engine/inputs/script-kernels.ts";
import { kernelModule } from "../../src/runtime/wasm.ts";
import { range, sum } from "../../src/support/arrays.ts";

const span = (min, max, share = 1) => ({ min: BigInt(min), max: BigInt(max), share });
const spans = (...list) => ({ spans: list });
const rowsOf = (block, operands) => range(block.count).map((lane) => operandsOf(operands, inputAt(block, lane)));

const operands = [
  { width: 4, signed: true },
  { width: 3, signed: false },
];
const ONES = [0.1, 1, 0.7, 0.4];

/** Each with the probability of a pair, written out. */
const CASES = {
  uniform: [uniformDistribution(operands), () => 1 / 128],
  "biased bits and spans": [
    { operands, parts: [{ share: 1, marginals: [{ ones: ONES }, spans(span(0, 0, 0.4), span(3, 5, 0.6))] }] },
    (a, b) =>
      ONES.reduce((chance, one, bit) => chance * ((a >> bit) & 1 ? one : 1 - one), 1) *
      (b === 0 ? 0.4 : b >= 3 && b <= 5 ? 0.2 : 0),
  ],
  mixture: [
    {
      operands,
      parts: [
        { share: 0.25, marginals: [spans(span(-7, 2)), spans(span(1, 2))] },
        { share: 0.75, marginals: [spans(span(2, 6)), spans(span(2, 2))] },
      ],
    },
    (a, b) => (a >= -7 && a <= 2 && b >= 1 && b <= 2 ? 0.25 / 20 : 0) + (a >= 2 && a <= 6 && b === 2 ? 0.75 / 5 : 0),
  ],
};

/** For each pair that the blocks hold, the weights that it came with. */
function weightsByPair(blocks, blockAt) {
  const seen = new Map(range(-8, 8).flatMap((a) => range(8).map((b) => [`${a},${b}`, []])));
  for (const index of range(blocks)) {
    const block = blockAt(index);
    rowsOf(block, operands).forEach((row, lane) => seen.get(row.join()).push(block.weights?.[lane] ?? 1));
  }
  return [...seen].map(([key, weights]) => [key.split(",").map(Number), weights]);
}

describe.each(Object.entries(CASES))("%s", (_, [distribution, chanceOf]) => {
  test("the support lists each input with its probability", () => {
    const source = new SupportInputs(distribution);
    for (const [pair, weights] of weightsByPair(supportBlocks(distribution), (index) => source.block(index))) {
      expect(sum(weights)).toBeCloseTo(chanceOf(...pair), 14);
      expect(weights.length > 0).toBe(chanceOf(...pair) > 0);
      expect(canOccur(distribution, pair.map(BigInt))).toBe(chanceOf(...pair) > 0);
    }
  });

  test.each([false, true])("random draws come as often as they should (stratified: %s)", (stratified) => {
    const source = new RandomInputs(new Machine(kernelModule()), distribution, { seed: 7, stratified });
    const draws = 40 * 2048;
    for (const [pair, weights] of weightsByPair(40, (index) => source.block(index))) {
      const expected = draws * chanceOf(...pair);
      expect(Math.abs(sum(weights) - expected)).toBeLessThanOrEqual(4.5 * Math.sqrt(expected * (weights[0] ?? 1)));
      expect(Math.max(...weights)).toBeLessThanOrEqual(MAX_WEIGHT);
    }
  });

  test("the kernels and JavaScript draw the same inputs", () => {
    const [simd, js] = [new Machine(kernelModule()), scriptMachine()].map((machine) =>
      new RandomInputs(machine, distribution, { seed: 3, stratified: true }).block(5),
    );
    expect(rowsOf(js, operands)).toEqual(rowsOf(simd, operands));
    expect([...js.weights]).toEqual([...simd.weights]);
  });
});

test("a block of wide operands loads into the planes bit for bit", () => {
  const machine = new Machine(kernelModule());
  const planes = machine.allocate(80 * PLANE_BYTES);
  const load = planeLoader(machine, planes);
  const wide = [
    { width: 69, signed: true },
    { width: 11, signed: false },
  ];
  const block = new RandomInputs(machine, uniformDistribution(wide), { seed: 1 }).block(0);
  load(block);
  const loaded = (lane) =>
    range(80).reduce(
      (input, bit) => input | (BigInt(planeBit(machine, planes + bit * PLANE_BYTES, lane)) << BigInt(bit)),
      0n,
    );
  const inputs = range(2048).map((lane) => inputAt(block, lane));
  expect(range(2048).map(loaded)).toEqual(inputs);
  expect(new Set(inputs).size).toBe(2048);
});
