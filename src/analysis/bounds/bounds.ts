// Bounds on metrics, as a user writes them, and what a proved range says of one.
import { checkText } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { compareFractions, floorOf, fraction, times, type Fraction } from "../../support/fraction.js";
import type { Metric } from "../error/metrics.js";
import { exactLimitOf, parseConstraint, type Constraint } from "../explore/constraints.js";
import { allMeasures, listOf } from "../explore/measures.js";
import type { CheckVerdict } from "./outcome.js";

export interface Bound extends Pick<Constraint, "isAbsolute" | "relation"> {
  readonly text: string;
  readonly metric: Metric;
  readonly limit: Fraction;
}

/** What a figure is proved to lie within. Without `high`, it may be any size. */
export interface Range {
  readonly low?: Fraction;
  readonly high?: Fraction;
}

/** Two circuits are equal where this holds. */
export const NO_ERROR = "wce<=0";

export function parseBounds(where: string | readonly string[]): Bound[] {
  for (const text of [where].flat()) checkText("a bound", text);
  const metrics = allMeasures().filter(({ kind }) => kind === "error");
  const texts = listOf(where);
  if (texts.length < [where].flat().length)
    throw new InexactError("option", "a bound is empty: write one like wce<=100");
  return texts.map((text) => {
    const { measure, isAbsolute, relation } = parseConstraint(text, metrics);
    return { text: text.trim(), metric: measure as Metric, isAbsolute, relation, limit: exactLimitOf(text) };
  });
}

export function magnitudesOf({ low, high }: Range): Range {
  const negated = (end?: Fraction): Fraction | undefined => end && fraction(-end.numerator, end.denominator);
  if (low && low.numerator >= 0n) return { low, high };
  if (high && high.numerator <= 0n) return { low: negated(high), high: negated(low) };
  return { low: fraction(0n), high: low && high && (compareFractions(negated(low)!, high) > 0 ? negated(low) : high) };
}

/** `isAboveZero` tells that a figure is not 0, where its range cannot. */
export function judge({ relation, limit }: Bound, { low, high }: Range, isAboveZero = false): CheckVerdict {
  const fromLow = low ? compareFractions(low, limit) : -1;
  const [first, last] = [
    fromLow === 0 && isAboveZero && limit.numerator === 0n ? 1 : fromLow,
    high ? compareFractions(high, limit) : 1,
  ];
  const answers = ["<", "=", ">"].slice(first + 1, last + 2).map((side) => relation.includes(side));
  if (answers.length === 0) throw new Error("a figure's proved range is empty");
  return answers.every(Boolean) ? "proved" : answers.some(Boolean) ? "undecided" : "violated";
}

/** Integer errors, in units of 2^−`fractionBits`. Knowing whether some error passes each settles a bound on `wce`. */
export function thresholdsOf({ relation, limit }: Bound, fractionBits: number): bigint[] {
  const scaled = times(limit, fraction(1n << BigInt(fractionBits)));
  const [atOrBelow, below] = [floorOf(scaled), -floorOf(fraction(-scaled.numerator, scaled.denominator)) - 1n];
  return relation === "=" ? [atOrBelow, below] : [relation === "<=" || relation === ">" ? atOrBelow : below];
}

/** Whether a bound allows no error at all, so that any one breaks it. */
export function forbidsError({ metric, relation, limit }: Bound): boolean {
  const isZeroOnlyIfExact = ["er", "med", "nmed", "mse", "rmse", "wce"].includes(metric);
  return isZeroOnlyIfExact && limit.numerator === 0n && (relation === "<=" || relation === "=");
}
