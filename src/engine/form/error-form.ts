// The error of a design as a short weighted sum of wires. Its exact adders are rewritten away, and what they add up
// cancels against the reference, so that only the wires around its approximate cells are left.
import { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { asWeightedSum, type Operation } from "../../circuit/operation.js";
import { LinearForm } from "../../logic/rewriting/linear-form.js";
import { linearFormOf } from "../../logic/rewriting/rewrite.js";
import { inputBits, isOperation, type NetlistComparison, type WordShape } from "../comparison/comparison.js";
import { circuitWord, operandWords, operationWord } from "../comparison/miter.js";
import { productTerms, shifted, termsOf, type Term, type Word } from "../comparison/words.js";

/** All its wires are in one builder, and all its values are in the comparison's units. */
export interface ErrorForm {
  readonly net: Builder;
  /** A wire for each input bit, operand by operand. */
  readonly inputs: Bus;
  /** The design's result. */
  readonly actual: Word;
  /** `actual`, modulo its own width. */
  readonly design: LinearForm;
  /**
   * Design minus reference, modulo 2^`error.bits`: the width of the narrowest word that was rewritten or wrapped. It
   * says nothing of an input that is invalid, or is skipped because it overflows.
   */
  readonly error: LinearForm;
}

/** Adders that are plain gates are seen best once `recoverAdders` has been through the circuits. */
export function errorFormOf(comparison: NetlistComparison): ErrorForm {
  const { designShift, referenceShift, overflow } = comparison;
  const net = new Builder();
  const inputs = net.input(inputBits(comparison));
  const actual = shifted(circuitWord(net, comparison.design, inputs), designShift);
  const design = linearFormOf(net, actual.wires);
  const reference = referenceTerms(net, comparison, inputs);

  const referenceBits = Math.min(reference.bits, overflow?.rule === "wrap" ? overflow.fits.width : Infinity);
  const error = new LinearForm(net, Math.min(design.bits, referenceBits + referenceShift));
  error.addForm(design);
  for (const { wire, weight } of reference.terms) error.add(wire, -weight << BigInt(referenceShift));
  return { net, inputs, actual, design, error };
}

/** The unshifted reference as a sum, modulo 2^`bits`. */
function referenceTerms(
  net: Builder,
  { reference, operands: shapes }: NetlistComparison,
  inputs: Bus,
): { terms: Term[]; bits: number } {
  const rewritten = ({ wires }: Word): { terms: Term[]; bits: number } => {
    const { weights, constant, bits } = linearFormOf(net, wires);
    const terms = [...weights].map(([wire, weight]) => ({ wire, weight }));
    return { terms: [...terms, { wire: net.one, weight: constant }], bits };
  };
  if (!isOperation(reference)) return rewritten(circuitWord(net, reference, inputs));

  const terms = operationTerms(net, reference, shapes, inputs);
  return terms ? { terms, bits: Infinity } : rewritten(operationWord(net, reference, shapes, inputs).result);
}

/** A sum, a difference, a square or the product of two operands, as a weighted sum of wires. */
export function operationTerms(
  net: Builder,
  operation: Operation,
  shapes: readonly WordShape[],
  inputs: Bus,
): Term[] | undefined {
  const operands = operandWords(shapes, inputs);
  const sum = asWeightedSum(operation, operands.length);
  if (sum) {
    const terms = operands.flatMap((operand, index) => termsOf(operand, BigInt(sum.weights[index])));
    return [...terms, { wire: net.one, weight: BigInt(sum.constant ?? 0) }];
  }
  const isProduct = operation.kind === "square" || (operation.kind === "mul" && operands.length === 2);
  return isProduct ? productTerms(net, operands[0], operands.at(-1)!) : undefined;
}
