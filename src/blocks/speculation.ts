import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { bitLength } from "../support/integers.js";
import { lookaheadAdder } from "./adders.js";
import { muxBus } from "./bus.js";
import { bitSpans, joinSpans, type Span } from "./carries.js";
import type { Adder } from "./ripple.js";

/** One piece of an adder whose carry chain is cut. Its `generate` and `propagate` are those of the whole piece. */
export interface Block extends Span {
  /** The position of its lowest bit. */
  readonly start: number;
  readonly a: Bus;
  readonly b: Bus;
  readonly spans: readonly Span[];
}

/** Cuts two words of one length into blocks of `size` bits, lowest first. A short block is the lowest. */
export function cutBlocks(net: Builder, left: Bus, right: Bus, size: number): Block[] {
  const count = Math.ceil(left.length / size);
  return range(count).map((index) => {
    const end = left.length - (count - 1 - index) * size;
    const start = Math.max(0, end - size);
    const [a, b] = [left.slice(start, end), right.slice(start, end)];
    const spans = bitSpans(net, a, b);
    return { start, a, b, spans, ...joinSpans(net, spans) };
  });
}

/** The sums of neighbouring blocks as one word. Only the top block keeps its carry. */
export function joinSums(sums: readonly Bus[]): Bus {
  return sums.flatMap((sum, index) => (index < sums.length - 1 ? sum.slice(0, -1) : sum));
}

/** Guesses the carry into a block from the blocks below it, nearest first. There is at least one. */
export type CarryGuess = (block: Block, below: readonly Block[]) => Wire;

/** Adds each block on its own, with a guess for its carry-in. */
export function addBlocks(
  net: Builder,
  blocks: readonly Block[],
  guess: CarryGuess,
  adder: Adder = lookaheadAdder,
): Bus {
  const sums = blocks.map((block, index) => {
    const carry = index > 0 ? guess(block, blocks.slice(0, index).reverse()) : net.zero;
    return adder(net, block.a, block.b, carry);
  });
  return joinSums(sums);
}

/** Two look-ahead adders, for a carry-in of 0 and of 1, and a choice between their sums. */
export const carrySelectAdder: Adder = (net, a, b, carryIn = net.zero) =>
  muxBus(net, carryIn, lookaheadAdder(net, a, b, net.one), lookaheadAdder(net, a, b, net.zero));

/** Splits off a power of two from the top, so that overlapping windows share their terms. */
function windowSpan(net: Builder, spans: readonly Span[]): Span {
  if (spans.length <= 2) return joinSpans(net, spans);
  const top = 2 ** (bitLength(BigInt(spans.length - 1)) - 1);
  return joinSpans(net, [windowSpan(net, spans.slice(0, -top)), windowSpan(net, spans.slice(-top))]);
}

/** The carry into position `end` as seen from the `reach` positions below it. */
export function windowCarry(net: Builder, spans: readonly Span[], end: number, reach: number): Wire {
  return windowSpan(net, spans.slice(Math.max(0, end - reach), end)).generate;
}
