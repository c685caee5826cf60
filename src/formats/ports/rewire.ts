import {
  buildCircuit,
  copyHardware,
  operandShapes,
  type Circuit,
  type CircuitShape,
  type Port,
} from "../../circuit/circuit.js";
import { depthOf, hardwareOf } from "../../circuit/hardware.js";
import { Gate, ONE, ZERO, type Wire } from "../../circuit/netlist.js";
import { zip } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import type { PortOptions } from "../options.js";
import { describePorts, findPort, gatherBuses, widthOf } from "./buses.js";

/**
 * The circuit behind other ports. An input bit that is in no operand is 0 unless it is `held`. A circuit with
 * hardware must come from `withOwnWires`.
 */
export function rewire(
  circuit: Circuit,
  inputs: readonly Port[],
  outputs: readonly Port[],
  meaning: Pick<CircuitShape, "operation" | "float" | "latency"> = {},
  held = new Map<Wire, Wire>(),
): Circuit {
  const hardware = hardwareOf(circuit);
  const [seen, built] = [circuit, hardware].map((side) => side.outputs.flatMap(({ wires }) => wires));
  const builtWires = new Map(zip(seen, built));
  return buildCircuit({ name: circuit.name, inputs: operandShapes({ inputs }), ...meaning }, (net, ...operands) => {
    const drivers = new Map(held);
    inputs.forEach(({ wires }, index) => wires.forEach((wire, bit) => drivers.set(wire, operands[index][bit])));
    const bits = circuit.inputs.flatMap(({ wires }) => wires).map((wire) => drivers.get(wire) ?? ZERO);
    const moved = copyHardware(net, hardware, bits);
    return outputs.map((port) => ({ ...port, wires: port.wires.map((wire) => moved[builtWires.get(wire) ?? wire]) }));
  });
}

/** The circuit with the inputs in `values` tied to them. */
export function hold(declared: Circuit, values: NonNullable<PortOptions["set"]>): Circuit {
  const circuit = withOwnWires(declared);
  const held = new Map<Wire, Wire>();
  for (const [name, given] of Object.entries(values)) {
    const port = findPort([...gatherBuses(circuit.inputs, "in"), ...circuit.inputs], name, "input");
    const limit = 1n << BigInt(widthOf(port));
    if (!(typeof given === "bigint" || Number.isInteger(given)) || given < -limit / 2n || given >= limit)
      throw new InexactError("option", `${describePorts([port])} cannot be held at ${given}`);
    port.wires.forEach((wire, bit) => held.set(wire, (BigInt(given) >> BigInt(bit)) & 1n ? ONE : ZERO));
  }
  if (held.size === 0) return declared;
  const free = circuit.inputs
    .map((port) => ({ ...port, wires: port.wires.filter((wire) => !held.has(wire)) }))
    .filter(widthOf);
  if (free.length === 0)
    throw new InexactError("option", phrase`${option("set")} holds every input, which leaves no operand`);
  return rewire(circuit, free, circuit.outputs, {}, held);
}

/** Until the result is known, a clocked design is probed when the last of its outputs is ready. */
export function settled(circuit: Circuit, latency?: number): Circuit {
  const { hardware, inputs } = circuit;
  if (!hardware) return circuit;
  const depths = hardware.outputs.map(({ wires }) => depthOf(hardware, wires));
  const own = withOwnWires(circuit);
  return withOwnWires(rewire(own, inputs, own.outputs, { latency: Math.max(latency ?? 0, ...depths) }));
}

/** Two output bits that differ in the hardware may be one wire at the latency. This gives each a wire that tells it apart. */
export function withOwnWires(circuit: Circuit): Circuit {
  if (!circuit.hardware) return circuit;
  const { gates, fanins } = circuit.netlist;
  const bits = circuit.outputs.flatMap(({ wires }) => wires);
  const netlist = {
    gates: Uint8Array.from([...gates, ...bits.map(() => Gate.Keep)]),
    fanins: Int32Array.from([...fanins, ...bits.flatMap((wire) => [wire, ZERO, ZERO])]),
  };
  let next = gates.length;
  return {
    ...circuit,
    netlist,
    outputs: circuit.outputs.map((port) => ({ ...port, wires: port.wires.map(() => next++) })),
  };
}
