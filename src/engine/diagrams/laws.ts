// The distributions that diagrams can follow: each operand is flat over a few ranges, or has a probability per bit.
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { range, zip } from "../../support/arrays.js";
import { operandWords } from "../comparison/miter.js";
import { hasEqualWeights, type Distribution } from "../inputs/distribution.js";
import { difference, signOf, widthOf, type Word } from "../comparison/words.js";
import { EVEN, type Chance } from "../../logic/bdd/bdd.js";

const MAX_SPANS = 64;

export function suitsDiagrams({ operands, parts }: Distribution): boolean {
  const [{ marginals }] = parts;
  const spanned = marginals.filter((marginal) => "spans" in marginal);
  return (
    parts.length === 1 &&
    spanned.every(({ spans }) => spans.length <= MAX_SPANS) &&
    hasEqualWeights({ operands, parts: [{ share: 1, marginals: spanned }] })
  );
}

/** 1 for the inputs that can occur. */
export function occursWire(net: Builder, { operands, parts }: Distribution, inputs: Bus): Wire {
  const constant = (value: bigint): Word => {
    const bounds = { min: value, max: value };
    return { wires: net.constant(value, widthOf(bounds)), bounds };
  };
  const isBelow = (x: Word, y: Word): Wire => signOf(difference(net, x, y));
  const fits = zip(operandWords(operands, inputs), parts[0].marginals).map(([word, marginal]) => {
    if ("spans" in marginal)
      return net.or(
        ...marginal.spans.map(({ min, max }) => net.nor(isBelow(word, constant(min)), isBelow(constant(max), word))),
      );
    const fixed = zip(word.wires, marginal.ones).filter(([, one]) => one === 0 || one === 1);
    return net.and(...fixed.map(([wire, one]) => (one === 1 ? wire : net.not(wire))));
  });
  return net.and(...fits);
}

/** The chance of each input bit, among the inputs that can occur. */
export function chancesOf({ operands, parts }: Distribution): Chance[] {
  return zip(operands, parts[0].marginals).flatMap(([{ width }, marginal]) =>
    "spans" in marginal ? range(width).map(() => EVEN) : marginal.ones.map(chanceOf),
  );
}

/** A double is a whole number over a power of two, so nothing is rounded. */
function chanceOf(one: number): Chance {
  let bits = 0n;
  for (; !Number.isInteger(one); one *= 2) bits++;
  return bits === 0n ? EVEN : { ones: BigInt(one), bits };
}
