import type { Builder } from "../circuit/builder.js";
import { ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import { lookaheadAdder } from "./adders.js";
import { muxBus, resize } from "./bus.js";
import { LOOKAHEAD_GROUP } from "./carries.js";
import { rippleAdder, type Adder } from "./ripple.js";

/** Waters and Swartzlander's final adder: the carry ripples through the low columns that lack a second bit. */
export const watersAdder: Adder = (net, a, b, carryIn) => {
  const lastPair = b.findLastIndex((wire) => wire !== ZERO);
  const split = b.findLastIndex((wire, bit) => wire === ZERO && bit < lastPair) + 1;
  const low = rippleAdder(net, a.slice(0, split), b.slice(0, split), carryIn);
  return [...low.slice(0, split), ...lookaheadAdder(net, a.slice(split), b.slice(split), low[split])];
};

/** The binary to excess-1 converter: the word plus one, with the carry on top. */
export function excessOne(net: Builder, word: Bus): Bus {
  let allOnes: Wire = net.one;
  const sums = word.map((wire) => {
    const sum = net.xor(wire, allOnes);
    allOnes = net.and(allOnes, wire);
    return sum;
  });
  return [...sums, allOnes];
}

/** Blocks of 4, 8, 16, … bits while as many again remain, then the rest. */
export function excessOneBlocks(width: number): number[] {
  const sizes: number[] = [];
  let rest = width;
  for (let size = 4; rest >= 2 * size; rest -= size, size *= 2) sizes.push(size);
  return rest > 0 ? [...sizes, rest] : sizes;
}

/**
 * The hybrid of Ramkumar et al.: a look-ahead adder at the bottom, then blocks in which the carry selects between a
 * sum and that sum plus one. The look-ahead adder covers the shorter word, or four bits of words of one length.
 */
export const excessOneAdder: Adder = (net, a, b, carryIn) => {
  const width = Math.max(a.length, b.length);
  const [left, right] = [resize(a, width), resize(b, width)];
  let end = Math.min(a.length, b.length, a.length === b.length ? LOOKAHEAD_GROUP : width);
  let word = lookaheadAdder(net, left.slice(0, end), right.slice(0, end), carryIn);
  for (const size of excessOneBlocks(width - end)) {
    const select = word[end];
    const sum = lookaheadAdder(net, left.slice(end, end + size), right.slice(end, end + size));
    const plusOne = excessOne(net, sum.slice(0, size));
    const carry = net.or(sum[size], net.and(select, plusOne[size]));
    word = [...word.slice(0, end), ...muxBus(net, select, plusOne, sum).slice(0, size), carry];
    end += size;
  }
  return word;
};
