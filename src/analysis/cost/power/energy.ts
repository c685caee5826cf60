import { lookUp, type FlipFlop } from "../../../mapping/libraries/library.js";
import { FIRST_INPUT, type MappedNetlist } from "../../../mapping/mapped.js";
import { timingOf } from "../../../mapping/timing.js";
import { sum } from "../../../support/arrays.js";

/** The fJ of one operation: ½·C·V² for each change of a net, and what its cell spends inside at that load and slew. */
export function energyOfLogic(mapped: MappedNetlist, toggles: readonly number[]): number {
  const { loads, slews } = timingOf(mapped);
  let energy = 0.5 * mapped.library.volts ** 2 * loads.reduce((total, load, net) => total + load * toggles[net], 0);
  for (const { cell, inputs, outputs } of mapped.instances) {
    const slew = sum(inputs.map((net) => slews[2 * net] + slews[2 * net + 1])) / (2 * inputs.length || 1);
    outputs.forEach((net, index) => {
      const inner = cell.outputs[index].energies.map((table) => lookUp(table, slew, loads[net]));
      energy += (toggles[net] * Math.max(0, sum(inner))) / (inner.length || 1);
    });
  }
  return energy;
}

/** The registers' values are the last inputs of the logic. */
export function energyOfRegisters(
  { inputBits }: MappedNetlist,
  flipFlops: readonly FlipFlop[],
  toggles: readonly number[],
): number {
  const first = FIRST_INPUT + inputBits - flipFlops.length;
  return sum(flipFlops.map(({ clockEnergy, changeEnergy }, at) => clockEnergy + changeEnergy * toggles[first + at]));
}
