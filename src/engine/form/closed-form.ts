// The sums behind the metrics, from the terms of the error and at any width. docs/proofs.md says which are reached when.
import { DiagramLimitError } from "../../logic/bdd/bdd.js";
import type { Pause } from "../../runtime/pause.js";
import { sum } from "../../support/arrays.js";
import { bitLength, maxOf, sumOf } from "../../support/integers.js";
import type { WordShape } from "../comparison/comparison.js";
import { uniformMarginal, type Distribution, type Marginal } from "../inputs/distribution.js";
import { strayingInputs, sumByTerms } from "./counting.js";
import type { ExtremeSearch } from "./extremes.js";
import { FactoredSum, type RelativeSums } from "./factored.js";
import { Measure, wholeShares } from "./measure.js";
import { boundsOf, isZero, type TermSum } from "./terms.js";

const SIGN_WORK = 5_000_000;
const MAX_PARTS = 16;
/** Stands in for the second operand of a square. */
const NO_OPERAND: WordShape = { width: 0, signed: false };

/** Inputs whose operands are independent. */
interface Piece {
  readonly measures: readonly Measure[];
  /** What its weights are multiplied by, and its probabilities. */
  readonly factor: bigint;
  readonly share: number;
}

/** A piece in which neither the operands nor the error change sign. */
interface Quadrant extends Piece {
  readonly sign: bigint;
}

/** Each sum is `undefined` where it has no closed form. It is over weights that add up to `count`. */
export class ClosedForm {
  readonly count: bigint;
  readonly #error: TermSum;
  readonly #distribution: Distribution;
  readonly #search: ExtremeSearch;
  readonly #pause: Pause;
  readonly #pieces: readonly Piece[];
  #factored?: FactoredSum | null;
  #signed?: Promise<bigint | undefined>;
  #quadrants?: Promise<Quadrant[] | undefined>;

  static suits({ operands, parts }: Distribution): boolean {
    return operands.length <= 2 && parts.length <= MAX_PARTS;
  }

  constructor(error: TermSum, distribution: Distribution, search: ExtremeSearch, pause: Pause) {
    this.#error = error;
    this.#distribution = distribution;
    this.#search = search;
    this.#pause = pause;
    const { parts } = distribution;
    const measures = parts.map(({ marginals }) => this.#measuresOf(marginals));
    const totals = measures.map(([first, second]) => first.total * second.total);
    const room = BigInt(bitLength(maxOf(...totals)));
    const factors = parts.length === 1 ? [1n] : wholeShares(parts).map((share, at) => (share << room) / totals[at]);
    this.#pieces = parts.map(({ share }, at) => ({ measures: measures[at], factor: factors[at], share }));
    this.count = sumOf(totals.map((total, at) => total * factors[at]));
  }

  signed(): Promise<bigint | undefined> {
    return (this.#signed ??= this.#overPieces(this.#pieces, ({ measures }) => this.#sum(measures)));
  }

  squared(): Promise<bigint | undefined> {
    return this.#overPieces(this.#pieces, ({ measures }) => this.#factors()?.sumOfSquares(measures, this.#pause));
  }

  async absolute(): Promise<bigint | undefined> {
    const { min, max } = boundsOf(this.#error);
    if (min >= 0n || max <= 0n) {
      const signed = await this.signed();
      return signed && (min >= 0n ? signed : -signed);
    }
    const quadrants = await this.#signedQuadrants();
    return (
      quadrants &&
      this.#overPieces(quadrants, async ({ measures, sign }) => {
        const total = await this.#sum(measures);
        return total && sign * total;
      })
    );
  }

  /** Where no term can undo another, there is an error unless all are at the end that is nearest to 0. */
  async wrong(maxNodes: number): Promise<bigint | undefined> {
    const { min, max } = boundsOf(this.#error);
    if (min > 0n || max < 0n) return this.count;
    if (min < 0n && max > 0n) return undefined;
    const split = this.#distribution.operands[0].width;
    const weigh = await withinLimits(() =>
      strayingInputs(this.#error, split, min === 0n ? "min" : "max", maxNodes, this.#pause),
    );
    return weigh && this.#overPieces(this.#pieces, ({ measures }) => weigh(measures));
  }

  /** For a reference that is the product of the operands. These are means, and not sums. */
  async relative(): Promise<RelativeSums | undefined> {
    if (isZero(this.#error)) return { relative: 0, atZero: 0 };
    const quadrants = await withinLimits(() => this.#factors() && this.#signedQuadrants());
    const found: RelativeSums[] = [];
    for (const { measures, share } of quadrants ?? []) {
      const sums = await withinLimits(() => this.#factors()!.relativeSums(measures));
      if (!sums) return undefined;
      found.push({ relative: share * sums.relative, atZero: share * sums.atZero });
      await this.#pause();
    }
    return quadrants && { relative: sum(found.map((of) => of.relative)), atZero: sum(found.map((of) => of.atZero)) };
  }

  /** The probability that no operand is 0. */
  nonzeroShare(): number {
    return sum(this.#pieces.map(({ measures: [x, y], share }) => share * x.nonzeroShare * y.nonzeroShare));
  }

  #measuresOf(marginals: readonly Marginal[], signs: readonly (boolean | undefined)[] = []): Measure[] {
    const [first, second = NO_OPERAND] = this.#distribution.operands;
    return [first, second].map((shape, at) => new Measure(shape, marginals[at] ?? uniformMarginal(shape), signs[at]));
  }

  #factors(): FactoredSum | undefined {
    // A first try that runs out of nodes is the last.
    if (this.#factored === undefined) {
      this.#factored = null;
      this.#factored = FactoredSum.of(this.#error, this.#distribution.operands[0].width) ?? null;
    }
    return this.#factored ?? undefined;
  }

  async #sum(measures: readonly Measure[]): Promise<bigint | undefined> {
    const byFactors = this.#factors()?.sum(measures);
    if (byFactors !== undefined || !measures.every(({ chances }) => chances)) return byFactors;
    return sumByTerms(this.#error, measures, this.#pause);
  }

  async #overPieces<Kind extends Piece>(
    pieces: readonly Kind[],
    sumIn: (piece: Kind) => Promise<bigint | undefined> | bigint | undefined,
  ): Promise<bigint | undefined> {
    let total = 0n;
    for (const piece of pieces) {
      const part = await withinLimits(() => sumIn(piece));
      if (part === undefined) return undefined;
      total += piece.factor * part;
    }
    return total;
  }

  /** `undefined` unless the error is proved to keep one sign for each sign of the operands. */
  #signedQuadrants(): Promise<Quadrant[] | undefined> {
    return (this.#quadrants ??= this.#findQuadrants());
  }

  async #findQuadrants(): Promise<Quadrant[] | undefined> {
    const { operands, parts } = this.#distribution;
    const [firstSigns, secondSigns] = [0, 1].map((at) => (operands[at]?.signed ? [false, true] : [undefined]));
    const quadrants: Quadrant[] = [];
    for (const signs of firstSigns.flatMap((first) => secondSigns.map((second) => [first, second]))) {
      const pieces = this.#pieces
        .map((piece, at) =>
          operands.some(({ signed }) => signed)
            ? { ...piece, measures: this.#measuresOf(parts[at].marginals, signs) }
            : piece,
        )
        .filter(({ measures }) => measures.every(({ total }) => total > 0n));
      if (pieces.length === 0) continue;
      const topBits = [operands[0].width - 1, this.#error.inputs.length - 1];
      const held = new Map(
        signs.flatMap((isNegative, at) => (isNegative === undefined ? [] : [[topBits[at], isNegative]])),
      );
      const sign = await this.#signWith(held);
      if (sign === undefined) return undefined;
      quadrants.push(...pieces.map((piece) => ({ ...piece, sign })));
    }
    return quadrants;
  }

  async #signWith(held: ReadonlyMap<number, boolean>): Promise<bigint | undefined> {
    for (const sign of [-1n, 1n]) {
      const { atMost } = await this.#search.maximise({ signs: [-sign], goal: 0n, work: SIGN_WORK, held }, this.#pause);
      if (atMost <= 0n) return sign;
    }
    return undefined;
  }
}

/** `undefined` where BDDs grow too large. */
export async function withinLimits<T>(work: () => Promise<T> | T): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof DiagramLimitError) return undefined;
    throw error;
  }
}
