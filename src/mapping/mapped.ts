import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range, sum } from "../support/arrays.js";
import { buildCell, type Cell, type CellLibrary } from "./libraries/library.js";

/** A wire between cells. As in a netlist, 0 and 1 are the constants and the input bits follow. */
export type Net = number;

export const FIRST_INPUT: Net = 2;

export interface Instance {
  readonly cell: Cell;
  readonly inputs: readonly Net[];
  readonly outputs: readonly Net[];
}

/** A circuit in standard cells, each after those that drive it. */
export interface MappedNetlist {
  /** @internal */
  readonly library: Pick<CellLibrary, "volts" | "wireLoad" | "outputLoad" | "buffer">;
  readonly inputBits: number;
  readonly nets: number;
  readonly instances: readonly Instance[];
  /** The bits of all output ports. */
  readonly outputs: readonly Net[];
}

export const areaOf = ({ instances }: MappedNetlist): number => sum(instances.map(({ cell }) => cell.area));

/** The same cells, reading other nets. */
export function renumbered(mapped: MappedNetlist, moved: (net: Net) => Net): MappedNetlist {
  const instances = mapped.instances.map((instance) => ({ ...instance, inputs: instance.inputs.map(moved) }));
  return { ...mapped, instances, outputs: mapped.outputs.map(moved) };
}

/** @internal The capacitance that each net charges. An input that goes straight to an output is no load of the circuit's. */
export function loadsOf({ library, inputBits, nets, instances, outputs }: MappedNetlist): Float64Array {
  const loads = new Float64Array(nets);
  for (const { cell, inputs } of instances)
    for (let pin = 0; pin < inputs.length; pin++) loads[inputs[pin]] += cell.pins[pin].load + library.wireLoad;
  for (const net of outputs) if (net >= FIRST_INPUT + inputBits) loads[net] += library.outputLoad;
  return loads;
}

/** The share of its greatest load at which a buffer is full, and the next one starts. */
const BUFFER_FILL = 2 / 3;
/** Enough for a fan-out of millions. With a library whose buffers are no help, the tree would never end. */
const MAX_BUFFER_LEVELS = 6;

/** Puts a tree of buffers behind each overloaded cell, as synthesis would. The circuit's inputs are ideal drivers. */
export function withBuffers(mapped: MappedNetlist, levels = MAX_BUFFER_LEVELS): MappedNetlist {
  const { buffer, wireLoad } = mapped.library;
  if (!buffer || levels === 0) return mapped;
  const loads = loadsOf(mapped);
  const fanouts = new Int32Array(mapped.nets);
  for (const { inputs } of mapped.instances) for (const net of inputs) fanouts[net]++;
  for (const net of mapped.outputs) fanouts[net]++;
  let { nets } = mapped;
  const instances: Instance[] = [];
  const branches = new Map<Net, { nets: Net[]; taken: number }>();
  const branchOf = (net: Net): Net => {
    const tree = branches.get(net);
    return tree ? tree.nets[tree.taken++ % tree.nets.length] : net;
  };
  for (const { cell, inputs, outputs } of mapped.instances) {
    instances.push({ cell, inputs: inputs.map(branchOf), outputs });
    outputs.forEach((net, index) => {
      if (loads[net] <= cell.outputs[index].maxLoad) return;
      const count = Math.min(fanouts[net], Math.ceil(loads[net] / (BUFFER_FILL * buffer.outputs[0].maxLoad)));
      // Buffers that do not halve the load only add their own delay.
      if (2 * count * (buffer.pins[0].load + wireLoad) > loads[net]) return;
      const buffered = range(count).map(() => nets++);
      for (const branch of buffered) instances.push({ cell: buffer, inputs: [net], outputs: [branch] });
      branches.set(net, { nets: buffered, taken: 0 });
    });
  }
  return branches.size === 0
    ? mapped
    : withBuffers({ ...mapped, nets, instances, outputs: mapped.outputs.map(branchOf) }, levels - 1);
}

/** Builds the cells' logic on `inputs`, and returns the wire of each net. */
export function buildMapped(net: Builder, { instances }: MappedNetlist, inputs: Bus): Wire[] {
  const wires = [net.zero, net.one, ...inputs];
  for (const { cell, inputs, outputs } of instances) {
    const pins = inputs.map((input) => wires[input]);
    buildCell(net, cell, pins).forEach((wire, index) => (wires[outputs[index]] = wire));
  }
  return wires;
}
