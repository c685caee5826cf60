import { InexactError } from "../support/errors.js";
import { squareRoot, sumOf } from "../support/integers.js";

/** The operations that a user can name. */
export const OPERATORS = ["mul", "add", "sub", "div", "sqrt", "square"] as const;

export type Operator = (typeof OPERATORS)[number];

interface ResultFormat {
  /** The result word stands for its value over 2^`fractionBits`. */
  readonly fractionBits?: number;
  /** The bits that an exact result must fit so as not to overflow. By default, the result port's integer bits. */
  readonly exactBits?: number;
}

/**
 * `add` and `mul` take all operands, so a carry-in is one more operand of one bit. `sub` takes the rest from the first.
 * `div` and `sqrt` round toward zero; a zero divisor and a negative radicand are invalid inputs.
 */
export interface NamedOperation extends ResultFormat {
  readonly kind: Operator;
}

/** `constant` + Σ weight · operand: what a tripler or a compressor stands for. */
export interface WeightedSum extends ResultFormat {
  readonly kind: "weighted";
  readonly weights: readonly number[];
  readonly constant?: number;
  /** For a cell: its result is Σ weight · output over all output ports, in place of the first port alone. */
  readonly outputWeights?: readonly number[];
}

/** The arithmetic that a circuit approximates. Signedness belongs to the ports. */
export type Operation = NamedOperation | WeightedSum;

const OPERAND_COUNTS: Record<Operator, readonly [least: number, most: number]> = {
  mul: [2, Infinity],
  add: [2, Infinity],
  sub: [2, Infinity],
  div: [2, 2],
  sqrt: [1, 1],
  square: [1, 1],
};

export const takesOneOperand = (operator: Operator | undefined): boolean =>
  operator === "sqrt" || operator === "square";

export function checkOperandCount(operation: Operation, count: number): void {
  const [least, most] =
    operation.kind === "weighted"
      ? [operation.weights.length, operation.weights.length]
      : OPERAND_COUNTS[operation.kind];
  if (count >= least && count <= most) return;
  const wanted = `${least === most ? "" : "at least "}${least} operand${least === 1 ? "" : "s"}`;
  throw new InexactError("circuit", `${operation.kind} takes ${wanted}, but the circuit has ${count}`);
}

/** The operation as a weighted sum of its `count` operands, if it is one. */
export function asWeightedSum(operation: Operation, count: number): WeightedSum | undefined {
  if (operation.kind === "weighted") return operation;
  if (operation.kind !== "add" && operation.kind !== "sub") return undefined;
  const weights = Array.from({ length: count }, (_, index) => (operation.kind === "sub" && index > 0 ? -1 : 1));
  return { kind: "weighted", weights };
}

/** The true result, unscaled and of any size, or `undefined` where the input is invalid. */
export function exactResult(operation: Operation, operands: readonly bigint[]): bigint | undefined {
  switch (operation.kind) {
    case "mul":
      return operands.reduce((product, operand) => product * operand);
    case "add":
      return sumOf(operands);
    case "sub":
      return operands.reduce((difference, operand) => difference - operand);
    case "div":
      return operands[1] === 0n ? undefined : operands[0] / operands[1];
    case "sqrt":
      return operands[0] < 0n ? undefined : squareRoot(operands[0]);
    case "square":
      return operands[0] * operands[0];
    case "weighted":
      return (
        BigInt(operation.constant ?? 0) +
        sumOf(operands.map((operand, index) => BigInt(operation.weights[index]) * operand))
      );
  }
}
