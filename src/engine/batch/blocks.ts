// A netlist run on a block of inputs, whose words are cut into fields of at most 32 bits.
import { simulate, type Bus, type Netlist, type Register } from "../../circuit/netlist.js";
import { ClockedProgram } from "../programs/clocked-program.js";
import type { InputBlock } from "../inputs/block.js";
import { Lanes } from "../programs/lanes.js";
import { Machine } from "../../runtime/machine.js";
import { BLOCK_INPUTS, LANE_BYTES, PLANE_BYTES } from "../programs/program.js";

export interface BlockRunner {
  /** A lane for each input of the block, field by field. Bits above a field's width are ignored. */
  readonly inputs: readonly Int32Array[];
  /** Likewise, after `run`. Bits above a field's width are 0. */
  readonly outputs: readonly Int32Array[];
  run(count: number): void;
  /** Loads the registers with what the last `run` gave them. Each lane is a stream of its own. */
  clock(): void;
  reset(): void;
}

/** `inputs` holds all the input wires of the netlist that are not registers. */
export interface Fields {
  readonly inputs: readonly Bus[];
  readonly outputs: readonly Bus[];
  readonly registers?: readonly Register[];
}

const FIRST_INPUT = 2;

export function kernelRunner(kernels: WebAssembly.Module, netlist: Netlist, fields: Fields): BlockRunner {
  const machine = new Machine(kernels);
  const program = new ClockedProgram(machine, { netlist, registers: fields.registers ?? [] }, fields.outputs.flat());
  const staged = fields.inputs.map(() => machine.allocate(LANE_BYTES));
  const scratch = machine.allocate(2 * BLOCK_INPUTS + 32);
  const results = fields.outputs.map((wires) => new Lanes(machine, program, wires));
  // Nothing more is allocated, so the views stay valid.
  return {
    inputs: staged.map((at) => machine.int32s(at, BLOCK_INPUTS)),
    outputs: results.map(({ at }) => machine.int32s(at, BLOCK_INPUTS)),
    run() {
      fields.inputs.forEach((wires, field) => {
        const planes = program.inputs + (wires[0] - FIRST_INPUT) * PLANE_BYTES;
        machine.kernels.lanesToPlanes(planes, staged[field], wires.length, scratch);
      });
      program.run();
      for (const lanes of results) lanes.update();
    },
    clock: () => program.clock(),
    reset: () => program.reset(),
  };
}

export function scriptRunner(netlist: Netlist, fields: Fields): BlockRunner {
  const values = new Int32Array(netlist.gates.length);
  const inputs = fields.inputs.map(() => new Int32Array(BLOCK_INPUTS));
  const outputs = fields.outputs.map(() => new Int32Array(BLOCK_INPUTS));
  const { registers = [] } = fields;
  // The registers of each group of 32 lanes, one group after the other.
  const [state, next] = [0, 1].map(() => new Int32Array((registers.length * BLOCK_INPUTS) / 32));
  const reset = (): void => state.forEach((_, at) => (state[at] = -registers[at % registers.length].initial));
  const load = (wires: Bus, lanes: Int32Array, start: number, end: number): void => {
    for (let bit = 0; bit < wires.length; bit++) {
      let word = 0;
      for (let lane = start; lane < end; lane++) word |= ((lanes[lane] >>> bit) & 1) << lane;
      values[wires[bit]] = word;
    }
  };
  const store = (wires: Bus, lanes: Int32Array, start: number, end: number): void => {
    for (let lane = start; lane < end; lane++) {
      let word = 0;
      for (let bit = 0; bit < wires.length; bit++) word |= ((values[wires[bit]] >>> lane) & 1) << bit;
      lanes[lane] = word;
    }
  };
  // A shift counts modulo 32, so a lane's number also picks its bit within a group of 32.
  const run = (count: number): void => {
    for (let start = 0; start < count; start += 32) {
      const end = Math.min(start + 32, count);
      for (let field = 0; field < inputs.length; field++) load(fields.inputs[field], inputs[field], start, end);
      const first = (start / 32) * registers.length;
      registers.forEach(({ value }, index) => (values[value] = state[first + index]));
      simulate(netlist, values);
      registers.forEach((register, index) => (next[first + index] = values[register.next]));
      for (let field = 0; field < outputs.length; field++) store(fields.outputs[field], outputs[field], start, end);
    }
  };
  reset();
  return { inputs, outputs, run, clock: () => state.set(next), reset };
}

/** Gives a runner the inputs of a block, whose fields may be narrower than the runner's. */
export function loadBlock({ inputs }: BlockRunner, fields: Fields, block: InputBlock): void {
  for (const lanes of inputs) lanes.fill(0);
  for (const { offset, width, lanes } of block.fields) {
    fields.inputs.forEach((wires, field) => {
      const shift = offset - (wires[0] - FIRST_INPUT);
      if (shift >= wires.length || shift <= -width) return;
      const [into, mask] = [inputs[field], -1 >>> (32 - wires.length)];
      for (let lane = 0; lane < block.count; lane++)
        into[lane] |= (shift >= 0 ? lanes[lane] << shift : lanes[lane] >>> -shift) & mask;
    });
  }
}
