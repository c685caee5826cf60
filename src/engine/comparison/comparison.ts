import type { Circuit, OperandShape } from "../../circuit/circuit.js";
import { asWeightedSum, type Operation } from "../../circuit/operation.js";
import { abs, maxOf, minOf, squareRoot, wordBounds, type Bounds } from "../../support/integers.js";

export const OVERFLOW_RULES = ["skip", "wrap", "count"] as const;

/** What becomes of an input whose exact result does not fit: left out, wrapped to fit, or scored as it is. */
export type OverflowRule = (typeof OVERFLOW_RULES)[number];

/** A user's function, behind a check of what it returns. */
export type PlainFunction = (operands: readonly bigint[]) => bigint;

export interface WordShape {
  readonly width: number;
  readonly signed: boolean;
}

/** Two ways to compute one result. Error = design · 2^`designShift` − reference · 2^`referenceShift`. */
export interface Comparison {
  readonly operands: readonly Required<OperandShape>[];
  readonly design: Circuit | PlainFunction;
  readonly reference: Operation | Circuit | PlainFunction;
  readonly designShift: number;
  readonly referenceShift: number;
  /** Both sides, once shifted, are in units of 2^−`fractionBits`. */
  readonly fractionBits: number;
  /** The bits of the design's result, fraction bits included. */
  readonly resultBits: number;
  /** Absent when every exact result fits. */
  readonly overflow?: { readonly rule: OverflowRule; readonly fits: WordShape };
}

/** A comparison without a plain function: it is plain data, and can be made into gates. */
export interface NetlistComparison extends Comparison {
  readonly design: Circuit;
  readonly reference: Operation | Circuit;
}

export function isNetlistComparison(comparison: Comparison): comparison is NetlistComparison {
  return typeof comparison.design !== "function" && typeof comparison.reference !== "function";
}

export function isOperation(reference: Comparison["reference"]): reference is Operation {
  return "kind" in reference;
}

export function inputBits({ operands }: Comparison): number {
  return operands.reduce((bits, { width }) => bits + width, 0);
}

/** The inputs whose number has `index` in its top `bits` bits. */
export interface Part {
  readonly bits: number;
  readonly index: number;
}

export const WHOLE: Part = { bits: 0, index: 0 };

/** The number of a part's first input, and the bits that count through the rest. */
export function extentOf(comparison: Comparison, { bits, index }: Part): { first: bigint; freeBits: number } {
  const freeBits = inputBits(comparison) - bits;
  return { first: BigInt(index) << BigInt(freeBits), freeBits };
}

/** The operands in an input's number, the first in its lowest bits. */
export function operandsOf(shapes: readonly WordShape[], input: bigint): bigint[] {
  let rest = input;
  return shapes.map(({ width, signed }) => {
    const operand = signed ? BigInt.asIntN(width, rest) : BigInt.asUintN(width, rest);
    rest >>= BigInt(width);
    return operand;
  });
}

export function largestMagnitude({ min, max }: Bounds): bigint {
  return maxOf(abs(min), abs(max));
}

export function productBounds(x: Bounds, y: Bounds): Bounds {
  const corners = [x.min * y.min, x.min * y.max, x.max * y.min, x.max * y.max];
  return { min: minOf(...corners), max: maxOf(...corners) };
}

export function weightedBounds(parts: readonly Bounds[], weights: readonly number[], constant = 0): Bounds {
  return parts
    .map((part, index) => productBounds(part, { min: BigInt(weights[index]), max: BigInt(weights[index]) }))
    .reduce((x, y) => ({ min: x.min + y.min, max: x.max + y.max }), { min: BigInt(constant), max: BigInt(constant) });
}

/** The least and the greatest exact result. */
export function exactBounds(operation: Operation, operands: readonly WordShape[]): Bounds {
  const parts = operands.map(({ width, signed }) => wordBounds(width, signed));
  const sum = asWeightedSum(operation, operands.length);
  if (sum) return weightedBounds(parts, sum.weights, sum.constant);
  if (operation.kind === "mul") return parts.reduce(productBounds);
  if (operation.kind === "square") return { min: 0n, max: largestMagnitude(parts[0]) ** 2n };
  if (operation.kind === "sqrt") return { min: 0n, max: squareRoot(parts[0].max) };
  return productBounds(parts[0], { min: operands[1].signed ? -1n : 0n, max: 1n });
}

/** The values that a circuit's main result can hold. */
export function resultBounds({ outputs, operation }: Circuit): Bounds {
  const ports = outputs.map(({ wires, signed }) => wordBounds(wires.length, signed));
  return operation?.kind === "weighted" && operation.outputWeights
    ? weightedBounds(ports, operation.outputWeights)
    : ports[0];
}
