import { InexactError } from "../../support/errors.js";
import { fraction, type Fraction } from "../../support/fraction.js";
import type { Metric } from "../error/metrics.js";
import type { ComparedCircuit } from "./compare.js";
import type { MeasureBook } from "./derived.js";
import { findMeasure, type Measure } from "./measures.js";

export interface Constraint {
  readonly measure: string;
  /** It bounds the figure's size, as in `|bias|<=2`. */
  readonly isAbsolute: boolean;
  readonly relation: "<=" | "<" | ">=" | ">" | "=";
  readonly limit: number;
}

/** `unsure` is for a sampled figure whose 95% interval, or lower bound, leaves both answers open. */
export type Verdict = "met" | "missed" | "unsure";

const FORM = /^([^<>=≤≥]+)(<=|>=|<|>|==?|≤|≥)\s*([-+]?[\d.][\d._e+-]*)\s*(%?)\s*$/i;
const MAX_EXPONENT = 999;
const SPELLINGS: Readonly<Record<string, string | undefined>> = { "≤": "<=", "≥": ">=", "==": "=" };

/** With a book of measures in place of a list, the left side may be an expression, such as `nmed*powerDelay<0.1`. */
export function parseConstraint(text: string, measures: readonly Measure[] | MeasureBook): Constraint {
  const [, left, relation, digits = "", percent] = FORM.exec(text) ?? [];
  const number = Number(digits.replaceAll("_", "") || NaN);
  if (Number.isNaN(number))
    throw new InexactError("option", `write a constraint like mred<=1%, area<300 or |bias|<=2; got "${text}"`);
  const inBars = /^\s*\|([^|]+)\|\s*$/.exec(left)?.[1];
  const name = (inBars ?? left).trim();
  const measure = "used" in measures ? measures.find(name) : findMeasure(measures, name);
  if (percent && measure.unit !== "%" && measure.kind !== "derived")
    throw new InexactError("option", `${measure.name} is not a share, so its limit takes no %; got "${text}"`);
  return {
    measure: measure.name,
    isAbsolute: inBars !== undefined,
    relation: (SPELLINGS[relation] ?? relation) as Constraint["relation"],
    // Rounding keeps 0.7% equal to 0.007, which the division alone would not.
    limit: percent ? Number((number / 100).toPrecision(15)) : number,
  };
}

/** The limit of a constraint that `parseConstraint` has accepted, in all its digits. */
export function exactLimitOf(text: string): Fraction {
  const [, , , digits, percent] = FORM.exec(text)!;
  const [mantissa, exponent = "0"] = digits.replaceAll("_", "").toLowerCase().split("e");
  const [whole, decimals = ""] = mantissa.split(".");
  if (Math.abs(Number(exponent)) > MAX_EXPONENT)
    throw new InexactError(
      "option",
      `the exponent of a limit must be from -${MAX_EXPONENT} to ${MAX_EXPONENT}; got "${text}"`,
    );
  const power = Number(exponent) - decimals.length - (percent ? 2 : 0);
  return fraction(BigInt(whole + decimals) * 10n ** BigInt(Math.max(power, 0)), 10n ** BigInt(Math.max(-power, 0)));
}

export function verdictOf(circuit: ComparedCircuit, constraints: readonly Constraint[]): Verdict {
  const verdicts = constraints.map((constraint) => judge(constraint, rangeOf(circuit, constraint)));
  return verdicts.includes("missed") ? "missed" : verdicts.includes("unsure") ? "unsure" : "met";
}

/** The measures whose constraints a circuit meets by a sample's 95% interval alone, which proves nothing. */
export function estimatedIn({ intervals }: ComparedCircuit, constraints: readonly Constraint[]): string[] {
  return [...new Set(constraints.map(({ measure }) => measure))].filter((name) => intervals?.[name as Metric]);
}

/** The values that the figure may have. */
function rangeOf(circuit: ComparedCircuit, constraint: Constraint): [number, number] {
  const { values, intervals, lowerBounds, wceAtMost = Infinity } = circuit;
  const name = constraint.measure as Metric;
  const highest = lowerBounds?.includes(name) ? (name === "wce" ? wceAtMost : Infinity) : values[name];
  const [low, high] = intervals?.[name] ?? [values[name] ?? -Infinity, highest ?? Infinity];
  return constraint.isAbsolute ? [Math.max(low, -high, 0), Math.max(-low, high)] : [low, high];
}

function judge({ relation, limit }: Constraint, [low, high]: [number, number]): Verdict {
  const holds = (value: number): boolean => relation.includes(value < limit ? "<" : value > limit ? ">" : "=");
  if (holds(low) && holds(high)) return "met";
  return holds(low) || holds(high) || (low < limit && limit < high) ? "unsure" : "missed";
}
