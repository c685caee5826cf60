import { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import { compact, coneOf, type Bus } from "../../circuit/netlist.js";
import { sum } from "../../support/arrays.js";
import { operandWords } from "../comparison/miter.js";
import { LinearForm } from "../../logic/rewriting/linear-form.js";
import { linearFormOf } from "../../logic/rewriting/rewrite.js";
import { productTerms } from "../comparison/words.js";
import type { ProductForm } from "./tile.js";

/** Weights are exact doubles, with room to add many. */
export const MAX_FORM_BITS = 48;

export function productFormOf({ netlist: source, inputs, outputs: [result] }: Circuit): ProductForm {
  const net = new Builder();
  const widths = inputs.map(({ wires }) => wires.length);
  const copied = net.copy(source, net.input(sum(widths)));
  const { weights, constant, bits } = linearFormOf(
    net,
    result.wires.map((wire) => copied[wire]),
  );
  const { netlist, moved } = compact(net.netlist, weights.keys());
  const wires = [...weights.keys()].map((wire) => moved[wire]);
  return {
    widths,
    bits,
    isSigned: result.signed,
    netlist,
    wires,
    weights: [...weights.values()].map(Number),
    constant: Number(constant),
  };
}

function placed(
  net: Builder,
  form: ProductForm,
  inputs: Bus,
  into = new LinearForm(net, form.bits),
  sign = 1,
): LinearForm {
  const copied = net.copy(form.netlist, inputs);
  form.wires.forEach((wire, index) => into.add(copied[wire], BigInt(sign * form.weights[index])));
  into.add(net.one, BigInt(sign * form.constant));
  return into;
}

/** Whether swapping the operands gives the very same gates with the same weights. */
export function isCommutative(form: ProductForm): boolean {
  const net = new Builder();
  const [a, b] = form.widths.map((width) => net.input(width));
  if (a.length !== b.length) return false;
  const { weights, constant } = placed(net, form, [...b, ...a], placed(net, form, [...a, ...b]), -1);
  return weights.size === 0 && constant === 0n;
}

/** What is left of a form once the exact product's own terms are taken out. It is the error, unless the result wraps. */
export interface ErrorShape {
  /** For each operand, how many of its low bits it depends on. */
  readonly bitsUsed: readonly number[];
  readonly least: number;
  readonly most: number;
  /** A bound on the exact product plus the error. */
  readonly leastResult: number;
}

export function errorShapeOf(form: ProductForm, signs: readonly boolean[]): ErrorShape {
  const net = new Builder();
  const inputs = net.input(sum(form.widths));
  const [a, b] = operandWords(
    form.widths.map((width, index) => ({ width, signed: signs[index] })),
    inputs,
  );
  const error = placed(net, form, inputs);
  const exact = productTerms(net, a, b);
  for (const { wire, weight } of exact) error.add(wire, -weight);

  const used = coneOf(net.netlist, error.weights.keys());
  const result = new Map(error.weights);
  for (const { wire, weight } of exact) result.set(wire, (result.get(wire) ?? 0n) + weight);
  const extreme = (weights: Map<number, bigint>, pick: typeof Math.min): number =>
    Number(error.constant) + sum([...weights.values()].map((weight) => pick(Number(weight), 0)));
  return {
    bitsUsed: [a, b].map(({ wires }) => wires.findLastIndex((wire) => used[wire]) + 1),
    least: extreme(error.weights, Math.min),
    most: extreme(error.weights, Math.max),
    leastResult: extreme(result, Math.min),
  };
}
