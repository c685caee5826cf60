import { sum } from "../../support/arrays.js";
import { sumOf, wordBounds, type Bounds } from "../../support/integers.js";
import { memoized } from "../../support/memo.js";
import type { WordShape } from "../comparison/comparison.js";

/** Values that are equally likely, and the probability of them all together, which is above 0. */
export interface Span extends Bounds {
  readonly share: number;
}

/** How one operand is distributed: over sorted spans that do not overlap, or bit by bit from the least significant. */
export type Marginal = { readonly spans: readonly Span[] } | { readonly ones: readonly number[] };

/** Independent operands, and the probability that an input comes from them. */
export interface Part {
  readonly share: number;
  readonly marginals: readonly Marginal[];
}

/** How likely each input is. It is plain data. A mixture has several parts, and only spans in them. */
export interface Distribution {
  readonly operands: readonly WordShape[];
  readonly parts: readonly Part[];
}

export function uniformMarginal({ width, signed }: WordShape): Marginal {
  return { spans: [{ ...wordBounds(width, signed), share: 1 }] };
}

export function uniformDistribution(operands: readonly WordShape[]): Distribution {
  return { operands, parts: [{ share: 1, marginals: operands.map(uniformMarginal) }] };
}

/** The number of inputs that can occur. One that is in two parts counts twice. */
export function supportSize({ parts }: Distribution): bigint {
  return sumOf(parts.map(({ marginals }) => marginals.reduce((size, marginal) => size * valueCount(marginal), 1n)));
}

/** A normal distribution has 65,536 spans, and planning asks for their size time and again. */
const valueCount = /* @__PURE__ */ memoized((marginal: Marginal): bigint => {
  if ("ones" in marginal) return 1n << BigInt(marginal.ones.filter((one) => one > 0 && one < 1).length);
  return marginal.spans.reduce(
    (count, { min, max }) => (min === max ? count : count + max - min),
    BigInt(marginal.spans.length),
  );
});

/** Whether the inputs that can occur are equally likely. */
export function hasEqualWeights({ parts }: Distribution): boolean {
  const chanceOf = ({ min, max, share }: Span): number => share / Number(max - min + 1n);
  const isFlat = (marginal: Marginal): boolean =>
    "spans" in marginal
      ? marginal.spans.every((span) => chanceOf(span) === chanceOf(marginal.spans[0]))
      : marginal.ones.every((one) => one === 0 || one === 0.5 || one === 1);
  return parts.length === 1 && parts[0].marginals.every(isFlat);
}

/** Whether every input of the circuit can occur in one part. */
export function coversEveryInput({ operands, parts }: Distribution): boolean {
  const all = 1n << BigInt(sum(operands.map(({ width }) => width)));
  return parts.some((part) => supportSize({ operands, parts: [part] }) === all);
}

export function canOccur({ parts }: Distribution, operands: readonly bigint[]): boolean {
  return parts.some(({ marginals }) => marginals.every((marginal, index) => hasValue(marginal, operands[index])));
}

function hasValue(marginal: Marginal, value: bigint): boolean {
  if ("ones" in marginal) return marginal.ones.every((one, bit) => one !== 1 - Number((value >> BigInt(bit)) & 1n));
  const { spans } = marginal;
  let [low, high] = [0, spans.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].max < value) low = middle + 1;
    else high = middle;
  }
  return spans[low].min <= value && value <= spans[low].max;
}

/** The least and the greatest value that can occur. */
export function marginalBounds(marginal: Marginal, { width, signed }: WordShape): Bounds {
  if ("spans" in marginal) return { min: marginal.spans[0].min, max: marginal.spans.at(-1)!.max };
  const bounds = { min: 0n, max: 0n };
  marginal.ones.forEach((one, bit) => {
    const worth = (signed && bit === width - 1 ? -1n : 1n) << BigInt(bit);
    if (one === 1 || (one > 0 && worth < 0n)) bounds.min += worth;
    if (one === 1 || (one > 0 && worth > 0n)) bounds.max += worth;
  });
  return bounds;
}
