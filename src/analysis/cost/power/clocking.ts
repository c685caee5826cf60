import { simulate } from "../../../circuit/netlist.js";
import { fieldsOf, type InputBlock } from "../../../engine/inputs/block.js";
import { BLOCK_INPUTS } from "../../../engine/programs/program.js";
import type { Cycle } from "../../../mapping/cycle.js";
import type { Workload } from "../../inputs/workload.js";

/** Cycles follow one another, so each costs a pass over all gates. A large circuit, such as a filter, gets fewer. */
export function affordableCycles({ netlist, registers }: Cycle): number {
  return registers.length === 0 ? Infinity : BLOCK_INPUTS * Math.ceil(2 ** 16 / netlist.gates.length);
}

/** Clocks the circuit from reset, with one input in each cycle, and puts the registers' values beside each input. */
export function withRegisters(workload: Workload, cycle: Cycle): Workload {
  return cycle.registers.length === 0 ? workload : { ...workload, isOrdered: true, blocks: clock(workload, cycle) };
}

async function* clock({ blocks }: Workload, { netlist, inputs, registers }: Cycle): AsyncGenerator<InputBlock> {
  const shapes = inputs.map(({ wires }) => ({ width: wires.length, signed: false }));
  const stateFields = fieldsOf(shapes).at(-1)!;
  const values = new Int32Array(netlist.gates.length);
  let state = registers.map(({ initial }): number => initial);
  for await (const { count, fields } of blocks) {
    const held = stateFields.map((field) => ({ ...field, lanes: new Uint32Array(BLOCK_INPUTS) }));
    for (let lane = 0; lane < count; lane++) {
      for (const { offset, width, lanes } of fields)
        for (let bit = 0; bit < width; bit++) values[2 + offset + bit] = lanes[lane] >>> bit;
      state.forEach((bit, index) => {
        values[registers[index].value] = bit;
        held[index >> 5].lanes[lane] |= bit << index;
      });
      simulate(netlist, values);
      state = registers.map(({ next }) => values[next] & 1);
    }
    yield { count, fields: [...fields, ...held] };
  }
}
