import { Builder } from "../../circuit/builder.js";
import type { Bus, Netlist, Wire } from "../../circuit/netlist.js";
import { zip } from "../../support/arrays.js";
import { sumOf } from "../../support/integers.js";
import { inputBits, type NetlistComparison } from "../comparison/comparison.js";
import type { Distribution } from "../inputs/distribution.js";
import { buildMiter, type Miter } from "../comparison/miter.js";
import { bitsOf } from "../comparison/words.js";
import { occursWire } from "./laws.js";

/** A comparison on inputs of a distribution that `suitsDiagrams`. */
export interface Question extends NetlistComparison {
  readonly distribution: Distribution;
}

/** A miter that counts only the inputs that can occur, with the wires that say where its two sides differ. */
export interface ErrorNetlist extends Miter {
  readonly netlist: Netlist;
  readonly inputs: Bus;
  /** The input is counted, and has an error. */
  readonly wrong: Wire;
  /** For each result bit: the two sides differ in it. */
  readonly flips: Bus;
}

export function errorNetlistOf(question: Question): ErrorNetlist {
  const net = new Builder();
  const inputs = net.input(inputBits(question));
  const miter = buildMiter(net, question, inputs);
  const occurs = occursWire(net, question.distribution, inputs);
  const [counted, invalid, overflows] = [miter.counted, miter.invalid, miter.overflows].map((wire) =>
    net.and(occurs, wire),
  );
  const { designShift, resultBits } = question;
  const [actual, exact] = [miter.actual, miter.exact].map((word) => bitsOf(word, designShift + resultBits));
  const flips = zip(actual, exact)
    .slice(designShift)
    .map((pair) => net.xor(...pair));
  const isOff = miter.error.wires.reduce((below, bit) => net.or(below, bit), net.zero);
  const wrong = net.and(counted, isOff);
  return { ...miter, counted, invalid, overflows, inputs, wrong, flips, netlist: net.netlist };
}

/** The number of the input in which just `ones` are 1. */
export function inputNumber({ inputs }: ErrorNetlist, ones: readonly Wire[]): bigint {
  return sumOf(ones.map((wire) => 1n << BigInt(wire - inputs[0])));
}
