import { describe, expect, test } from "vitest";
import { blockEnables, dataAwareAdder } from "../../src/blocks/adders.js";
import * as kit from "../../src/blocks/index.js";
import { evaluate } from "../../src/circuit/evaluate.js";
import { range } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";

const circuitOf = (widths, generate) =>
  blocks.buildCircuit({ inputs: widths.map((width, index) => ({ name: `x${index}`, width })) }, generate);

const blocks = { ...kit, dataAwareAdder };
const ADDERS = ["rippleAdder", "lookaheadAdder", "brentKungAdder", "koggeStoneAdder", "dataAwareAdder"];

describe.each(ADDERS)("%s", (name) => {
  const adderOf = (left, right) => circuitOf([left, right, 1], (net, a, b, [carry]) => blocks[name](net, a, b, carry));

  test("adds all words of five and three bits, and a carry", () => {
    const adder = adderOf(5, 3);
    const inputs = range(512).map((bits) => [bits >> 4, (bits >> 1) & 7, bits & 1]);
    expect(inputs.map((input) => Number(evaluate(adder, input)))).toEqual(inputs.map(([a, b, c]) => a + b + c));
  });

  test.each([1, 2, 7, 16, 17, 65, 128])("carries from any bit to the top at width %i", (width) => {
    const [adder, random] = [adderOf(width, width), new Random(width)];
    for (const bit of range(width)) {
      const a = random.bits(width - (bit % 2) * random.below(width));
      const chain = BigInt.asUintN(width, ~a ^ (1n << BigInt(bit)));
      for (const b of [chain, random.bits(bit + 1)]) {
        const carry = random.bits(1);
        expect(evaluate(adder, [a, b, carry])).toBe(a + b + carry);
      }
    }
  });
});

test.each([
  [52, 14],
  [10, 3],
  [0, 1],
  [64, 16],
])("operands of %i bits enable %i blocks of the data-aware adder (Ravi et al.)", (length, count) => {
  const enables = circuitOf([64, 64], blockEnables);
  expect(evaluate(enables, [(1n << BigInt(length)) >> 1n, 0n])).toBe(2n ** BigInt(count) - 1n);
});
