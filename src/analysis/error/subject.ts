// From what a user names, a design and what it is held against, to the engine's comparison.
import { operandShapes, type Circuit, type OperandShape } from "../../circuit/circuit.js";
import {
  checkOperandCount,
  OPERATORS,
  takesOneOperand,
  type Operation,
  type Operator,
} from "../../circuit/operation.js";
import { exactBounds, isOperation, OVERFLOW_RULES, resultBounds } from "../../engine/comparison/comparison.js";
import type { Comparison, OverflowRule, PlainFunction } from "../../engine/comparison/comparison.js";
import { widthOf } from "../../engine/comparison/words.js";
import { range } from "../../support/arrays.js";
import { checkChoice, checkCircuit, checkFlags, checkInteger, describeValue } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { wordBounds } from "../../support/integers.js";

/** A design or a reference in plain JavaScript. It gets numbers, or `bigint`s under the option `bigint`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a union of the two kinds would refuse `(a, b) => a * b`
export type Behaviour = (...operands: any[]) => number | bigint;

export interface SubjectOptions {
  /** The operation that the design stands for, in place of its own. */
  readonly op?: Operator;
  /** Reads the operands and the result as two's complement, or not, whatever the design says. */
  readonly signed?: boolean;
  /** A circuit or a function to hold the design against, in place of exact arithmetic. */
  readonly against?: Circuit | Behaviour;
  /** For an input whose exact result does not fit the result port. By default it is skipped, with a note. */
  readonly overflow?: OverflowRule;
  /** For a function as the design: the bits of each operand, or of both. */
  readonly width?: number | readonly number[];
  /** Gives a function its operands as `bigint`s. */
  readonly bigint?: boolean;
}

const MAX_FUNCTION_WIDTH = 4096;
const SAFE_INTEGER_BITS = 53;

export function nameOf(model: Circuit | Behaviour): string {
  return typeof model === "function" ? model.name || "function" : model.name;
}

export function comparisonOf(subject: Circuit | Behaviour, options: SubjectOptions): Comparison {
  checkModel("the design", subject);
  if (options.against !== undefined) checkModel("against", options.against);
  if (options.op !== undefined) checkChoice("op", options.op, OPERATORS);
  checkFlags({ signed: options.signed, bigint: options.bigint });
  const rule = checkChoice("overflow", options.overflow ?? "skip", OVERFLOW_RULES);
  const operands = operandsOf(subject, options);
  const modelOf = (model: Circuit | Behaviour): Circuit | PlainFunction =>
    typeof model === "function" ? checked(model, operands, options.bigint) : withSign(model, options.signed);

  const design = modelOf(subject);
  const against = options.against && withResultOf(subject, options.against);
  const reference = against ? modelOf(against) : operationOf(subject, options.op, operands.length);
  if ("netlist" in reference) checkSameOperands(nameOf(subject), operands, reference);
  const [designBits, referenceBits] = [fractionBitsOf(design), fractionBitsOf(reference)];
  const fractionBits = Math.max(designBits, referenceBits);
  const scale = { designShift: fractionBits - designBits, referenceShift: fractionBits - referenceBits };
  const resultBits = resultBitsOf(design, reference, operands);
  const fits = typeof design !== "function" && isOperation(reference) && overflowShape(design, reference, resultBits);
  return { operands, design, reference, ...scale, fractionBits, resultBits, ...(fits && { overflow: { rule, fits } }) };
}

function checkModel(role: string, model: unknown): void {
  if (typeof model !== "function") checkCircuit(model, role, "a circuit or a function");
}

/** Two circuits may declare the same outputs in another order. */
function withResultOf(design: Circuit | Behaviour, reference: Circuit | Behaviour): Circuit | Behaviour {
  if (typeof design === "function" || typeof reference === "function") return reference;
  const { outputs, operation } = reference;
  const at = outputs.findIndex(({ name, probe }) => name === design.outputs[0].name && !probe);
  const isReordered = at > 0 && design.outputs.some(({ name }) => name === outputs[0].name);
  if (!isReordered || operation?.kind === "weighted" || operation?.fractionBits) return reference;
  return { ...reference, outputs: [outputs[at], ...outputs.toSpliced(at, 1)] };
}

function withSign(circuit: Circuit, signed?: boolean): Circuit {
  // The difference of unsigned operands may have a signed port, and keeps it.
  if (signed === undefined || (!signed && !circuit.inputs.some((port) => port.signed))) return circuit;
  // A port of one bit is a carry, which has no sign.
  const resign = (ports: Circuit["inputs"]): Circuit["inputs"] =>
    ports.map((port) => ({ ...port, signed: signed && port.wires.length > 1 }));
  return { ...circuit, inputs: resign(circuit.inputs), outputs: resign(circuit.outputs) };
}

function operandsOf(subject: Circuit | Behaviour, options: SubjectOptions): Required<OperandShape>[] {
  const { width, op, signed, against } = options;
  if (typeof subject !== "function") {
    if (width !== undefined) throw new InexactError("option", "width is for a function: a circuit has its own ports");
    return operandShapes(withSign(subject, signed));
  }
  if (width === undefined && typeof against === "object") return operandShapes(withSign(against, signed));
  if (width === undefined)
    throw new InexactError("option", 'a function needs the width of its operands, as in { op: "mul", width: 8 }');
  const widths = Array.isArray(width)
    ? (width as number[])
    : range(takesOneOperand(op) ? 1 : subject.length || 2).map(() => width as number);
  return widths.map((bits, index) => ({
    name: index < 26 ? String.fromCharCode(97 + index) : `x${index}`,
    width: checkInteger("width", bits, 1, MAX_FUNCTION_WIDTH),
    signed: signed ?? false,
  }));
}

function operationOf(subject: Circuit | Behaviour, op: Operator | undefined, operandCount: number): Operation {
  const own = typeof subject === "function" ? undefined : subject.operation;
  if (typeof subject !== "function" && subject.float)
    throw new InexactError(
      "circuit",
      `${subject.name} works in floating point, which integer metrics do not suit: use the command analyze, or analyzeFloat from inexact/float`,
    );
  const operation = op === undefined || op === own?.kind ? own : { kind: op };
  if (!operation) {
    if (typeof subject !== "function" && subject.citation !== undefined)
      throw new InexactError(
        "circuit",
        `${subject.name} stands for no single operation: give against, a circuit to hold it to`,
      );
    const choices = OPERATORS.join(", ");
    throw new InexactError("circuit", `${nameOf(subject)} does not say what it computes: give op, one of ${choices}`);
  }
  checkOperandCount(operation, operandCount);
  return operation;
}

function checkSameOperands(name: string, operands: readonly Required<OperandShape>[], other: Circuit): void {
  const describe = (shapes: readonly Required<OperandShape>[]): string =>
    shapes.map(({ width, signed }) => `${signed ? "signed " : ""}${width}`).join(" and ");
  const [ours, theirs] = [describe(operands), describe(operandShapes(other))];
  if (ours !== theirs)
    throw new InexactError("circuit", `${name} takes operands of ${ours} bits, but ${other.name} takes ${theirs}`);
}

function fractionBitsOf(model: Comparison["reference"]): number {
  return "netlist" in model ? (model.operation?.fractionBits ?? 0) : 0;
}

/** A function has no port: its result is taken to be as wide as the reference's, or as all its operands. */
function resultBitsOf(
  design: Comparison["design"],
  reference: Comparison["reference"],
  operands: Comparison["operands"],
): number {
  if (typeof design !== "function") return widthOf(resultBounds(design));
  if (typeof reference === "function") return operands.reduce((bits, { width }) => bits + width, 0);
  return widthOf(isOperation(reference) ? exactBounds(reference, operands) : resultBounds(reference));
}

/** The word that an exact result must fit, if some do not. */
function overflowShape(
  design: Circuit,
  operation: Operation,
  resultBits: number,
): { width: number; signed: boolean } | undefined {
  // A cell's outputs may fall short of its inputs' sum by design: that is its error.
  if (operation.kind === "weighted" && operation.outputWeights) return undefined;
  const fits = { width: operation.exactBits ?? resultBits - fractionBitsOf(design), signed: design.outputs[0].signed };
  if (fits.width < Number(fits.signed)) {
    const sizes = `a result of ${resultBits} bits cannot have ${fractionBitsOf(design)} fraction bits`;
    throw new InexactError("circuit", `${design.name}: ${sizes}, since no exact result would fit it`);
  }
  const [exact, room] = [exactBounds(operation, operandShapes(design)), wordBounds(fits.width, fits.signed)];
  return exact.min < room.min || exact.max > room.max ? fits : undefined;
}

function checked(behaviour: Behaviour, operands: Comparison["operands"], asBigints = false): PlainFunction {
  if (!asBigints && operands.some(({ width }) => width > SAFE_INTEGER_BITS))
    throw new InexactError(
      "option",
      `an operand over ${SAFE_INTEGER_BITS} bits does not fit a number: set bigint: true`,
    );
  const call = behaviour as (...operands: (number | bigint)[]) => unknown;
  return (row) => {
    const result = call(...(asBigints ? row : row.map(Number)));
    if (typeof result === "bigint") return result;
    if (Number.isSafeInteger(result)) return BigInt(result as number);
    const rule = Number.isInteger(result) ? "a bigint past 2^53 (set bigint: true)" : "an integer";
    throw new InexactError(
      "circuit",
      `${nameOf(behaviour)}(${row.join(", ")}) must give ${rule}; got ${describeValue(result)}`,
    );
  };
}
