import { Builder } from "../../circuit/builder.js";
import type { Bus, Netlist, Wire } from "../../circuit/netlist.js";
import { zip } from "../../support/arrays.js";
import { sumOf } from "../../support/integers.js";
import { inputBits, type NetlistComparison } from "../comparison.js";
import { buildMiter, type Miter } from "../miter.js";
import { bitsOf } from "../words.js";

/** A miter on free inputs, with the wires that say where its two sides differ. */
export interface ErrorNetlist extends Miter {
  readonly netlist: Netlist;
  readonly inputs: Bus;
  /** The input is counted, and has an error. */
  readonly wrong: Wire;
  /** For each result bit: the two sides differ in it. */
  readonly flips: Bus;
}

export function errorNetlistOf(comparison: NetlistComparison): ErrorNetlist {
  const net = new Builder();
  const inputs = net.input(inputBits(comparison));
  const miter = buildMiter(net, comparison, inputs);
  const { designShift, resultBits } = comparison;
  const [actual, exact] = [miter.actual, miter.exact].map((word) => bitsOf(word, designShift + resultBits));
  const flips = zip(actual, exact)
    .slice(designShift)
    .map((pair) => net.xor(...pair));
  const isOff = miter.error.wires.reduce((below, bit) => net.or(below, bit), net.zero);
  const wrong = net.and(miter.counted, isOff);
  return { ...miter, inputs, wrong, flips, netlist: net.netlist };
}

/** The number of the input in which just `ones` are 1. */
export function inputNumber({ inputs }: ErrorNetlist, ones: readonly Wire[]): bigint {
  return sumOf(ones.map((wire) => 1n << BigInt(wire - inputs[0])));
}
