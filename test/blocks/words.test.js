import { test } from "vitest";
import * as blocks from "../../src/blocks/index.js";
import { sortBits } from "../../src/blocks/sorting.js";
import { range } from "../../src/support/arrays.js";
import { expectBehaviour, lead, lowBits, pow2 } from "../support/behaviour.js";

const circuitOf = (widths, generate) =>
  blocks.buildCircuit({ inputs: widths.map((width, index) => ({ name: `x${index}`, width })) }, generate);

test("the shifters take amounts beyond the word's length", () => {
  const left = circuitOf([5, 4], (net, word, amount) => blocks.shiftLeft(net, word, amount, 7));
  expectBehaviour(left, (word, amount) => lowBits(word << amount, 7));
  expectBehaviour(circuitOf([5, 4], blocks.shiftRight), (word, amount) => word >> amount);
});

test.each([2, 3, 8, 9, 65])("the top 1 of %i bits is found and encoded", (width) => {
  expectBehaviour(circuitOf([width], blocks.leadingOne), (word) => word & pow2(lead(word)));
  expectBehaviour(circuitOf([width], blocks.priorityEncoder), (word) => BigInt(lead(word)));
});

test.each([2, 7])("a difference wraps around in %i bits", (width) => {
  const circuit = circuitOf([3, 5], (net, a, b) => blocks.subtractWords(net, a, b, width));
  expectBehaviour(circuit, (a, b) => lowBits(a - b, width));
});

test.each(range(1, 12))("the sorting network of %i bits puts the ones first", (width) => {
  expectBehaviour(circuitOf([width], sortBits), (word) => pow2(word.toString(2).replaceAll("0", "").length) - 1n);
});
