import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { bitLength } from "../support/integers.js";
import { muxBus, shiftUp } from "./bus.js";
import { shiftLeft, shiftRight } from "./shifters.js";

/** The word with ones from its leading one down. */
export function fillBelowLeadingOne(net: Builder, word: Bus): Bus {
  if (word.length <= 1) return word;
  const half = word.length >> 1;
  const [low, high] = [word.slice(0, half), word.slice(half)].map((part) => fillBelowLeadingOne(net, part));
  return [...low.map((wire) => net.or(wire, high[0])), ...high];
}

/** A leading-one detector: the word with all but its top 1 cleared. */
export function leadingOne(net: Builder, word: Bus): Bus {
  const filled = fillBelowLeadingOne(net, word);
  return word.map((wire, bit) => net.and(wire, net.not(filled[bit + 1] ?? net.zero)));
}

/** The position of the only 1 in a word, or 0 if there is none. */
export function encodeOneHot(net: Builder, oneHot: Bus): Bus {
  const digits = range(bitLength(BigInt(oneHot.length - 1)));
  return digits.map((digit) => net.or(...oneHot.filter((_, position) => (position >> digit) & 1)));
}

/** A priority encoder: the position of the leading one, or 0 for zero. A word of one bit needs no position bits. */
export function priorityEncoder(net: Builder, word: Bus): Bus {
  if (word.length <= 1) return [];
  const half = 2 ** (bitLength(BigInt(word.length - 1)) - 1);
  const [low, high] = [word.slice(0, half), word.slice(half)];
  const inHigh = net.or(...high);
  return [...muxBus(net, inHigh, priorityEncoder(net, high), priorityEncoder(net, low)), inHigh];
}

/** A word in floating point: about `bits` · 2^`exponent`. */
export interface Segment {
  readonly bits: Bus;
  readonly exponent: Bus;
}

/** The `keep` bits from the leading one down, and the count of bits dropped. A word that fits stays as it is. */
export function leadingSegment(net: Builder, word: Bus, keep: number): Segment {
  const exponent = priorityEncoder(net, word.slice(keep - 1));
  return { bits: shiftRight(net, word, exponent).slice(0, keep), exponent };
}

/** The `keep` bits from `position` down, with zeros for those below bit 0. */
export function bitsFrom(net: Builder, word: Bus, position: Bus, keep: number): Bus {
  return shiftRight(net, shiftUp(word, keep - 1), position).slice(0, keep);
}

/** Mitchell's logarithm in fixed point: the bits under the leading one as the fraction, and its position above them. */
export function logarithm(net: Builder, word: Bus, fractionBits: number): Bus {
  const position = priorityEncoder(net, word);
  return [...bitsFrom(net, word, position, fractionBits + 1).slice(0, -1), ...position];
}

/** The inverse of `logarithm`, as a word of `width` bits that has `fractionBits` itself. */
export function antilogarithm(net: Builder, log: Bus, fractionBits: number, width: number): Bus {
  return shiftLeft(net, [...log.slice(0, fractionBits), net.one], log.slice(fractionBits), width);
}
