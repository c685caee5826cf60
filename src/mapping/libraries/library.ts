// What mapping knows of cells, whether they are built in or come from Liberty files. All of it is plain JSON, so that it
// can go to a worker or a queue. Areas are in µm², times in ns, capacitances in fF, energies in fJ and leakage in µW.
import { Builder } from "../../circuit/builder.js";
import { compact, Gate, type Bus } from "../../circuit/netlist.js";
import { tablesOf, VARIABLES, type TruthTable } from "../../logic/truth-table.js";
import { range } from "../../support/arrays.js";

/** Values by the slew at a pin and the load on an output, in a row for each slew. */
export interface LookupTable {
  readonly slews: readonly number[];
  readonly loads: readonly number[];
  readonly values: readonly number[];
}

export const [FALL, RISE] = [0, 1];

/** How an edge at a pin makes an edge at an output. */
export interface Arc {
  readonly pin: number;
  readonly from: number;
  readonly to: number;
  readonly delay: LookupTable;
  readonly slew: LookupTable;
}

export interface CellOutput {
  readonly name: string;
  /** In short, it takes `intrinsic` + `slope` × its load. */
  readonly intrinsic: number;
  readonly slope: number;
  /** Its timing in full, where the library has tables. */
  readonly arcs?: readonly Arc[];
  /** The mean of these is spent inside the cell on each change. */
  readonly energies: readonly LookupTable[];
  /** A greater load gets buffers. */
  readonly maxLoad: number;
}

export interface CellLogic {
  /** Of each output, over the pins. Empty for a cell of more than four pins. */
  readonly tables: readonly TruthTable[];
  /** A kind and three fan-ins for each gate, and the wire of each output. As in a netlist, the pins start at wire 2. */
  readonly gates: readonly (readonly number[])[];
  readonly results: readonly number[];
}

export interface Cell extends CellLogic {
  readonly name: string;
  readonly area: number;
  readonly leakage: number;
  /** 0 where the library does not say. */
  readonly transistors: number;
  readonly pins: readonly { readonly name: string; readonly load: number }[];
  readonly outputs: readonly CellOutput[];
}

export interface FlipFlop extends Pick<Cell, "name" | "area" | "leakage" | "transistors"> {
  /** The time from the clock to the output, and the set-up time. */
  readonly overhead: number;
  /** Spent in each cycle, and on each change of its value. */
  readonly clockEnergy: number;
  readonly changeEnergy: number;
}

/** The cells that a circuit may be mapped to. It is plain data; only `readLiberty` makes one. */
export interface CellLibrary {
  readonly name: string;
  /** @internal */
  readonly volts: number;
  /** @internal The wire that leads to each pin. */
  readonly wireLoad: number;
  /** @internal On each output bit of a circuit. */
  readonly outputLoad: number;
  /** @internal */
  readonly inverter: Cell;
  /** @internal Without one, no net is buffered. */
  readonly buffer?: Cell;
  /** @internal One output and two to four pins. */
  readonly gates: readonly Cell[];
  /** @internal Half and full adders. Either output may be inverted. */
  readonly adders: readonly Cell[];
  /** @internal */
  readonly flipFlop?: FlipFlop;
}

export function cellLogic(pins: number, equations: (net: Builder, pins: Bus) => Bus): CellLogic {
  const net = new Builder();
  const made = equations(net, net.input(pins));
  const { netlist, moved } = compact(net.netlist, made);
  const nodes = range(netlist.gates.length).filter((node) => netlist.gates[node] > Gate.Input);
  return {
    tables: pins <= VARIABLES.length ? tablesOf(pins, equations) : [],
    gates: nodes.map((node) => [netlist.gates[node], ...netlist.fanins.subarray(3 * node, 3 * node + 3)]),
    results: made.map((wire) => moved[wire]),
  };
}

/** Builds a cell's logic on `pins`, and returns its outputs. */
export function buildCell(net: Builder, { gates, results }: CellLogic, pins: Bus): Bus {
  const wires = [net.zero, net.one, ...pins];
  for (const [gate, x, y, z] of gates) wires.push(net.gate(gate, wires[x], wires[y], wires[z]));
  return results.map((result) => wires[result]);
}

export const constantTable = (value: number): LookupTable => ({ slews: [0], loads: [0], values: [value] });

/** Bilinear, and continued in straight lines past the table's edges, as timing analysers do it. */
export function lookUp({ slews, loads, values }: LookupTable, slew: number, load: number): number {
  const row = segmentOf(slews, slew);
  const column = segmentOf(loads, load);
  const at = row * loads.length + column;
  const across = shareOf(loads, column, load);
  const down = shareOf(slews, row, slew);
  const near = across === 0 ? values[at] : values[at] + across * (values[at + 1] - values[at]);
  if (down === 0) return near;
  const below = at + loads.length;
  const far = across === 0 ? values[below] : values[below] + across * (values[below + 1] - values[below]);
  return near + down * (far - near);
}

function segmentOf(axis: readonly number[], value: number): number {
  let start = 0;
  while (start + 2 < axis.length && axis[start + 1] <= value) start++;
  return start;
}

const shareOf = (axis: readonly number[], start: number, value: number): number =>
  axis.length === 1 ? 0 : (value - axis[start]) / (axis[start + 1] - axis[start]);

/** As a multiple of τ, the time that the inverter takes to charge its own input: the most that a load may cost a cell. */
export const MAX_EFFORT = 16;

export const voltageNotes = ({ volts }: { readonly volts: number }): string[] =>
  volts > 0 ? [] : ["the library gives no nom_voltage, so the power leaves out the charging of pins"];
