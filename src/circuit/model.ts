// What a circuit is, as data. circuit.ts makes one, and hardware.ts works on what is built of it.
import type { FloatFormat } from "./float-format.js";
import type { Bus, Netlist, Register, Wire } from "./netlist.js";
import type { Operation } from "./operation.js";
import type { Placement } from "./placement.js";
import type { Structure } from "./structure.js";

/** A named word of a circuit, in two's complement if `signed`. */
export interface Port {
  readonly name: string;
  readonly signed: boolean;
  readonly wires: Bus;
  /** An output that is there to be analysed, and is not built: it has no cost, and is left out of Verilog. */
  readonly probe?: boolean;
}

/**
 * A netlist with its ports and its meaning. It is plain data, so it can be posted to a worker, and is never changed
 * once built. The fields that are not listed here are opaque: only `design`, `buildCircuit` and the readers make one.
 */
export interface Circuit {
  /** The full spec string of a catalogue design, or the name that a file or a generator gave. */
  readonly name: string;
  /** @internal Always combinational. With registers, it gives the outputs at the latency, from reset and with the operands held. */
  readonly netlist: Netlist;
  /** @internal What is built, where that is not `netlist`: a circuit with registers, redundancy or probes. */
  readonly hardware?: Hardware;
  /** The operands, in order. */
  readonly inputs: readonly Port[];
  /** The main result, then any others, such as a remainder. */
  readonly outputs: readonly Port[];
  /** Absent when a file does not say what it computes. */
  readonly operation?: Operation;
  /** In place of `operation`: the circuit multiplies two floating-point numbers, and its words are bit patterns. */
  readonly float?: FloatFormat;
  /** The paper that the design comes from. */
  readonly citation?: string;
  /** @internal The cells and stages of a circuit that was built from a matrix of bits or from chains of cells. */
  readonly structure?: Structure;
  /** @internal The FPGA primitives that its files instantiate. */
  readonly placement?: Placement;
  /** @internal It was read from a table of results, so its gates are nobody's design and it has no cost. */
  readonly isTable?: true;
  /** @internal It is another circuit with the wires of the two operands exchanged, and takes the very same cells. */
  readonly isSwapped?: true;
}

/** The logic of one clock cycle. The netlist's inputs are the operand bits, then the value of each register. */
export interface Hardware {
  readonly netlist: Netlist;
  /** The circuit's outputs without its probes. */
  readonly outputs: readonly Port[];
  readonly registers: readonly Register[];
  /** The clock edges from an input to its main result. */
  readonly latency: number;
  /** The main result may depend on more than one cycle's operands, as an accumulator's does and a pipeline's does not. */
  readonly hasMemory: boolean;
  /** In a protected circuit, the gates of the original. */
  readonly core?: readonly Wire[];
  readonly instances?: readonly Instance[];
}

/** A copy of a cell that stays a module. Its gates are in the netlist too, behind a kept wire for each output. */
export interface Instance {
  readonly module: Circuit;
  readonly pins: Bus;
  readonly outputs: Bus;
}
