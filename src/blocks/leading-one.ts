import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { chunks, range } from "../support/arrays.js";
import { bitLength } from "../support/integers.js";
import { muxBus } from "./bus.js";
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

/** The word shifted until its leading one is in its top `step` bits, and the count of steps that took. */
export function normalize(net: Builder, word: Bus, step: 1 | 2 = 1): { bits: Bus; steps: Bus } {
  const groups = chunks(word, step).map((group) => net.or(...group));
  const steps = encodeOneHot(net, [...leadingOne(net, groups)].reverse());
  return { bits: shiftLeft(net, word, step === 1 ? steps : [net.zero, ...steps], word.length), steps };
}
