// Binary floating-point formats of up to 32 bits, laid out as in IEEE 754. A double holds any product of two exactly.
import { wrongType } from "../support/checks.js";
import { InexactError } from "../support/errors.js";

/** A sign, then the exponent, then the fraction. */
export interface FloatFormat {
  readonly exponentBits: number;
  readonly fractionBits: number;
}

export const BINARY32: FloatFormat = { exponentBits: 8, fractionBits: 23 };
export const BINARY16: FloatFormat = { exponentBits: 5, fractionBits: 10 };
const ALIASES = new Map([
  ["binary32", "e8m23"],
  ["binary16", "e5m10"],
  ["bfloat16", "e8m7"],
]);

export type FloatClass = "normal" | "zero" | "subnormal" | "infinity" | "nan";
export type Rounding = "truncated" | "nearest";

export const floatWidth = ({ exponentBits, fractionBits }: FloatFormat): number => 1 + exponentBits + fractionBits;
export const biasOf = ({ exponentBits }: FloatFormat): number => (1 << (exponentBits - 1)) - 1;
const infinityOf = ({ exponentBits, fractionBits }: FloatFormat): number => ((1 << exponentBits) - 1) << fractionBits;
export const quietNaN = (format: FloatFormat): number => infinityOf(format) | (1 << (format.fractionBits - 1));

/** A pattern without its sign. Neighbouring numbers of one sign differ by 1 in it. */
export const magnitudeOf = (format: FloatFormat, pattern: number): number =>
  pattern & (-1 >>> (33 - floatWidth(format)));

export function floatFormatNamed(name: string): FloatFormat {
  const [exponentBits, fractionBits] =
    /^e([2-8])m(\d+)$/
      .exec(ALIASES.get(name) ?? name)
      ?.slice(1)
      .map(Number) ?? [];
  if (fractionBits >= 1 && fractionBits <= 23) return { exponentBits, fractionBits };
  throw new InexactError(
    "option",
    `a floating-point format is ${[...ALIASES.keys()].join(", ")}, or like e5m2, with 2 to 8 exponent bits and 1 to 23 fraction bits; got "${name}"`,
  );
}

export function floatFormatName({ exponentBits, fractionBits }: FloatFormat): string {
  const name = `e${exponentBits}m${fractionBits}`;
  return [...ALIASES].find(([, meaning]) => meaning === name)?.[0] ?? name;
}

export function classOf(format: FloatFormat, pattern: number): FloatClass {
  const magnitude = magnitudeOf(format, pattern);
  if (magnitude >= infinityOf(format)) return magnitude === infinityOf(format) ? "infinity" : "nan";
  if (magnitude >> format.fractionBits > 0) return "normal";
  return magnitude === 0 ? "zero" : "subnormal";
}

const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** `2 ** exponent` is not exact in every engine, and is slow. */
export function powerOfTwo(exponent: number): number {
  double.setUint32(0, (exponent + 1023) << 20);
  double.setUint32(4, 0);
  return double.getFloat64(0);
}

/** The power of two that the last place is worth, for a finite number of this size. */
export function lastPlace(format: FloatFormat, size: number): number {
  double.setFloat64(0, size);
  return Math.max((double.getUint32(0) >>> 20) - 1023, 1 - biasOf(format)) - format.fractionBits;
}

/** The number that a bit pattern stands for. */
export function decodeFloat(format: FloatFormat, pattern: number): number {
  checkOperands(format, pattern);
  const { fractionBits } = format;
  const magnitude = magnitudeOf(format, pattern);
  const sign = magnitude === pattern ? 1 : -1;
  if (magnitude >= infinityOf(format)) return magnitude === infinityOf(format) ? sign * Infinity : NaN;
  const binade = Math.max(magnitude >> fractionBits, 1);
  const significand = magnitude - ((binade - 1) << fractionBits);
  return sign * significand * powerOfTwo(binade - biasOf(format) - fractionBits);
}

/** The pattern of a number, with ties to even. One that is too large gives an infinity under either rounding. */
export function encodeFloat(format: FloatFormat, value: number, rounding: Rounding = "nearest"): number {
  checkOperands(format, value);
  if (Number.isNaN(value)) return quietNaN(format);
  const { fractionBits } = format;
  const sign = value < 0 || Object.is(value, -0) ? powerOfTwo(floatWidth(format) - 1) : 0;
  const size = Math.min(Math.abs(value), powerOfTwo(biasOf(format) + 1));
  const place = lastPlace(format, size);
  const units = size * powerOfTwo(-place);
  const whole = Math.floor(units);
  const roundsUp = rounding === "nearest" && (units - whole > 0.5 || (units - whole === 0.5 && whole % 2 === 1));
  // The leading one of `whole` adds the last step to the exponent, and so does a carry from rounding.
  return sign + ((place + fractionBits + biasOf(format) - 1) << fractionBits) + whole + Number(roundsUp);
}

function checkOperands(format: FloatFormat, value: number): void {
  if (typeof format?.fractionBits !== "number") throw wrongType("the format", "{ exponentBits, fractionBits }", format);
  if (typeof value !== "number") throw wrongType("the value", `a number, not a ${typeof value}`, value);
}
