import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, type Circuit, type Port } from "../../circuit/circuit.js";
import type { Bus, Wire } from "../../circuit/netlist.js";

export const bitPorts = (wires: Readonly<Record<string, Wire>>): Port[] =>
  Object.entries(wires).map(([name, wire]) => ({ name, signed: false, wires: [wire] }));

/** The circuit of a cell whose pins, as well as its outputs, each have a weight of their own. */
export function weightedCell<Output extends string>(
  pins: Readonly<Record<string, number>>,
  outputs: Readonly<Record<Output, number>>,
  equations: (net: Builder, pins: Bus) => Readonly<Record<NoInfer<Output>, Wire>>,
): Circuit {
  const inputs = Object.keys(pins).map((name) => ({ name, width: 1 }));
  const operation = {
    kind: "weighted",
    weights: Object.values(pins),
    outputWeights: Object.values<number>(outputs),
  } as const;
  return buildCircuit({ inputs, operation }, (net, ...operands) => {
    const wires = equations(net, operands.flat());
    return bitPorts(Object.fromEntries(Object.keys(outputs).map((name) => [name, wires[name as Output]])));
  });
}
