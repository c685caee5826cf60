// A small table of static CMOS cells in the terms of logical effort, for a generic 45 nm process. Areas follow FreePDK45.
// Loads and delays are those of Oklahoma State University's standard cells relative to their inverter, as the mean over
// pins and edges, rounded.
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { cellLogic, constantTable, MAX_EFFORT, type Cell, type CellLibrary } from "./library.js";

/** In µm². */
const TRACK = 0.4693;
/** In ns: the time that an inverter takes to charge one unit of load. A fan-out of four takes 30 ps. */
const TAU = 0.005;
/** In fF: an inverter's input. */
const UNIT = 1.5;
const VOLTS = 1.1;
/** In µW. */
const LEAKAGE_PER_TRANSISTOR = 0.001;

const energyOf = (units: number): number => 0.5 * units * UNIT * VOLTS ** 2;

/** An output takes its parasitic delay + load / drive, in τ. The inner load switches with it. */
type Figures = readonly [
  pins: number,
  tracks: number,
  transistors: number,
  pinLoad: number,
  innerLoad: number,
  ...parasitics: number[],
];

function cell(name: string, figures: Figures, equations: (net: Builder, pins: Bus) => Wire | Bus, drive = 1): Cell {
  const [pins, tracks, transistors, pinLoad, innerLoad, ...parasitics] = figures;
  return {
    name,
    area: tracks * TRACK,
    leakage: transistors * LEAKAGE_PER_TRANSISTOR,
    transistors,
    pins: [..."ABCD".slice(0, pins)].map((pin) => ({ name: pin, load: pinLoad * UNIT })),
    outputs: parasitics.map((parasitic, index) => ({
      name: parasitics.length === 1 ? "Y" : ["S", "CO"][index],
      intrinsic: parasitic * TAU,
      slope: TAU / (drive * UNIT),
      energies: [constantTable(energyOf(innerLoad))],
      maxLoad: MAX_EFFORT * drive * UNIT,
    })),
    ...cellLogic(pins, (net, wires) => [equations(net, wires)].flat()),
  };
}

function sumAndCarry(net: Builder, [a, b, c = net.zero]: Bus): Bus {
  const { sum, carry } = net.fullAdder(a, b, c);
  return [sum, carry];
}

let made: Required<CellLibrary> | undefined;

export function builtInLibrary(): Required<CellLibrary> {
  return (made ??= {
    name: "built-in 45 nm cells",
    volts: VOLTS,
    wireLoad: 0.25 * UNIT,
    outputLoad: UNIT,
    inverter: cell("inv", [1, 3, 2, 1, 1, 2], (net, [a]) => net.not(a)),
    buffer: cell("buf", [1, 6, 4, 1.5, 6.5, 6], (_, [a]) => a, 3),
    gates: [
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
    ],
    adders: [
      cell("half-adder", [2, 10, 14, 2.5, 4, 9.5, 6], sumAndCarry),
      cell("full-adder", [3, 19, 28, 5.75, 5, 12.25, 7.75], sumAndCarry),
    ],
    flipFlop: {
      name: "flip-flop",
      area: 16 * TRACK,
      leakage: 22 * LEAKAGE_PER_TRANSISTOR,
      transistors: 22,
      overhead: 20 * TAU,
      // The clock changes twice in each cycle.
      clockEnergy: 2 * energyOf(3),
      changeEnergy: energyOf(6),
    },
  });
}
