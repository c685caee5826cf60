// What is proved so far about the error of one circuit, as a range for each metric. No estimate enters it.
import { inputBits } from "../../engine/comparison/comparison.js";
import { outcomesOf } from "../../engine/scoring/scalar-scorer.js";
import {
  compareFractions,
  fraction,
  fractionOf,
  times,
  valueOfFraction,
  type Fraction,
} from "../../support/fraction.js";
import { abs, minOf } from "../../support/integers.js";
import { METRICS, type Figures, type Metric } from "../error/metrics.js";
import { knownFigures, UNKNOWN_FIGURES } from "../error/partial.js";
import type { Finding } from "../error/report.js";
import type { Request } from "../error/request.js";
import { judge, magnitudesOf, type Bound, type Range } from "./bounds.js";
import type { CheckVerdict } from "./outcome.js";

/** How far a figure in doubles may be off: `mred` by the promise of the exact methods, and the rest by rounding. */
const TOLERANCE = { mred: 2e-6, other: 1e-11 };
/** Relative errors of narrower results differ by more than a double's rounding from any limit of a few digits. */
const DISTINCT_RATIOS = { bits: 34, denominator: 100_000n };
const [ZERO, ONE] = [fraction(0n), fraction(1n)];

/** An input, and a value that it reaches. */
interface Witness<Value> {
  readonly input: bigint;
  readonly value: Value;
}

const point = (value: Fraction): Range => ({ low: value, high: value });

function around(value: number, tolerance: number, scale = Math.abs(value)): Range {
  if (!Number.isFinite(value + scale)) return {};
  return { low: fractionOf(value - tolerance * scale), high: fractionOf(value + tolerance * scale) };
}

function intersection(...ranges: Range[]): Range {
  const ends = (end: "low" | "high"): Fraction[] => ranges.flatMap((range) => range[end] ?? []).sort(compareFractions);
  return { low: ends("low").at(-1), high: ends("high")[0] };
}

const scaled = ({ low, high }: Range, { low: least, high: most }: Range): Range =>
  least && most
    ? {
        low: low && times(low, low.numerator < 0n ? most : least),
        high: high && times(high, high.numerator < 0n ? least : most),
      }
    : {};

export class Knowledge {
  /** The largest |error| that was seen, in the comparison's units, and the largest relative error. */
  worst?: Witness<bigint>;
  worstRelative?: Witness<Fraction>;
  /** No |error| is larger. */
  ceiling?: bigint;
  /** The bounds that a solver has shown to hold. */
  readonly proved = new Set<Bound>();
  readonly #request: Request;
  #figures: Figures = UNKNOWN_FIGURES;
  #sums: Partial<NonNullable<Finding["sums"]>> = {};
  #count = 1n;
  #relativeCeiling?: number;

  constructor(request: Request) {
    this.#request = request;
  }

  /** Takes in an input that can occur. */
  see(input: bigint | undefined): void {
    if (input === undefined) return;
    const { comparison, needs } = this.#request;
    const [{ actual, exact }] = outcomesOf(comparison, [input]);
    if (exact === undefined || actual === exact) return;
    const distance = abs(actual - exact);
    if (distance > (this.worst?.value ?? 0n)) this.worst = { input, value: distance };
    const [size, floor] = [abs(exact) + BigInt(needs.divisor.offset), BigInt(needs.divisor.floor)];
    const relative = size + floor > 0n ? fraction(distance, size > floor ? size : floor) : ZERO;
    if (compareFractions(relative, this.worstRelative?.value ?? ZERO) > 0)
      this.worstRelative = { input, value: relative };
  }

  limit(ceiling: bigint | undefined): void {
    if (ceiling !== undefined) this.ceiling = minOf(ceiling, this.ceiling ?? ceiling);
  }

  /** Of a sample, only its inputs are taken. */
  learn(finding: Finding | undefined): void {
    if (!finding) return;
    this.see(finding.worstInput);
    this.see(finding.worstRelativeInput);
    if (finding.method === "sampled") return;
    const { needs } = this.#request;
    const uncomputed = {
      ...(!needs.squares && { mse: NaN, variance: NaN }),
      ...(!needs.relative && { mred: NaN, wcre: NaN }),
      ...(!needs.bitErrors && { hamming: NaN }),
    };
    this.#figures = { ...this.#figures, ...knownFigures({ ...finding.figures, ...uncomputed }) };
    if (finding.sums) [this.#sums, this.#count] = [{ ...this.#sums, ...finding.sums }, finding.inputs];
    this.#relativeCeiling ??= finding.ceilings?.wcre;
    this.limit(finding.ceilings?.wce);
    if (!Number.isNaN(finding.figures.wce)) this.limit(this.#ceilingFrom(finding));
  }

  /** A sweep in doubles may take one error for the largest where the next is less than a rounding above it. */
  #ceilingFrom({ method, sums }: Finding): bigint {
    const found = this.worst?.value ?? 0n;
    return method === "symbolic" || sums ? found : found + (found >> 50n);
  }

  verdictOf(bound: Bound): CheckVerdict {
    if (this.proved.has(bound)) return "proved";
    const { metric, limit } = bound;
    const isRelative = METRICS[metric].needs === "relative";
    const isPositive = ["er", "med", "nmed", "mse", "rmse"].includes(metric)
      ? this.worst
      : isRelative && this.worstRelative;
    if ((metric === "rmse" || metric === "stddev") && limit.numerator >= 0n) {
      const squares = this.#meanSquare(metric === "stddev");
      return judge({ ...bound, limit: times(limit, limit) }, squares, Boolean(isPositive));
    }
    return judge(bound, this.#isTie(bound) ? point(limit) : this.rangeOf(bound), Boolean(isPositive));
  }

  #isTie({ metric, limit }: Bound): boolean {
    const { comparison } = this.#request;
    const isNarrow = Math.max(inputBits(comparison), comparison.resultBits) <= DISTINCT_RATIOS.bits;
    const isShort = limit.denominator <= DISTINCT_RATIOS.denominator && limit.numerator <= limit.denominator;
    return metric === "wcre" && isNarrow && isShort && this.#figures.wcre === valueOfFraction(limit);
  }

  rangeOf({ metric, isAbsolute }: Pick<Bound, "metric" | "isAbsolute">): Range {
    const range = this.#range(metric);
    return isAbsolute ? magnitudesOf(range) : range;
  }

  #range(metric: Metric): Range {
    const { comparison } = this.#request;
    const figures = this.#figures;
    const resultBits = comparison.resultBits + comparison.designShift - comparison.fractionBits;
    if (this.ceiling === 0n) return point(metric === "noeb" ? fraction(BigInt(resultBits)) : ZERO);
    const inDoubles = (range: Range, value: (end: number) => number): Range => {
      const ends = [range.low ?? ZERO, range.high].map((end) => value(end ? valueOfFraction(end) : Infinity));
      const [low, high] = ends
        .sort((x, y) => x - y)
        .map((end) => around(end, TOLERANCE.other, Math.abs(end) + (metric === "noeb" ? resultBits : 0)));
      return { low: low.low, high: high.high };
    };
    const largest = this.ceiling === undefined ? undefined : this.#inUnits(this.ceiling);
    switch (metric) {
      case "wce":
        return { low: this.#inUnits(this.worst?.value ?? 0n), high: largest };
      case "er":
        return intersection({ low: ZERO, high: ONE }, this.#mean(this.#sums.wrong, figures.er, 0));
      case "bias":
        return intersection(
          largest ? { low: times(largest, fraction(-1n)), high: largest } : {},
          this.#mean(
            this.#sums.signed,
            figures.bias,
            1,
            Number.isNaN(figures.med) ? Math.abs(figures.bias) : figures.med,
          ),
        );
      case "med":
        // The mean of a size lies between the size of the mean and the root of the mean square.
        return intersection(
          { low: magnitudesOf(this.#range("bias")).low, high: largest },
          { high: this.#range("rmse").high },
          this.#mean(this.#sums.absolute, figures.med, 1),
        );
      case "mse":
        return this.#meanSquare(false);
      case "rmse":
      case "stddev":
        return inDoubles(this.#meanSquare(metric === "stddev"), Math.sqrt);
      case "noeb":
        return inDoubles(this.#meanSquare(false), (mse) => METRICS.noeb.from({ ...figures, mse, resultBits }));
      case "nmed":
        return intersection({ low: ZERO }, scaled(this.#range("med"), this.#overNormaliser()));
      case "nbias":
        return scaled(this.#range("bias"), this.#overNormaliser());
      case "wcre":
        return intersection(
          // No divisor is under one unit.
          {
            low: this.worstRelative?.value ?? ZERO,
            high: this.ceiling === undefined ? undefined : fraction(this.ceiling),
          },
          { high: this.#relativeCeiling === undefined ? undefined : fractionOf(this.#relativeCeiling) },
          around(figures.wcre, TOLERANCE.other),
        );
      case "mred":
        return intersection({ low: ZERO, high: this.#range("wcre").high }, around(figures.mred, TOLERANCE.mred));
      case "hamming":
        return intersection(
          { low: ZERO, high: fraction(BigInt(comparison.resultBits)) },
          around(figures.hamming, TOLERANCE.other),
        );
    }
  }

  #meanSquare(isAboutMean: boolean): Range {
    if (this.ceiling === 0n) return point(ZERO);
    const { squared, signed } = this.#sums;
    const largest = this.ceiling === undefined ? undefined : this.#inUnits(this.ceiling ** 2n, 2);
    if (!isAboutMean) {
      const bias = magnitudesOf(this.#range("bias")).low!;
      return intersection({ low: times(bias, bias), high: largest }, this.#mean(squared, this.#figures.mse, 2));
    }
    const spread = squared === undefined || signed === undefined ? undefined : this.#count * squared - signed ** 2n;
    const variance =
      spread === undefined
        ? around(this.#figures.variance, TOLERANCE.other)
        : point(this.#inUnits(spread, 2, this.#count ** 2n));
    return intersection({ low: ZERO, high: largest }, variance);
  }

  /** From its integer sum where there is one. `power` is that of the error in it. */
  #mean(total: bigint | undefined, value: number, power: number, scale?: number): Range {
    return total === undefined
      ? around(value, TOLERANCE.other, scale)
      : point(this.#inUnits(total, power, this.#count));
  }

  #inUnits(value: bigint, power = 1, count = 1n): Fraction {
    return fraction(value, count << BigInt(power * this.#request.comparison.fractionBits));
  }

  #overNormaliser(): Range {
    const { normaliser } = this.#figures;
    if (!(normaliser > 0)) return {};
    return Number.isSafeInteger(normaliser)
      ? point(fraction(1n, BigInt(normaliser)))
      : around(1 / normaliser, TOLERANCE.other);
  }
}
