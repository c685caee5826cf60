import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { chunks, range, zip } from "../support/arrays.js";
import { resize } from "./bus.js";
import {
  bitSpans,
  brentKungCarries,
  koggeStoneCarries,
  lookaheadCarries,
  sumBits,
  type CarryNetwork,
} from "./carries.js";
import type { Adder } from "./ripple.js";

/** The bits in a block of the data-aware adder. */
export const DATA_AWARE_BLOCK = 4;

function addWith(carries: CarryNetwork, net: Builder, a: Bus, b: Bus, carryIn: Wire = net.zero): Bus {
  const spans = bitSpans(net, a, b);
  return sumBits(net, spans, carries(net, spans, carryIn));
}

/** Carry look-ahead in groups of four, over as many levels as the width needs. */
export const lookaheadAdder: Adder = (...operands) => addWith(lookaheadCarries, ...operands);

/** The parallel prefix adder with the fewest cells: about 2n, in 2·log2(n) − 1 levels. */
export const brentKungAdder: Adder = (...operands) => addWith(brentKungCarries, ...operands);

/** The parallel prefix adder with the fewest levels: log2(n), of nearly n cells each. */
export const koggeStoneAdder: Adder = (...operands) => addWith(koggeStoneCarries, ...operands);

/** Adders of `size` bits, with the carry rippling from each to the next. */
export function chainedAdder(block: Adder, size: number): Adder {
  return (net, a, b, carryIn = net.zero) => {
    const width = Math.max(a.length, b.length);
    let carry = carryIn;
    const sums = zip(chunks(resize(a, width), size), chunks(resize(b, width), size)).flatMap(([x, y]) => {
      const sum = block(net, x, y, carry);
      carry = sum[x.length];
      return sum.slice(0, -1);
    });
    return [...sums, carry];
  };
}

/** The enable of each block of the data-aware adder: on where an operand bit, or a carry from one, can reach it. */
export function blockEnables(net: Builder, a: Bus, b: Bus): Bus {
  const width = Math.max(a.length, b.length);
  const occupied = zip(resize(a, width), resize(b, width)).map((pair) => net.or(...pair));
  const enables = range(Math.ceil(width / DATA_AWARE_BLOCK)).map(() => net.one);
  let above = net.zero;
  for (let block = enables.length - 1; block > 0; block--) {
    const first = block * DATA_AWARE_BLOCK - 1;
    above = enables[block] = net.or(net.or(...occupied.slice(first, first + DATA_AWARE_BLOCK + 1)), above);
  }
  return enables;
}

/** Four-bit Brent-Kung blocks in a chain, with the blocks above the operands' length switched off (Ravi et al.). */
export const dataAwareAdder: Adder = (net, a, b, carryIn) => {
  const enables = blockEnables(net, a, b);
  const gated = (word: Bus): Bus => word.map((wire, bit) => net.and(wire, enables[Math.floor(bit / DATA_AWARE_BLOCK)]));
  return chainedAdder(brentKungAdder, DATA_AWARE_BLOCK)(net, gated(a), gated(b), carryIn);
};
