// What is paid for is the hardware, registers and redundancy included, and not the function that it computes.
import type { Circuit } from "../circuit/circuit.js";
import { hardwareOf } from "../circuit/hardware.js";
import type { Netlist, Register } from "../circuit/netlist.js";
import { networkOf } from "../logic/conversion.js";
import type { Network } from "../logic/network.js";
import { checkCircuit } from "../support/checks.js";
import { InexactError } from "../support/errors.js";

/** The logic of one clock cycle. Registers, if any, are a last input port and a last output port. */
export interface Cycle extends Pick<Circuit, "inputs" | "outputs"> {
  readonly netlist: Netlist;
  readonly registers: readonly Register[];
}

export const NO_COST = "a table of results has no cost, since it says nothing of the circuit that it came from";

export function cycleOf(circuit: Circuit): Cycle {
  checkCircuit(circuit);
  if (circuit.isTable) throw new InexactError("circuit", `${circuit.name}: ${NO_COST}`, { kind: "no-cost" });
  const { netlist, outputs, ...hardware } = hardwareOf(circuit);
  const registers = hardware.registers.toSorted((x, y) => x.value - y.value);
  const ports = (side: "value" | "next"): Circuit["inputs"] =>
    registers.length === 0 ? [] : [{ name: "register", signed: false, wires: registers.map((one) => one[side]) }];
  return {
    netlist,
    inputs: [...circuit.inputs, ...ports("value")],
    outputs: [...outputs, ...ports("next")],
    registers,
  };
}

export const inputBitsOf = ({ inputs }: Cycle): number => inputs.reduce((bits, { wires }) => bits + wires.length, 0);

export function logicOf({ netlist, outputs }: Cycle): Network {
  const bits = outputs.flatMap(({ wires }) => wires);
  return networkOf(netlist, bits);
}
