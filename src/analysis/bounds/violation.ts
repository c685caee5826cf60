// One wire that is 1 on just the inputs which break a bound: the question for a SAT solver, ours or another.
import type { Builder } from "../../circuit/builder.js";
import { ONE, type Bus, type Wire } from "../../circuit/netlist.js";
import { largestMagnitude, type NetlistComparison } from "../../engine/comparison/comparison.js";
import { buildMiter } from "../../engine/comparison/miter.js";
import { magnitude, portWord, signOf, sumWord, termsOf, type Term, type Word } from "../../engine/comparison/words.js";
import { canOccurWire } from "../../engine/form/domain.js";
import type { Distribution } from "../../engine/inputs/distribution.js";
import type { Divisor } from "../../engine/scoring/tally.js";
import { abs, sumOf } from "../../support/integers.js";
import { forbidsError, thresholdsOf, type Bound } from "./bounds.js";

/** Whether one input can break a bound. */
export function isPerInput(bound: Bound): boolean {
  return forbidsError(bound) || ((bound.metric === "wce" || bound.metric === "wcre") && bound.relation.startsWith("<"));
}

function isAboveZero(net: Builder, terms: readonly Term[], constant: bigint): Wire {
  const reach = sumOf(terms.map(({ weight }) => abs(weight))) + abs(constant) + 1n;
  const negated = terms.map(({ wire, weight }) => ({ wire, weight: -weight }));
  return signOf(sumWord(net, negated, -constant, { min: -reach, max: reach }));
}

/** |`error`| > `threshold`. */
export function exceeds(net: Builder, error: Word, threshold: bigint): Wire {
  if (threshold === 0n) return net.or(...error.wires);
  if (threshold >= largestMagnitude(error.bounds)) return net.zero;
  return net.or(...[1n, -1n].map((sign) => isAboveZero(net, termsOf(error, sign), -threshold)));
}

function exceedsShare(net: Builder, error: Word, exact: Word, { relation, limit }: Bound, divisor: Divisor): Wire {
  const [distance, size] = [error, exact].map((word) => portWord({ wires: magnitude(net, word), signed: false }));
  const [left, tie] = [termsOf(distance, limit.denominator), relation === "<" ? 1n : 0n];
  const overSize = isAboveZero(
    net,
    [...left, ...termsOf(size, -limit.numerator)],
    tie - limit.numerator * BigInt(divisor.offset),
  );
  const overFloor = isAboveZero(net, left, tie - limit.numerator * BigInt(divisor.floor));
  return net.and(overSize, overFloor, divisor.offset + divisor.floor > 0 ? ONE : net.or(...size.wires));
}

/** The input counts, can occur, and breaks one of `bounds`, which are all per input. */
export function violationWire(
  net: Builder,
  inputs: Bus,
  {
    comparison,
    distribution,
    divisor,
  }: { comparison: NetlistComparison; distribution: Distribution; divisor: Divisor },
  bounds: readonly Bound[],
): Wire {
  const { error, exact, counted } = buildMiter(net, comparison, inputs);
  const broken = bounds.map((bound) =>
    bound.metric === "wcre"
      ? exceedsShare(net, error, exact, bound, divisor)
      : exceeds(net, error, thresholdsOf(bound, comparison.fractionBits)[0]),
  );
  return net.and(counted, canOccurWire(net, distribution, inputs), net.or(...broken));
}
