// From what a user says of one operand to its marginal.
import type { OperandShape } from "../../circuit/circuit.js";
import { uniformMarginal, type Marginal, type Span } from "../../engine/inputs/distribution.js";
import { range, sum } from "../../support/arrays.js";
import { describeValue } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { bitLength, maxOf, minOf, wordBounds } from "../../support/integers.js";

type Integer = number | bigint;
type Bin = readonly [value: Integer, weight: Integer] | { readonly value: Integer; readonly weight: Integer };

/** How one operand is distributed. docs/inputs.md defines each kind. */
export type OperandLaw =
  /** A fixed value. */
  | Integer
  /** Uniform, with both ends included. An end that is left out is the port's. */
  | { readonly min?: Integer; readonly max?: Integer }
  /** Normal, over the integers that fit the port. */
  | { readonly mean: Integer; readonly sd: number }
  /** Values with their weights, such as counts. */
  | { readonly histogram: Iterable<Bin> }
  /** The probability of a 1: for every bit, or for each from the least significant. */
  | { readonly bits: number | readonly number[] };

type Port = Required<OperandShape>;

/** A marginal, and the words for it in a report. */
export interface Described {
  readonly marginal: Marginal;
  readonly text: string;
}

/** A normal distribution ends this many deviations from its mean, where less than 2e-15 of it is left. */
const NORMAL_REACH = 8;
/** A wider normal distribution gets steps of equal probability, each under 1/2048 of a deviation long. */
const NORMAL_STEP_BITS = 16;

export function marginalOf(port: Port, law: OperandLaw | undefined): Described {
  if (law === undefined) return { marginal: uniformMarginal(port), text: "uniform" };
  if (typeof law === "number" || typeof law === "bigint") return rangeOf(port, { min: law, max: law });
  const keys = typeof law === "object" && law !== null ? Object.keys(law).sort().join() : "";
  if (["min", "max", "max,min"].includes(keys)) return rangeOf(port, law as { min?: Integer; max?: Integer });
  if (keys === "mean,sd" && "mean" in law) return normalOf(port, law.mean, law.sd);
  if (keys === "histogram" && "histogram" in law) return histogramOf(port, law.histogram);
  if (keys === "bits" && "bits" in law) return bitsOf(port, law.bits);
  throw fault(port, "give an integer, { min, max }, { mean, sd }, { histogram } or { bits }");
}

function fault({ name }: Port, problem: string): InexactError {
  return new InexactError("option", `operand ${name}: ${problem}`);
}

function checkValue(port: Port, value: Integer): bigint {
  const { min, max } = wordBounds(port.width, port.signed);
  if ((typeof value === "bigint" || Number.isSafeInteger(value)) && value >= min && value <= max) return BigInt(value);
  const hint = typeof value === "number" && value > Number.MAX_SAFE_INTEGER ? " (use a bigint past 2^53)" : "";
  throw fault(port, `a value must be an integer from ${min} to ${max}; got ${describeValue(value)}${hint}`);
}

function rangeOf(port: Port, ends: { min?: Integer; max?: Integer }): Described {
  const whole = wordBounds(port.width, port.signed);
  const [min, max] = [checkValue(port, ends.min ?? whole.min), checkValue(port, ends.max ?? whole.max)];
  if (min > max) throw fault(port, `the range from ${min} to ${max} is empty`);
  return { marginal: { spans: [{ min, max, share: 1 }] }, text: min === max ? `= ${min}` : `from ${min} to ${max}` };
}

function normalOf(port: Port, mean: Integer, sd: number): Described {
  if (typeof mean !== "bigint" && !Number.isFinite(mean)) throw fault(port, `the mean must be a number; got ${mean}`);
  if (!(Number.isFinite(NORMAL_REACH * sd) && sd > 0))
    throw fault(port, `the standard deviation must be a number above 0; got ${sd}`);
  const [centre, fraction] = typeof mean === "bigint" ? [mean, 0] : [BigInt(Math.floor(mean)), mean - Math.floor(mean)];
  const whole = wordBounds(port.width, port.signed);
  const low = maxOf(whole.min, centre + BigInt(Math.ceil(fraction - NORMAL_REACH * sd)));
  const high = minOf(whole.max, centre + BigInt(Math.floor(fraction + NORMAL_REACH * sd)));
  if (low > high)
    throw fault(
      port,
      `no integer from ${whole.min} to ${whole.max} is within ${NORMAL_REACH} deviations of the mean ${mean}`,
    );

  const stepBits = BigInt(Math.max(bitLength(high - low) - NORMAL_STEP_BITS, 0));
  const [first, length] = [(low >> stepBits) << stepBits, 1n << stepBits];
  const middle = Number(2n * (first - centre) + length - 1n) / 2 - fraction;
  const densities = new Float64Array(Number((high - first) >> stepBits) + 1).map((_, step) =>
    Math.exp(-(((middle + step * Number(length)) / sd) ** 2) / 2),
  );
  const total = densities.reduce((sum, density) => sum + density);
  const spans: Span[] = [];
  for (let step = 0, min = first; step < densities.length; step++, min += length)
    spans.push({ min, max: length === 1n ? min : min + length - 1n, share: densities[step] / total });
  return { marginal: { spans }, text: `normal with mean ${mean} and deviation ${sd}` };
}

function histogramOf(port: Port, rows: Iterable<Bin>): Described {
  const shape = "a histogram is a list of [value, weight] or of { value, weight }";
  if (typeof rows?.[Symbol.iterator] !== "function") throw fault(port, shape);
  const weights = new Map<bigint, number>();
  for (const row of rows) {
    const pair = typeof row === "object" && row !== null && "value" in row ? [row.value, row.weight] : row;
    if (pair?.length !== 2) throw fault(port, shape);
    const [value, weight] = [checkValue(port, pair[0]), typeof pair[1] === "bigint" ? Number(pair[1]) : pair[1]];
    if (!(Number.isFinite(weight) && weight >= 0))
      throw fault(port, `the weight of ${value} must be a number from 0 up; got ${describeValue(pair[1])}`);
    if (weight > 0) weights.set(value, (weights.get(value) ?? 0) + weight);
  }
  if (weights.size === 0) throw fault(port, "the histogram has no value with a weight above 0");
  const spans = [...weights].sort(([x], [y]) => (x < y ? -1 : 1)).map(([min, share]) => ({ min, max: min, share }));
  const text = `from a histogram of ${formatInteger(spans.length)} value${spans.length === 1 ? "" : "s"}`;
  return { marginal: { spans: normalised(spans) }, text };
}

function bitsOf(port: Port, bits: number | readonly number[]): Described {
  const ones = Array.isArray(bits) ? [...(bits as number[])] : range(port.width).map(() => bits as number);
  if (ones.length !== port.width)
    throw fault(port, `give one probability for all bits, or one for each of the ${port.width}; got ${ones.length}`);
  const wrong = ones.findIndex((one) => !(typeof one === "number" && one >= 0 && one <= 1));
  if (wrong >= 0) throw fault(port, `a bit's probability must be from 0 to 1; got ${describeValue(ones[wrong])}`);
  const chances = new Set(ones).size === 1 ? `probability ${ones[0]}` : `probabilities ${ones.join(" ")}`;
  return { marginal: { ones }, text: `with bits that are 1 with ${chances}` };
}

/** The same items, with shares that sum to 1. */
export function normalised<Item extends { readonly share: number }>(items: readonly Item[]): Item[] {
  const largest = items.reduce((most, { share }) => Math.max(most, share), 0);
  const total = sum(items.map(({ share }) => share / largest));
  return items.map((item) => ({ ...item, share: item.share / largest / total })).filter(({ share }) => share > 0);
}
