import type { Builder } from "../../circuit/builder.js";
import { ONE, type Bus, type Wire } from "../../circuit/netlist.js";
import { sum } from "../../support/arrays.js";
import { operandsOf } from "../comparison/comparison.js";
import { occursWire } from "../diagrams/laws.js";
import {
  canOccur,
  coversEveryInput,
  marginalBounds,
  type Distribution,
  type Marginal,
  type Span,
} from "../inputs/distribution.js";
import type { Domain } from "./extremes.js";
import type { TermSum } from "./terms.js";

/** A distribution with more gaps than this is pruned by its two ends alone. */
const MAX_RANGES = 16;
const MAX_PARTS = 8;

/** The inputs that can occur, for a search. The builder gains the gates that tell them. */
export function domainOf({ net, inputs }: TermSum, distribution: Distribution): Domain {
  const { operands, parts } = distribution;
  const wire = parts.length > MAX_PARTS ? ONE : canOccurWire(net, distribution, inputs, MAX_RANGES);
  // The ends of each range, all ones, and the alternating bits that keep Booth rows busy.
  const likely = operands.map((shape, index) => {
    const { min, max } = marginalBounds(parts[0].marginals[index], shape);
    const alternating = (1n << BigInt(2 * shape.width)) / 3n;
    return [
      ...new Set([max, min, -1n, 0n, alternating, ~alternating].map((value) => BigInt.asUintN(shape.width, value))),
    ];
  });
  const numberOf = (first: bigint, choice: number): bigint =>
    operands.reduceRight(
      (input, { width }, index) => (input << BigInt(width)) | (index === 0 ? first : (likely[index][choice] ?? 0n)),
      0n,
    );
  const starts = likely[0].flatMap((first) => likely.at(-1)!.map((_, choice) => numberOf(first, choice)));
  return { wire, has: (input) => canOccur(distribution, operandsOf(operands, input)), starts: [...new Set(starts)] };
}

/** 1 on the inputs that can occur. An operand of over `maxRanges` ranges is taken to fill the gaps between them. */
export function canOccurWire(net: Builder, distribution: Distribution, inputs: Bus, maxRanges = Infinity): Wire {
  if (coversEveryInput(distribution)) return ONE;
  const { operands, parts } = distribution;
  const ranges = parts.map(({ marginals }) => marginals.map((marginal) => asRanges(marginal, maxRanges)));
  return net.or(...ranges.map((marginals) => occursWire(net, { operands, parts: [{ share: 1, marginals }] }, inputs)));
}

export function rangeCountOf({ parts }: Distribution): number {
  const marginals = parts.flatMap((part) => part.marginals.map((marginal) => asRanges(marginal, Infinity)));
  return sum(marginals.map((marginal) => ("spans" in marginal ? marginal.spans.length : 1)));
}

/** Neighbouring spans are joined, so the shares mean nothing. */
function asRanges(marginal: Marginal, maxRanges: number): Marginal {
  if ("ones" in marginal) return marginal;
  const spans: Span[] = [];
  for (const span of marginal.spans)
    spans.push(spans.at(-1)?.max === span.min - 1n ? { ...spans.pop()!, max: span.max } : span);
  return { spans: spans.length <= maxRanges ? spans : [{ ...spans[0], max: spans.at(-1)!.max }] };
}
