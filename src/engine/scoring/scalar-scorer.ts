// The JS fallback. It shares no arithmetic with the miter and the kernels, and so also serves to test them.
import type { Circuit } from "../../circuit/circuit.js";
import { mainResult, readPort } from "../../circuit/evaluate.js";
import { simulate } from "../../circuit/netlist.js";
import { exactResult } from "../../circuit/operation.js";
import { range } from "../../support/arrays.js";
import { abs, bitLength, wrap } from "../../support/integers.js";
import { isOperation, operandsOf, type Comparison } from "../comparison/comparison.js";
import { emptyTally, widenHistogram, type Needs, type Tally } from "./tally.js";

/** The most inputs that one simulation takes. */
export const SCALAR_BATCH = 32;

/** Both results on one input, at one scale. `exact` is absent if the input is left out. */
export interface Outcome {
  readonly actual: bigint;
  readonly exact?: bigint;
  readonly overflows: boolean;
}

/** The outcomes of up to `SCALAR_BATCH` inputs, given by their numbers. */
export function outcomesOf(comparison: Comparison, inputs: readonly bigint[]): Outcome[] {
  const { operands, design, reference, overflow } = comparison;
  const [designShift, referenceShift] = [BigInt(comparison.designShift), BigInt(comparison.referenceShift)];
  const rows = inputs.map((input) => operandsOf(operands, input));
  const resultsOf = (model: Comparison["design"]): bigint[] =>
    typeof model === "function" ? rows.map((row) => model(row)) : simulateBatch(model, inputs);
  const results = isOperation(reference) ? rows.map((row) => exactResult(reference, row)) : resultsOf(reference);
  // A function need not be defined on an invalid input, such as a zero divisor.
  const actuals =
    typeof design === "function"
      ? rows.map((row, index) => (results[index] === undefined ? 0n : design(row)))
      : resultsOf(design);

  return results.map((result, index) => {
    const actual = actuals[index] << designShift;
    if (result === undefined) return { actual, overflows: false };
    const wrapped = overflow ? wrap(result, overflow.fits.width, overflow.fits.signed) : result;
    const overflows = wrapped !== result;
    if (overflows && overflow?.rule === "skip") return { actual, overflows };
    return { actual, exact: (overflow?.rule === "wrap" ? wrapped : result) << referenceShift, overflows };
  });
}

function simulateBatch(circuit: Circuit, inputs: readonly bigint[]): bigint[] {
  const values = new Int32Array(circuit.netlist.gates.length);
  const wires = circuit.inputs.flatMap((port) => port.wires);
  inputs.forEach((input, pattern) => {
    for (let low = 0; low < wires.length; low += 32) {
      const bits = Number(BigInt.asUintN(32, input >> BigInt(low)));
      for (let bit = Math.min(32, wires.length - low) - 1; bit >= 0; bit--)
        values[wires[low + bit]] |= ((bits >>> bit) & 1) << pattern;
    }
  });
  simulate(circuit.netlist, values);
  const portsOn = (pattern: number): bigint[] => circuit.outputs.map((port) => readPort(port, values, pattern));
  return inputs.map((_, pattern) => mainResult(circuit, portsOn(pattern)));
}

/** Scores inputs one by one in `bigint` arithmetic, at any width. */
export class ScalarScorer {
  readonly #comparison: Comparison;
  readonly #needs: Needs;
  readonly #tally = emptyTally();
  #bins: bigint[];
  #binShift = 0;

  constructor(comparison: Comparison, needs: Needs) {
    this.#comparison = comparison;
    this.#needs = needs;
    this.#bins = range(needs.histogramBins).map(() => 0n);
    this.#tally.bitErrors = range(needs.bitErrors ? comparison.resultBits : 0).map(() => 0n);
    this.#tally.within = needs.within.map(() => 0n);
  }

  /** Adds up to `SCALAR_BATCH` inputs. */
  score(inputs: readonly bigint[]): void {
    outcomesOf(this.#comparison, inputs).forEach((outcome, index) => this.add(inputs[index], outcome));
  }

  add(input: bigint, { actual, exact, overflows }: Outcome): void {
    const tally = this.#tally;
    if (overflows) tally.overflows++;
    else if (exact === undefined) tally.invalid++;
    if (exact === undefined) return;

    const error = actual - exact;
    const [distance, size] = [abs(error), abs(exact)];
    tally.count++;
    if (size > 0n) tally.nonzero++;
    if (size > tally.largestExact) tally.largestExact = size;
    if (distance > tally.worstDistance) [tally.worstDistance, tally.worstInput] = [distance, input];
    if (distance > 0n) tally.wrong++;
    tally.absolute += distance;
    tally.signed += error;
    tally.squared += distance * distance;

    const divisor = Math.max(Number(size) + this.#needs.divisor.offset, this.#needs.divisor.floor);
    const relative = divisor > 0 ? Number(distance) / divisor : 0;
    tally.relativeSum += relative;
    tally.worstRelative = Math.max(tally.worstRelative, relative);

    if (divisor > 0) this.#needs.within.forEach((limit, index) => relative <= limit && tally.within[index]++);
    if (this.#needs.bitErrors) this.#countFlips((actual ^ exact) >> BigInt(this.#comparison.designShift));
    if (this.#needs.magnitudes) this.#countMagnitude(size, distance, relative);
    if (this.#bins.length > 0) this.#countInBin(error);
  }

  tally(): Tally {
    return { ...this.#tally, histogram: { shift: this.#binShift, counts: this.#bins } };
  }

  #countFlips(flips: bigint): void {
    const { bitErrors } = this.#tally;
    for (let bit = 0; bit < bitErrors.length && flips !== 0n; bit++, flips >>= 1n) bitErrors[bit] += flips & 1n;
  }

  #countMagnitude(size: bigint, distance: bigint, relative: number): void {
    const { magnitudes } = this.#tally;
    const bits = bitLength(size);
    while (magnitudes.length <= bits) magnitudes.push({ count: 0n, wrong: 0n, relativeSum: 0 });
    magnitudes[bits].count++;
    if (distance > 0n) magnitudes[bits].wrong++;
    magnitudes[bits].relativeSum += relative;
  }

  #countInBin(error: bigint): void {
    const half = this.#bins.length / 2;
    const binOf = (): number => half + Number(error >> BigInt(this.#binShift));
    while (binOf() < 0 || binOf() >= this.#bins.length)
      this.#bins = [...widenHistogram({ shift: this.#binShift, counts: this.#bins }, ++this.#binShift).counts];
    this.#bins[binOf()]++;
  }
}
