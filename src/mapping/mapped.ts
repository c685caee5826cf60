import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range, sum } from "../support/arrays.js";
import { BUFFER, PROCESS, type StandardCell } from "./cells.js";

/** A wire between cells. As in a netlist, 0 and 1 are the constants and the input bits follow. */
export type Net = number;

export const FIRST_INPUT: Net = 2;

export type Logic = Pick<StandardCell, "equations">;

export interface Instance<Cell = StandardCell> {
  readonly cell: Cell;
  readonly inputs: readonly Net[];
  readonly outputs: readonly Net[];
}

/** A circuit in standard cells, each after those that drive it. */
export interface MappedNetlist<Cell = StandardCell> {
  readonly inputBits: number;
  readonly nets: number;
  readonly instances: readonly Instance<Cell>[];
  /** The bits of all output ports. */
  readonly outputs: readonly Net[];
}

export const tracksOf = ({ instances }: MappedNetlist): number => sum(instances.map(({ cell }) => cell.tracks));

/** The capacitance that each net charges. An input that goes straight to an output is no load of the circuit's. */
export function loadsOf({ inputBits, nets, instances, outputs }: MappedNetlist): Float64Array {
  const loads = new Float64Array(nets);
  for (const { cell, inputs } of instances) for (const net of inputs) loads[net] += cell.pinLoad + PROCESS.wireLoad;
  for (const net of outputs) if (net >= FIRST_INPUT + inputBits) loads[net] += PROCESS.outputLoad;
  return loads;
}

/** The most load for each unit of drive. */
const MAX_EFFORT = 16;
/** The load at which a buffer is full, and the next one starts. */
const BUFFER_LOAD = 32;

/** Puts a tree of buffers behind each overloaded cell, as synthesis would. The circuit's inputs are ideal drivers. */
export function withBuffers(mapped: MappedNetlist): MappedNetlist {
  const loads = loadsOf(mapped);
  let { nets } = mapped;
  const instances: Instance[] = [];
  const branches = new Map<Net, { nets: Net[]; taken: number }>();
  const branchOf = (net: Net): Net => {
    const tree = branches.get(net);
    return tree ? tree.nets[tree.taken++ % tree.nets.length] : net;
  };
  for (const { cell, inputs, outputs } of mapped.instances) {
    instances.push({ cell, inputs: inputs.map(branchOf), outputs });
    for (const net of outputs) {
      if (loads[net] <= MAX_EFFORT * cell.drive) continue;
      const buffered = range(Math.ceil(loads[net] / BUFFER_LOAD)).map(() => nets++);
      for (const branch of buffered) instances.push({ cell: BUFFER, inputs: [net], outputs: [branch] });
      branches.set(net, { nets: buffered, taken: 0 });
    }
  }
  return branches.size === 0
    ? mapped
    : withBuffers({ ...mapped, nets, instances, outputs: mapped.outputs.map(branchOf) });
}

/** Builds the cells' logic on `inputs`, and returns the wire of each net. */
export function buildMapped(net: Builder, { instances }: MappedNetlist<Logic>, inputs: Bus): Wire[] {
  const wires = [net.zero, net.one, ...inputs];
  for (const { cell, inputs, outputs } of instances) {
    const pins = inputs.map((input) => wires[input]);
    cell.equations(net, pins).forEach((wire, index) => (wires[outputs[index]] = wire));
  }
  return wires;
}
