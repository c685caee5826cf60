import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";

/** What the table's units stand for: a generic 45 nm process. A unit of capacitance is an inverter's input. */
export const PROCESS = {
  squareMicronsPerTrack: 0.4693,
  /** τ: the time that an inverter takes to charge one unit. A fan-out of four takes 30 ps. */
  nanosecondsPerTau: 0.005,
  femtofaradsPerUnit: 1.5,
  volts: 1.1,
  leakageMicrowattsPerTransistor: 0.001,
  /** The units of wire that lead to each pin. */
  wireLoad: 0.25,
  /** The units on each output bit of the circuit. */
  outputLoad: 1,
} as const;

/** A static CMOS cell, in the terms of logical effort: an output takes its parasitic delay + load / `drive`, in τ. */
export interface StandardCell {
  readonly name: string;
  readonly pins: number;
  readonly tracks: number;
  readonly transistors: number;
  /** The capacitance of each pin. */
  readonly pinLoad: number;
  /** The capacitance inside the cell that switches with an output. */
  readonly innerLoad: number;
  readonly drive: number;
  /** The parasitic delay of each output. */
  readonly parasitics: readonly number[];
  readonly equations: (net: Builder, pins: Bus) => Bus;
}

type Figures = readonly [
  pins: number,
  tracks: number,
  transistors: number,
  pinLoad: number,
  innerLoad: number,
  ...parasitics: number[],
];

function cell(name: string, figures: Figures, outputs: (net: Builder, pins: Bus) => Wire | Bus): StandardCell {
  const [pins, tracks, transistors, pinLoad, innerLoad, ...parasitics] = figures;
  const equations = (net: Builder, wires: Bus): Bus => {
    const made = outputs(net, wires);
    return typeof made === "number" ? [made] : made;
  };
  return { name, pins, tracks, transistors, pinLoad, innerLoad, drive: 1, parasitics, equations };
}

function sumAndCarry(net: Builder, [a, b, c = net.zero]: Bus): Bus {
  const { sum, carry } = net.fullAdder(a, b, c);
  return [sum, carry];
}

// Areas follow FreePDK45. Loads and delays are those of Oklahoma State University's standard cells relative to their
// inverter, as the mean over pins and edges, rounded.

export const INVERTER = cell("inv", [1, 3, 2, 1, 1, 2], (net, [a]) => net.not(a));
export const BUFFER = { ...cell("buf", [1, 6, 4, 1.5, 6.5, 6], (_, [a]) => a), drive: 3 };
export const HALF_ADDER = cell("half-adder", [2, 10, 14, 2.5, 4, 9.5, 6], sumAndCarry);
export const FULL_ADDER = cell("full-adder", [3, 19, 28, 5.75, 5, 12.25, 7.75], sumAndCarry);

/** `overhead` is the time from the clock to the output, and the set-up time, in τ. */
export const FLIP_FLOP = { name: "flip-flop", tracks: 16, transistors: 22, clockLoad: 3, innerLoad: 6, overhead: 20 };

/** The cells of one output that logic is matched against. */
export const GATES: readonly StandardCell[] = [
  cell("nand2", [2, 4, 4, 1.25, 1.5, 2.5], (net, [a, b]) => net.nand(a, b)),
  cell("nor2", [2, 5, 4, 1.5, 2.5, 2.75], (net, [a, b]) => net.nor(a, b)),
  cell("and2", [2, 5, 6, 1.25, 2.5, 4.5], (net, [a, b]) => net.and(a, b)),
  cell("or2", [2, 5, 6, 1.5, 2.5, 5], (net, [a, b]) => net.or(a, b)),
  cell("xor2", [2, 10, 12, 3.5, 5.5, 5.5], (net, [a, b]) => net.xor(a, b)),
  cell("xnor2", [2, 10, 12, 3.5, 5.5, 5.5], (net, [a, b]) => net.xnor(a, b)),
  cell("nand3", [3, 5, 6, 1.75, 2.5, 3.25], (net, [a, b, c]) => net.nand(a, b, c)),
  cell("nor3", [3, 6, 6, 2.25, 4, 4], (net, [a, b, c]) => net.nor(a, b, c)),
  cell("aoi21", [3, 6, 6, 1.75, 3, 3], (net, [a, b, c]) => net.nor(net.and(a, b), c)),
  cell("oai21", [3, 6, 6, 1.75, 3, 3], (net, [a, b, c]) => net.nand(net.or(a, b), c)),
  cell("muxi2", [3, 8, 10, 2, 3.5, 4.5], (net, [select, a, b]) => net.not(net.mux(select, a, b))),
  cell("aoi22", [4, 7, 8, 2, 3.5, 3.75], (net, [a, b, c, d]) => net.nor(net.and(a, b), net.and(c, d))),
  cell("oai22", [4, 7, 8, 2, 3.5, 3.75], (net, [a, b, c, d]) => net.nand(net.or(a, b), net.or(c, d))),
];
