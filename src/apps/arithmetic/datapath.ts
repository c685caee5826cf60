import type { OperandShape } from "../../circuit/circuit.js";
import { bitLength } from "../../support/integers.js";
import { InexactError } from "../../support/errors.js";
import type { Need } from "./roles.js";
import { bothSides, type Pair, type Unit } from "./unit.js";
import type { Workbench } from "./workbench.js";

/** A multiplier seen as data times weight, whichever operand each is. */
export interface Multiplier {
  readonly units: Pair<Unit>;
  readonly isDataFirst: boolean;
  readonly data: Required<OperandShape>;
  readonly weight: Required<OperandShape>;
}

export function multiplierOf(bench: Workbench, need: Need, isDataFirst: boolean): Multiplier {
  const units = bench.unit("mul", need);
  const [a, b] = units.exact.operands;
  return { units, isDataFirst, data: isDataFirst ? a : b, weight: isDataFirst ? b : a };
}

/** The bits that a port has for a value that is never negative. */
export const magnitudeBits = ({ width, signed }: Required<OperandShape>): number => width - Number(signed);

/** A multiplier and the adder that sums its products. An unsigned port takes a weight's magnitude, and the sign goes round it. */
export class Datapath {
  constructor(
    readonly multiplier: Multiplier,
    readonly mul: Unit,
    readonly add: Unit,
    /** Products are divided by this power of two and rounded down, where the adder is too narrow for whole sums. */
    readonly productUnit: number,
    readonly kernels: WebAssembly.Module | undefined,
  ) {}

  /** The terms `data` · `weight` as the adder receives them. They are not counted as used. */
  terms(out: Float64Array, data: Float64Array, weight: number): void {
    const operand = this.#operandFor(weight);
    this.mul.compute(out, this.multiplier.isDataFirst ? [data, operand] : [operand, data]);
    const factor = (operand === weight ? 1 : -1) / this.productUnit;
    if (factor !== 1) for (let i = 0; i < out.length; i++) out[i] = Math.floor(out[i] * factor);
  }

  /** `terms`, which are counted as used. */
  products(data: Float64Array, weight: number): Float64Array {
    const terms = new Float64Array(data.length);
    this.terms(terms, data, weight);
    this.use(
      data.length,
      (index) => data[index],
      () => weight,
    );
    return terms;
  }

  /** Counts products as used. */
  use(count: number, dataAt: (index: number) => number, weightAt: (index: number) => number): void {
    const data = this.multiplier.isDataFirst ? 0 : 1;
    this.mul.use(count, (operand, index) => (operand === data ? dataAt(index) : this.#operandFor(weightAt(index))));
  }

  #operandFor(weight: number): number {
    return this.multiplier.weight.signed ? weight : Math.abs(weight);
  }
}

/** The datapaths for sums of products of each list of `weights` with data from `min` to `max`. */
export function datapathsFor(
  bench: Workbench,
  multiplier: Multiplier,
  weights: readonly ArrayLike<number>[],
  { min, max }: { min: number; max: number },
): Pair<Datapath> {
  let [product, total, signed] = [0, 0, multiplier.data.signed || multiplier.weight.signed];
  for (const list of weights) {
    let [low, high] = [0, 0];
    for (const weight of Array.from(list)) {
      checkWeight(bench, multiplier.weight, weight);
      low += Math.min(weight * min, weight * max, 0);
      high += Math.max(weight * min, weight * max, 0);
      product = Math.max(product, Math.abs(weight * min), Math.abs(weight * max));
    }
    total = Math.max(total, -low, high);
    signed ||= low < 0;
  }
  if (total > Number.MAX_SAFE_INTEGER)
    throw new InexactError("limit", `the sums of ${bench.application} would pass 2^53: give the operands fewer bits`);
  const [productBits, sumBits] = [product, total].map((value) => bitLength(BigInt(value)) + Number(signed));
  const adders = bench.accumulator({ least: productBits, most: 64, usual: Math.max(sumBits, 32) }, signed);
  const dropped = Math.max(0, sumBits - bench.adderWidth);
  if (dropped > 0)
    bench.notes.push(
      `the sums need ${sumBits} bits and the adder has ${bench.adderWidth}, so both runs shift each product right by ${dropped}`,
    );
  return bothSides(
    (side) => new Datapath(multiplier, multiplier.units[side], adders[side], 2 ** dropped, bench.kernels),
  );
}

function checkWeight({ application }: Workbench, port: Required<OperandShape>, weight: number): void {
  const limit = 2 ** magnitudeBits(port);
  if (weight < limit && weight >= (port.signed ? -limit : 1 - limit)) return;
  const needed = bitLength(BigInt(weight)) + Number(port.signed);
  throw new InexactError(
    "option",
    `${application} has the weight ${weight}, which needs ${needed} bits; the multiplier's operand ${port.name} has ${port.width}`,
  );
}
