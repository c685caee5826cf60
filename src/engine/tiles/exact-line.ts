// In a row of a tile, the exact result is factor · (first + ramp), where each bit of the column adds a step to the ramp.
// Of a product, the factor is one operand and the rest is the magnitude of the other. A sum has a factor of 1.
import { exactResult, type Operation } from "../../circuit/operation.js";
import { operandsOf } from "../comparison/comparison.js";
import { addendWeights, isProduct, type TiledForm } from "./form.js";
import { placesOf, type Tile } from "./tile.js";

export interface ExactLine {
  /** In row 0. */
  readonly factor: number;
  readonly first: number;
  /** What toggling an input bit adds to the factor, and to the first value or the ramp. */
  readonly stepsOf: (bit: number) => readonly [factor: number, ramp: number];
}

/** A reference that is a netlist has no line: the kernels make its ramps from its gates. */
export function exactLineOf({ comparison, reference }: TiledForm, { origin, columns }: Tile): ExactLine {
  if (reference) return { factor: 1, first: 0, stepsOf: () => [0, 0] };
  const { operands, referenceShift } = comparison;
  const [places, values] = [placesOf(comparison), operandsOf(operands, origin)];
  const stepOf = (bit: number): number => {
    const { operand, place } = places[bit];
    const isSignBit = operands[operand].signed && place === operands[operand].width - 1;
    return isSignBit === Boolean((origin >> BigInt(bit)) & 1n) ? 2 ** place : -(2 ** place);
  };

  if (!isProduct(comparison)) {
    const weights = addendWeights(comparison)!;
    const first = Number(exactResult(comparison.reference as Operation, values));
    return { factor: 2 ** referenceShift, first, stepsOf: (bit) => [0, weights[places[bit].operand] * stepOf(bit)] };
  }
  const swept = places[columns[0]].operand;
  const sign = values[swept] < 0n ? -1 : 1;
  const scale = sign * 2 ** referenceShift;
  return {
    factor: scale * Number(values[1 - swept]),
    first: sign * Number(values[swept]),
    stepsOf: (bit) => (places[bit].operand === swept ? [0, sign * stepOf(bit)] : [scale * stepOf(bit), 0]),
  };
}

/** The sum of each subset of `steps`, in the order of counting. */
export function rampOf(steps: readonly number[], room = 0): Float64Array {
  const ramp = new Float64Array(2 ** steps.length + room);
  steps.forEach((step, place) => {
    for (let index = 0, half = 2 ** place; index < half; index++) ramp[half + index] = ramp[index] + step;
  });
  return ramp;
}
