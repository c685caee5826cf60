import type { Bus, Netlist, Wire } from "./netlist.js";

/** A part of an FPGA that a design takes by instantiating a primitive. */
export interface Resource<Pin = Wire> {
  /** A `carry` is one stage of a chain, with the carry as its first input and first output. A `gate` is a fixed one beside the tables. */
  readonly kind: "lut" | "dualLut" | "carry" | "gate" | "flipFlop";
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
}

/** The FPGA primitives of a design as its files give them, which its netlist no longer shows. */
export interface Placement {
  /** The netlist that this is true of. A circuit that was derived from that one has another. */
  readonly of: Netlist;
  /** How many instances each primitive has. */
  readonly primitives: Readonly<Record<string, number>>;
  /** The logic that no primitive holds. Its inputs are the design's and the outputs of the resources, whose pins are its wires. */
  readonly glue: { readonly netlist: Netlist; readonly outputs: Bus };
  readonly resources: readonly Resource[];
}
