// An error that is Σ weight · f(a) · g(b). With independent operands its mean is Σ weight · E[f] · E[g], and its mean
// square is the same over pairs of monomials.
import type { Netlist } from "../../circuit/netlist.js";
import { not, TRUE, type Diagram, type Diagrams } from "../../logic/bdd/bdd.js";
import { WireDiagrams } from "../../logic/bdd/wire-bdds.js";
import { polynomialOf, type Monomial, type Side } from "../../logic/rewriting/polynomial.js";
import type { Pause } from "../../runtime/pause.js";
import { groupBy, sum } from "../../support/arrays.js";
import { pickedBy, ratio, sumOf } from "../../support/integers.js";
import type { Measure } from "./measure.js";
import { reciprocalSums } from "./reciprocals.js";
import { linearFormOfTerms, type TermSum } from "./terms.js";

const MAX_NODES = 1 << 21;
/** Products of big integers, for the sum of squares. */
const MAX_SQUARE_WORK = 60_000_000;
/** A sum of doubles that cancels by more than this has lost the digits that are promised. */
const MAX_CANCELLATION = 1e7;

/** Of a sum of one sign: Σ probability · |sum| / |a · b| where the product is not 0, and Σ probability · |sum| where it is. */
export interface RelativeSums {
  readonly relative: number;
  readonly atZero: number;
}

/** Methods may throw a `DiagramLimitError`. */
export class FactoredSum {
  readonly #sides: readonly Factors[];
  /** Their factors are numbered among those that are used. */
  readonly #monomials: readonly Monomial[];

  /** `undefined` if the terms do not factor. The first `split` inputs are one operand, and the rest the other. */
  static of(error: TermSum, split: number): FactoredSum | undefined {
    const { sides, monomials, rest } = polynomialOf(linearFormOfTerms(error), error.inputs, split);
    const widths = [split, error.inputs.length - split];
    return rest.weights.size === 0 ? new FactoredSum(error.net.netlist, sides, widths, monomials) : undefined;
  }

  private constructor(netlist: Netlist, sides: readonly Side[], widths: number[], monomials: readonly Monomial[]) {
    const used = [0, 1].map((side) => [...new Set(monomials.map(({ factors }) => factors[side]))]);
    const places = used.map((factors) => new Map(factors.map((factor, place) => [factor, place])));
    this.#sides = sides.map(
      ({ variables, factors }, side) =>
        new Factors(netlist, { variables, factors: used[side].map((factor) => factors[factor]) }, widths[side]),
    );
    this.#monomials = monomials.map(({ weight, factors: [f, g] }) => ({
      weight,
      factors: [places[0].get(f)!, places[1].get(g)!],
    }));
  }

  sum(measures: readonly Measure[]): bigint {
    const [fs, gs] = this.#sides.map((side, index) => side.weightsIn(measures[index]));
    return sumOf(this.#monomials.map(({ weight, factors: [f, g] }) => weight * fs[f] * gs[g]));
  }

  /** For each f, the others are first summed against it by their g, so that the work is not that of all pairs. */
  async sumOfSquares(measures: readonly Measure[], pause: Pause): Promise<bigint | undefined> {
    const monomials = this.#monomials;
    const [first, second] = this.#sides;
    if ((first.count + second.count) * monomials.length > MAX_SQUARE_WORK) return undefined;
    const [withF, withG] = this.#sides.map((side, index) => side.pairWeigher(measures[index]));
    const gRows = new Map<number, bigint[]>();
    let total = 0n;
    for (const [f, members] of groupBy(monomials, ({ factors }) => factors[0])) {
      const fRow = withF(f);
      const byG = new Array<bigint>(second.count).fill(0n);
      for (const { weight, factors } of monomials) byG[factors[1]] += weight * fRow[factors[0]];
      for (const { weight, factors } of members) {
        const gRow = gRows.get(factors[1]) ?? withG(factors[1]);
        gRows.set(factors[1], gRow);
        let inner = 0n;
        for (let g = 0; g < gRow.length; g++) inner += gRow[g] * byG[g];
        total += weight * inner;
      }
      await pause();
    }
    return total;
  }

  /** Each measure, and the sum on them, must have one sign. */
  relativeSums(measures: readonly Measure[]): RelativeSums | undefined {
    const [fs, gs] = this.#sides.map((side, index) => side.reciprocalsIn(measures[index]));
    if (!fs || !gs) return undefined;
    const parts = this.#monomials.map(({ weight, factors: [f, g] }) => Number(weight) * fs[f] * gs[g]);
    const relative = Math.abs(sum(parts));
    if (sum(parts.map(Math.abs)) > MAX_CANCELLATION * relative) return undefined;

    const [[aZeros, aAll], [bZeros, bAll]] = this.#sides.map((side, index) => [
      side.weightsIn(measures[index], true),
      side.weightsIn(measures[index]),
    ]);
    const atZero = sumOf(
      this.#monomials.map(
        ({ weight, factors: [f, g] }) => weight * (aZeros[f] * bAll[g] + (aAll[f] - aZeros[f]) * bZeros[g]),
      ),
    );
    return {
      relative,
      atZero: Math.abs(ratio(atZero, measures[0].total * measures[1].total)) * measures[0].share * measures[1].share,
    };
  }
}

/** The factors of one operand, as BDDs with its highest bit first. */
class Factors {
  readonly count: number;
  readonly #masks: readonly bigint[];
  readonly #width: number;
  readonly #diagrams: Diagrams;
  readonly #functions: readonly Diagram[];
  /** The operand is 0. */
  readonly #isZero: Diagram;

  constructor(netlist: Netlist, { variables, factors }: Side, width: number) {
    const wires = new WireDiagrams(netlist, variables.slice(0, width).reverse(), MAX_NODES);
    const all = (parts: Diagram[]): Diagram => parts.reduce((x, y) => wires.diagrams.and(x, y), TRUE);
    this.count = factors.length;
    this.#masks = factors;
    this.#width = width;
    this.#diagrams = wires.diagrams;
    this.#functions = factors.map((mask) => all(pickedBy(mask, variables).map((wire) => wires.of(wire))));
    this.#isZero = all(variables.slice(0, width).map((wire) => not(wires.of(wire))));
  }

  weightsIn(measure: Measure, atZeroAlone = false): bigint[] {
    const weigh = measure.weigher(this.#diagrams);
    return this.#functions.map((f) => weigh(atZeroAlone ? this.#diagrams.and(f, this.#isZero) : f));
  }

  /** Returns what gives the weights of one factor's products with each. */
  pairWeigher(measure: Measure): (factor: number) => bigint[] {
    const [masks, functions] = [this.#masks, this.#functions];
    const weigh = measure.weigher(this.#diagrams);
    const limit = measure.chances ? 1n << BigInt(this.#width) : 0n;
    return (factor) =>
      masks.map((other, at) => {
        const both = masks[factor] | other;
        return both < limit ? measure.ofMask(both) : weigh(this.#diagrams.and(functions[factor], functions[at]));
      });
  }

  reciprocalsIn(measure: Measure): number[] | undefined {
    return reciprocalSums(measure, this.#diagrams, this.#functions);
  }
}
