// Inputs of a multiplier that must have the same error, so that one of them can stand for the others.
import { Builder } from "../../../circuit/builder.js";
import { coneOf, type Bus } from "../../../circuit/netlist.js";
import { LinearForm } from "../../../logic/rewriting/linear-form.js";
import { maxOf, minOf, sumOf } from "../../../support/integers.js";
import { inputBits, operandsOf } from "../../comparison/comparison.js";
import { operandWords } from "../../comparison/miter.js";
import { productTerms } from "../../comparison/words.js";
import { isProduct, type TiledForm } from "../form.js";
import type { Task } from "../plan.js";
import { maskOf, type Tile } from "../tile.js";

/** What may repeat in a sweep. Each fact is found out when a tile first asks. */
export class Repeats {
  /** The question depends only on the error and on 1/(a·b), which copies can share. */
  readonly mayCopy: boolean;
  readonly #form?: TiledForm;
  #shape?: ErrorShape;
  #isCommutative?: boolean;

  constructor({ form, needs, isWeighted, chances }: Task) {
    const { within, magnitudes, bitErrors, divisor } = needs;
    const isUniform = !isWeighted && chances[0].tables.every((table) => !table);
    this.#form = isUniform && isProduct(form.comparison) && !form.comparison.overflow ? form : undefined;
    this.mayCopy = within.length === 0 && !magnitudes && !bitErrors && divisor.offset + divisor.floor === 0;
  }

  /** Only for products of equally likely inputs. */
  get shape(): ErrorShape | undefined {
    return this.#form && (this.#shape ??= errorShapeOf(this.#form));
  }

  get isCommutative(): boolean {
    return this.#form !== undefined && (this.#isCommutative ??= isCommutative(this.#form));
  }
}

function addDesign(sum: LinearForm, { netlist, design }: TiledForm, inputs: Bus, sign = 1n): void {
  const copied = sum.net.copy(netlist, inputs);
  for (const { wire, weight } of design.terms) sum.add(copied[wire], sign * weight);
  sum.add(sum.net.one, sign * design.constant);
}

/** Whether swapping the operands gives the very same gates with the same weights. */
function isCommutative(form: TiledForm): boolean {
  const [first, second] = form.comparison.operands;
  if (first.width !== second.width || first.signed !== second.signed) return false;
  const difference = new LinearForm(new Builder(), form.design.bits);
  const [a, b] = [difference.net.input(first.width), difference.net.input(second.width)];
  addDesign(difference, form, [...a, ...b]);
  addDesign(difference, form, [...b, ...a], -1n);
  return difference.weights.size === 0 && difference.constant === 0n;
}

/** What is left of a form once the exact product's own terms are taken out. It is the error, unless the result wraps. */
export interface ErrorShape {
  /** The top bits of each operand that it does not depend on. */
  readonly ignored: ReadonlySet<number>;
  /** For each of its terms, the input bits that it depends on. */
  readonly supports: readonly bigint[];
  readonly least: bigint;
  readonly most: bigint;
  /** A bound on the exact product plus the error. */
  readonly leastResult: bigint;
}

export function errorShapeOf(form: TiledForm): ErrorShape {
  const { comparison } = form;
  const error = new LinearForm(new Builder(), form.design.bits);
  const inputs = error.net.input(inputBits(comparison));
  const [a, b] = operandWords(comparison.operands, inputs);
  const shift = BigInt(comparison.referenceShift);
  const exact = productTerms(error.net, a, b);
  addDesign(error, form, inputs);
  for (const { wire, weight } of exact) error.add(wire, -weight << shift);

  const result = new Map(error.weights);
  for (const { wire, weight } of exact) result.set(wire, (result.get(wire) ?? 0n) + (weight << shift));
  const extreme = (weights: Map<number, bigint>, pick: typeof minOf): bigint =>
    error.constant + sumOf([...weights.values()].map((weight) => pick(weight, 0n)));
  const { gates, fanins } = error.net.netlist;
  const isUsed = coneOf({ gates, fanins }, error.weights.keys());
  const supports = [0n, 0n, ...inputs.map((_, bit) => maskOf([bit]))];
  for (let node = supports.length, at = 3 * node; node < gates.length; node++, at += 3)
    supports.push(isUsed[node] ? supports[fanins[at]] | supports[fanins[at + 1]] | supports[fanins[at + 2]] : 0n);
  const ignored = [a, b].flatMap(({ wires }) => wires.slice(wires.findLastIndex((wire) => isUsed[wire]) + 1));
  return {
    ignored: new Set(ignored.map((wire) => inputs.indexOf(wire))),
    supports: [...error.weights.keys()].map((wire) => supports[wire]),
    least: extreme(error.weights, minOf),
    most: extreme(error.weights, maxOf),
    leastResult: extreme(result, minOf),
  };
}

/** A copy has the same errors only if neither it nor the original wraps. Often only the largest products can. */
export function mayWrap(
  { comparison, design }: TiledForm,
  { least, most, leastResult }: ErrorShape,
  tile: Tile,
): boolean {
  const last = tile.origin ^ maskOf([...tile.rows, ...tile.columns, ...tile.copies]);
  const products = [tile.origin, last].map((input) => {
    const [a, b] = operandsOf(comparison.operands, input);
    return (a * b) << BigInt(comparison.referenceShift);
  });
  const lowest = BigInt(design.lowest);
  return (
    maxOf(leastResult, minOf(...products) + least) < lowest ||
    maxOf(...products) + most >= lowest + (1n << BigInt(design.bits))
  );
}
