import type { Port } from "../circuit/circuit.js";
import type { Bus, Wire } from "../circuit/netlist.js";

interface Speculation {
  readonly result: Bus;
  readonly speculated: Bus;
  readonly slow: Wire;
  readonly signed?: boolean;
  /** The fast path's value never exists as a word in the hardware. */
  readonly isProbe?: boolean;
}

/** The outputs of a design of variable latency, under the names that `latency` looks for. */
export function speculationPorts({ result, speculated, slow, signed = false, isProbe }: Speculation): Port[] {
  return [
    { name: "result", signed, wires: result },
    { name: "speculated", signed, wires: speculated, ...(isProbe && { probe: true }) },
    { name: "slow", signed: false, wires: [slow] },
  ];
}
