// The mapper may dissolve any inner wire into its cells. To hold a select, the logic is cut open there, mapped, and
// joined again.
import { Builder } from "../../circuit/builder.js";
import { movePort } from "../../circuit/hardware.js";
import { Gate, type Bus, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { inputBitsOf, type Cycle } from "../../mapping/cycle.js";
import { implement } from "../../mapping/implement.js";
import { FIRST_INPUT, withBuffers, type Instance, type MappedNetlist, type Net } from "../../mapping/mapped.js";

/** A cycle's logic in the built-in cells, and the net of each of `selects`. */
export function mapWithSelects(cycle: Cycle, selects: Bus): { mapped: MappedNetlist; nets: Net[] } {
  const { gates, fanins } = cycle.netlist;
  const inputBits = inputBitsOf(cycle);
  const cuts = selects.filter((wire) => gates[wire] > Gate.Input);
  const net = new Builder();
  const wires = [net.zero, net.one, ...net.input(inputBits)];
  const standIns = net.input(cuts.length);
  const standInOf = new Map(cuts.map((wire, index) => [wire, standIns[index]]));
  const drivers = new Map<Wire, Wire>();
  for (let node = wires.length; node < gates.length; node++) {
    const [x, y, z] = [0, 1, 2].map((pin) => wires[fanins[3 * node + pin]]);
    const wire = net.gate(gates[node], x, y, z);
    if (standInOf.has(node)) drivers.set(node, wire);
    wires.push(standInOf.get(node) ?? wire);
  }
  const inputs = [...cycle.inputs, { name: "select", signed: false, wires: standIns }];
  const outputs = [
    ...cycle.outputs.map((port) => movePort(port, wires)),
    { name: "select", signed: false, wires: cuts.map((wire) => drivers.get(wire)!) },
  ];
  const open = implement({ ...cycle, netlist: net.netlist, inputs, outputs }, undefined, { asDrawn: true });

  const [firstCut, outputBits] = [FIRST_INPUT + inputBits, open.outputs.length - cuts.length];
  const joined = (from: Net): Net =>
    from >= firstCut && from < firstCut + cuts.length ? joined(open.outputs[outputBits + from - firstCut]) : from;
  const instances = open.instances.map((instance) => ({ ...instance, inputs: instance.inputs.map(joined) }));
  const mapped = withBuffers({
    ...open,
    inputBits,
    instances: inOrder(instances, firstCut),
    outputs: open.outputs.slice(0, outputBits).map(joined),
  });
  return { mapped, nets: selects.map((wire) => joined(wires[wire])) };
}

/** Puts each cell after those that drive it. */
function inOrder(instances: readonly Instance[], firstDriven: Net): Instance[] {
  const waiting = new Map<Net, Instance[]>();
  const isReady = new Set(range(firstDriven));
  const ordered: Instance[] = [];
  for (const stack = instances.toReversed(); stack.length > 0;) {
    const instance = stack.pop()!;
    const missing = instance.inputs.find((net) => !isReady.has(net));
    if (missing !== undefined) {
      if (!waiting.get(missing)?.push(instance)) waiting.set(missing, [instance]);
      continue;
    }
    ordered.push(instance);
    for (const net of instance.outputs) {
      isReady.add(net);
      for (const reader of waiting.get(net) ?? []) stack.push(reader);
    }
  }
  return ordered;
}
