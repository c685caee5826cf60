import type { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import { ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { asWeightedSum, type Operation } from "../../circuit/operation.js";
import { zip } from "../../support/arrays.js";
import { wordBounds } from "../../support/integers.js";
import { exactBounds, isOperation, resultBounds, type NetlistComparison, type WordShape } from "./comparison.js";
import {
  bitsOf,
  difference,
  portWord,
  product,
  productTerms,
  quotient,
  root,
  shifted,
  signOf,
  sumWord,
  termsOf,
} from "./words.js";
import type { Word } from "./words.js";

/** A design and its reference side by side in one netlist, at one scale. */
export interface Miter {
  readonly actual: Word;
  readonly exact: Word;
  /** `actual` − `exact`. */
  readonly error: Word;
  /** A zero divisor or a negative radicand. */
  readonly invalid: Wire;
  /** A valid input whose exact result does not fit. */
  readonly overflows: Wire;
  /** The input belongs in the figures. */
  readonly counted: Wire;
}

/** `inputs` has a wire for each input bit, operand by operand. Any of them may be a constant. */
export function buildMiter(net: Builder, comparison: NetlistComparison, inputs: Bus): Miter {
  const { design, reference, operands, overflow } = comparison;
  const actual = shifted(circuitWord(net, design, inputs), comparison.designShift);
  const { result, invalid } = isOperation(reference)
    ? operationWord(net, reference, operands, inputs)
    : { result: circuitWord(net, reference, inputs), invalid: ZERO };

  const wrapped = overflow && portWord({ wires: bitsOf(result, overflow.fits.width), signed: overflow.fits.signed });
  const overflows = wrapped ? net.and(net.not(invalid), differs(net, result, wrapped)) : ZERO;
  // A skipped input may take any value, and the wrapped word is the narrower.
  const exact = shifted(wrapped && overflow.rule !== "count" ? wrapped : result, comparison.referenceShift);
  const counted = net.and(net.not(invalid), overflow?.rule === "skip" ? net.not(overflows) : ONE);
  return { actual, exact, error: difference(net, actual, exact), invalid, overflows, counted };
}

export function differs(net: Builder, x: Word, y: Word): Wire {
  const width = Math.max(x.wires.length, y.wires.length) + 1;
  return net.or(...zip(bitsOf(x, width), bitsOf(y, width)).map(([one, other]) => net.xor(one, other)));
}

/** The main result of a copy of `circuit`. */
export function circuitWord(net: Builder, circuit: Circuit, inputs: Bus): Word {
  const copied = net.copy(circuit.netlist, inputs);
  const ports = circuit.outputs.map(({ wires, signed }) =>
    portWord({ wires: wires.map((wire) => copied[wire]), signed }),
  );
  const weights = circuit.operation?.kind === "weighted" ? circuit.operation.outputWeights : undefined;
  if (!weights) return ports[0];
  const terms = ports.flatMap((port, index) => termsOf(port, BigInt(weights[index])));
  return sumWord(net, terms, 0n, resultBounds(circuit));
}

export function operandWords(shapes: readonly WordShape[], inputs: Bus): Word[] {
  let end = 0;
  return shapes.map(({ width, signed }) => ({
    wires: inputs.slice(end, (end += width)),
    bounds: wordBounds(width, signed),
  }));
}

export function operationWord(
  net: Builder,
  operation: Operation,
  shapes: readonly WordShape[],
  inputs: Bus,
): { result: Word; invalid: Wire } {
  const operands = operandWords(shapes, inputs);
  const [first, second] = operands;
  const bounds = exactBounds(operation, shapes);
  const sum = asWeightedSum(operation, operands.length);
  if (sum) {
    const terms = operands.flatMap((operand, index) => termsOf(operand, BigInt(sum.weights[index])));
    return { result: sumWord(net, terms, BigInt(sum.constant ?? 0), bounds), invalid: ZERO };
  }
  if (operation.kind === "mul") return { result: operands.reduce((x, y) => product(net, x, y)), invalid: ZERO };
  if (operation.kind === "square")
    return { result: sumWord(net, productTerms(net, first, first), 0n, bounds), invalid: ZERO };
  if (operation.kind === "sqrt") return { result: root(net, first, bounds), invalid: signOf(first) };
  return { result: quotient(net, first, second, bounds), invalid: net.nor(...second.wires) };
}
