// Sums over one operand's values, each weighted by its probability, without visiting them.
import { FALSE, TRUE, type Chance, type Diagram, type Diagrams } from "../../logic/bdd/bdd.js";
import { range, sum } from "../../support/arrays.js";
import { sizeOfMask, pickedBy, sumOf } from "../../support/integers.js";
import type { WordShape } from "../comparison/comparison.js";
import { cubesOf, type Cube } from "../inputs/cubes.js";
import { hasEqualWeights, type Marginal } from "../inputs/distribution.js";

/** A double that is at least 0, as `whole` / 2^`bits`. */
export function dyadicOf(value: number): { whole: bigint; bits: bigint } {
  let bits = 0n;
  for (; !Number.isInteger(value); value *= 2) bits++;
  return { whole: BigInt(value), bits };
}

/** The cubes `from` up to `to`, which agree in all bits above `bit`. */
interface Branch {
  readonly from: number;
  readonly to: number;
  readonly bit: number;
}

/**
 * An operand's distribution, as cubes whose free bits are independent. Weights are integers in a unit of its own: where
 * all values are equally likely, each weighs 1.
 */
export class Measure {
  readonly total: bigint;
  /** The probability of its values, and of those that are not 0. */
  readonly share: number;
  readonly nonzeroShare: number;
  /** The chance of each bit where it is free. */
  readonly ones: readonly number[];
  /** In the order of their bit patterns. */
  readonly cubes: readonly Cube[];
  /** Set where the bits are independent in all cubes together. */
  readonly chances?: readonly Chance[];
  readonly #freeChances: readonly Chance[];
  /** The denominator of every probability within a cube. */
  readonly #scale: bigint;
  /** The weight of the cubes before each. */
  readonly #before: readonly bigint[];
  readonly #leastFree: number;
  readonly #isEven: boolean;

  /** With `isNegative`, only the values of that sign. */
  constructor(
    readonly shape: WordShape,
    marginal: Marginal,
    isNegative?: boolean,
  ) {
    const { width } = shape;
    this.ones = "ones" in marginal ? marginal.ones : range(width).map(() => 0.5);
    this.#freeChances = this.ones.map(dyadicOf).map(({ whole, bits }) => ({ ones: whole, bits }));
    const scaleBits = sumOf(this.#freeChances.map(({ bits }) => bits));
    this.#scale = 1n << scaleBits;

    const all = cubesOf(marginal, shape);
    const weights = hasEqualWeights({ operands: [shape], parts: [{ share: 1, marginals: [marginal] }] })
      ? all.map(({ freeBits }) => 1n << BigInt(this.ones.slice(0, freeBits).filter((one) => one === 0.5).length))
      : wholeShares(all, Number(scaleBits));
    const places = range(all.length).filter((at) => isNegative === undefined || all[at].first < 0n === isNegative);
    const sorted = [false, true].flatMap((negative) => places.filter((at) => all[at].first < 0n === negative));
    this.cubes = sorted.map((at) => all[at]);
    this.share = sum(this.cubes.map(({ share }) => share));
    this.nonzeroShare = sum(this.cubes.map(({ first, share }) => (first === 0n ? 0 : share)));
    const before = [0n];
    for (const at of sorted) before.push(before.at(-1)! + weights[at]);
    this.#before = before;
    this.total = before.at(-1)!;
    this.#leastFree = this.cubes.reduce((least, { freeBits }) => Math.min(least, freeBits), width);

    const isWhole = "ones" in marginal || (marginal.spans.length === 1 && this.total === 1n << BigInt(width));
    if (isWhole && isNegative === undefined) this.chances = this.#freeChances;
    this.#isEven = this.chances !== undefined && this.ones.every((one) => one === 0.5);
  }

  /** The weight of the values that have all bits of `mask`, if the bits are independent. */
  ofMask(mask: bigint): bigint {
    if (this.#isEven) return this.total >> BigInt(sizeOfMask(mask));
    const chances = pickedBy(mask, this.chances!);
    return chances.reduce((weight, { ones }) => weight * ones, this.total) >> sumOf(chances.map(({ bits }) => bits));
  }

  /**
   * Returns what weighs the values for which a diagram holds. The operand's highest bit is at level `top`, and the
   * others follow. What is left of a diagram below them is worth `valueOf` it.
   */
  weigher(diagrams: Diagrams, top = 0, valueOf = (rest: Diagram): bigint => BigInt(rest)): (f: Diagram) => bigint {
    const end = top + this.shape.width;
    const means = new Map<Diagram, bigint>();
    const meanOf = (f: Diagram): bigint => {
      let mean = means.get(f);
      if (mean !== undefined) return mean;
      const level = diagrams.level(f);
      if (level >= end) mean = valueOf(f) * this.#scale;
      else {
        const { ones, bits } = this.#freeChances[end - 1 - level];
        const low = meanOf(diagrams.cofactor(f, level, 0));
        mean = low + (((meanOf(diagrams.cofactor(f, level, 1)) - low) * ones) >> bits);
      }
      diagrams.spend(1);
      means.set(f, mean);
      return mean;
    };
    const weights = new Map<Diagram, bigint>();
    return (f) => {
      let weight = weights.get(f);
      if (weight !== undefined) return weight;
      weight = 0n;
      for (const [from, to, rest] of this.runsOf(diagrams, f, top))
        weight += (this.#before[to] - this.#before[from]) * meanOf(rest);
      weights.set(f, (weight /= this.#scale));
      return weight;
    };
  }

  /** Runs of cubes, each with what is left of `f` once their fixed bits are put in. Runs that leave nothing are skipped. */
  runsOf(diagrams: Diagrams, f: Diagram, top = 0): [from: number, to: number, rest: Diagram][] {
    const { cubes, shape } = this;
    const runs: [number, number, Diagram][] = [];
    const visit = ({ from, to, bit }: Branch, rest: Diagram): void => {
      if (from === to || rest === FALSE) return;
      diagrams.spend(1);
      const highestRead = rest === TRUE ? -1 : top + shape.width - 1 - diagrams.level(rest);
      if (highestRead < (to - from === 1 ? cubes[from].freeBits : this.#leastFree)) {
        runs.push([from, to, rest]);
        return;
      }
      const middle = this.#firstWithBit(from, to, bit);
      const level = top + shape.width - 1 - bit;
      visit({ from, to: middle, bit: bit - 1 }, diagrams.cofactor(rest, level, 0));
      visit({ from: middle, to, bit: bit - 1 }, diagrams.cofactor(rest, level, 1));
    };
    visit({ from: 0, to: cubes.length, bit: shape.width - 1 }, f);
    return runs;
  }

  #firstWithBit(from: number, to: number, bit: number): number {
    const mask = 1n << BigInt(bit);
    while (from < to) {
      const middle = (from + to) >> 1;
      if (this.cubes[middle].first & mask) to = middle;
      else from = middle + 1;
    }
    return from;
  }
}

/** Integers in the exact proportions of some shares, each a multiple of 2^`room`. */
export function wholeShares(items: readonly { readonly share: number }[], room = 0): bigint[] {
  const exponents = items.map(({ share }) => Math.max(Math.floor(Math.log2(share)), -960));
  const least = exponents.reduce((x, y) => Math.min(x, y));
  return items.map(
    ({ share }, at) => BigInt(Math.round(share * 2 ** (60 - exponents[at]))) << BigInt(exponents[at] - least + room),
  );
}
