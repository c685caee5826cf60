import { simulate, type Netlist, type Wire } from "../../../circuit/netlist.js";
import { planeLoader, type InputBlock } from "../../../engine/inputs/block.js";
import { Machine } from "../../../runtime/machine.js";
import { BLOCK_INPUTS, compile, Program } from "../../../engine/programs/program.js";
import { countOnes } from "../../../support/integers.js";

/** Counts the inputs on which each of some wires is 1. */
export interface OnesCounter {
  add(block: InputBlock): void;
  /** The counts. Nothing may be added afterwards. */
  finish(): number[];
}

export function kernelCounter(netlist: Netlist, wires: readonly Wire[], kernels: WebAssembly.Module): OnesCounter {
  const machine = Machine.borrow(kernels);
  const program = new Program(machine, compile(netlist, wires));
  const load = planeLoader(machine, program.inputs);
  const planeList = program.planeList(wires);
  const counters = machine.allocate(8 * wires.length);
  // The kernels count whole blocks, so the one short block at the end of a run goes to the fallback.
  const rest = scriptCounter(netlist, wires);
  return {
    add(block) {
      if (block.count < BLOCK_INPUTS) return rest.add(block);
      load(block);
      program.run();
      machine.kernels.countOnes(counters, planeList, wires.length);
    },
    finish() {
      const counts = machine.int64s(counters, wires.length);
      machine.giveBack();
      return rest.finish().map((count, index) => count + Number(counts[index]));
    },
  };
}

export function scriptCounter(netlist: Netlist, wires: readonly Wire[]): OnesCounter {
  const counts = wires.map(() => 0);
  const values = new Int32Array(netlist.gates.length);
  return {
    add({ count, fields }) {
      for (let first = 0; first < count; first += 32) {
        const patterns = Math.min(32, count - first);
        for (const { offset, width, lanes } of fields) {
          for (let bit = 0; bit < width; bit++) {
            let word = 0;
            for (let pattern = 0; pattern < patterns; pattern++)
              word |= ((lanes[first + pattern] >>> bit) & 1) << pattern;
            values[2 + offset + bit] = word;
          }
        }
        simulate(netlist, values);
        for (let index = 0; index < wires.length; index++)
          counts[index] += countOnes(values[wires[index]] << (32 - patterns));
      }
    },
    finish: () => counts,
  };
}
