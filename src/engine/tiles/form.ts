// What a tiled sweep knows of a comparison: its results as weighted sums of the wires that enter their exact adders.
import { Builder } from "../../circuit/builder.js";
import { compact, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";
import { asWeightedSum } from "../../circuit/operation.js";
import { LinearForm } from "../../logic/rewriting/linear-form.js";
import { linearFormOf, Rewriter } from "../../logic/rewriting/rewrite.js";
import { bitLength } from "../../support/integers.js";
import { exactBounds, inputBits, isOperation, largestMagnitude, resultBounds } from "../comparison/comparison.js";
import type { NetlistComparison } from "../comparison/comparison.js";
import { circuitWord, operationWord } from "../comparison/miter.js";
import { shifted, type Term } from "../comparison/words.js";

/** Results are exact doubles, with room to add many. */
export const MAX_FORM_BITS = 48;

/** A result, which is one of the 2^`bits` values from `lowest` up: `constant` + Σ terms, modulo 2^`bits`. */
export interface WordForm {
  readonly bits: number;
  readonly lowest: number;
  readonly terms: readonly Term[];
  readonly constant: bigint;
}

export interface TiledForm {
  readonly comparison: NetlistComparison;
  readonly netlist: Netlist;
  readonly design: WordForm;
  /** Absent where the exact result needs no gates: in a row, a product of two operands or a sum is a straight line. */
  readonly reference?: WordForm;
  /** The length of the largest |exact|, or more. */
  readonly exactBits: number;
}

export function isProduct({ reference, operands }: NetlistComparison): boolean {
  return isOperation(reference) && reference.kind === "mul" && operands.length === 2;
}

/** The weights of the operands, if the comparison is of adders. */
export function addendWeights({ design, reference, operands }: NetlistComparison): readonly number[] | undefined {
  const operation = isOperation(reference) ? reference : design.operation;
  return operation && asWeightedSum(operation, operands.length)?.weights;
}

/** Nothing, if a result is too wide or an input can be invalid. */
export function tiledFormOf(comparison: NetlistComparison): TiledForm | undefined {
  const { reference, operands, designShift, referenceShift } = comparison;
  const net = new Builder();
  const inputs = net.input(inputBits(comparison));
  const words = [shifted(circuitWord(net, comparison.design, inputs), designShift)];
  if (!isOperation(reference)) words.push(shifted(circuitWord(net, reference, inputs), referenceShift));
  else if (!isProduct(comparison) && !addendWeights(comparison)) {
    const { result, invalid } = operationWord(net, reference, operands, inputs);
    if (invalid !== ZERO) return undefined;
    words.push(shifted(result, referenceShift));
  }
  const bounds = isOperation(reference) ? exactBounds(reference, operands) : resultBounds(reference);
  const exactBits = bitLength(largestMagnitude(bounds)) + referenceShift;
  if (exactBits > MAX_FORM_BITS || words.some(({ wires }) => wires.length > MAX_FORM_BITS || wires.length === 0))
    return undefined;

  const forms = words.map(({ wires, bounds }) =>
    wordFormOf(linearFormOf(net, wires), bounds.min < 0n ? -(2 ** (wires.length - 1)) : 0),
  );
  return { comparison, exactBits, ...compacted(net, forms) };
}

/** The form rewritten further, in `net`, where each node of its netlist has become `wires[node]`. */
export function rewritten(form: TiledForm, net: Builder, wires: Int32Array): TiledForm {
  const forms = wordsOf(form).map((word) => {
    const sum = new LinearForm(net, word.bits);
    const { terms } = withWires(word, wires);
    for (const { wire, weight } of [...terms, { wire: net.one, weight: word.constant }]) sum.add(wire, weight);
    new Rewriter(
      net,
      terms.map(({ wire }) => wire),
    ).rewrite(sum);
    return wordFormOf(sum, word.lowest);
  });
  return { ...form, ...compacted(net, forms) };
}

function wordFormOf({ weights, constant, bits }: LinearForm, lowest: number): WordForm {
  return { bits, lowest, terms: [...weights].map(([wire, weight]) => ({ wire, weight })), constant };
}

function compacted(net: Builder, forms: readonly WordForm[]): Pick<TiledForm, "netlist" | "design" | "reference"> {
  const { netlist, moved } = compact(net.netlist, forms.flatMap(wiresOf));
  const [design, reference] = forms.map((form) => withWires(form, moved));
  return { netlist, design, reference };
}

export function wiresOf({ terms }: WordForm): Wire[] {
  return terms.map(({ wire }) => wire);
}

/** The form in a copy of its netlist, in which each node has become `wires[node]`. */
export function withWires(form: WordForm, wires: Int32Array): WordForm {
  return { ...form, terms: form.terms.map(({ wire, weight }) => ({ wire: wires[wire], weight })) };
}

/** The design's, and then the reference's if it has one. */
export function wordsOf({ design, reference }: TiledForm): WordForm[] {
  return reference ? [design, reference] : [design];
}
