import type { Bus } from "../../circuit/netlist.js";
import { option, phrase } from "../../support/messages.js";
import { printable } from "../source.js";
import type { Wiring } from "../wiring.js";
import { gate, type CellInstance, type LibraryCell } from "./cell.js";
import { xilinxPrimitives } from "./xilinx.js";
import { yosysGates } from "./yosys-gates.js";

export type CellLibrary = ReadonlyMap<string, LibraryCell>;

const adder = (pins: string): LibraryCell => ({
  inputs: [...pins],
  outputs: ["YC", "YS"],
  build: (net, [a, b, c = net.zero]) => {
    const { carry, sum } = net.fullAdder(a, b, c);
    return [carry, sum];
  },
});

const MUX_CAVEAT = {
  text: "MUX2X1 is taken as S ? B : A, as EvoApproxLib means it. The FreePDK45 cell inverts",
  advice: [phrase`for that, give ${option("liberty")}`],
};

/** The cells that EvoApproxLib's `_pdk45.v` files use and leave undefined. */
export function builtInCells(): CellLibrary {
  return new Map([
    ["FAX1", adder("ABC")],
    ["HAX1", adder("AB")],
    ["AND2X1", gate("AB", (net, inputs) => net.and(...inputs))],
    ["OR2X1", gate("AB", (net, inputs) => net.or(...inputs))],
    ["XOR2X1", gate("AB", (net, inputs) => net.xor(...inputs))],
    ["XNOR2X1", gate("AB", (net, inputs) => net.xnor(...inputs))],
    ["NAND2X1", gate("AB", (net, inputs) => net.nand(...inputs))],
    ["NAND3X1", gate("ABC", (net, inputs) => net.nand(...inputs))],
    ["NOR2X1", gate("AB", (net, inputs) => net.nor(...inputs))],
    ["NOR3X1", gate("ABC", (net, inputs) => net.nor(...inputs))],
    ["OAI21X1", gate("ABC", (net, [a, b, c]) => net.nand(net.or(a, b), c))],
    ["MUX2X1", { ...gate("ABS", (net, [a, b, select]) => net.mux(select, b, a)), caveat: MUX_CAVEAT }],
    ["INVX1", gate("A", (net, [a]) => net.not(a))],
    ["BUFX2", gate("A", (_, [a]) => a)],
  ]);
}

export const NO_STATE =
  "the only state that is read is flip-flops on one clock, from an always block, a primitive or a .latch line";
export const HOW_TO_DEFINE = ["give the file that defines it", phrase`or give its library with ${option("liberty")}`];

/** The cells that mean the same whatever library a netlist is mapped to. */
export const toolCells = (): CellLibrary => new Map([...xilinxPrimitives(), ...yosysGates()]);

/** The supplies, and the one pin of an antenna diode. A cell that has no other, such as a tap or a fill, does nothing. */
export const isPassivePin = (pin: string): boolean =>
  /^(v(dd|ss|cc|pwr|gnd|pb|nb|nw|pw|bp|bn)[a-z]?|gnd|diode)$/i.test(pin);

/** Where a cell is used. */
export interface CellUse {
  readonly type: string;
  /** The instance's name. */
  readonly path: string;
  readonly place: string;
  readonly parameter?: CellInstance["parameter"];
}

export function cellOutputs(wiring: Wiring, cell: LibraryCell, inputs: Bus, use: CellUse): Bus {
  const { type, path, place, parameter = () => undefined } = use;
  const unknown: CellInstance["unknown"] = (problem) => wiring.unknown(`the cell ${printable(type)} ${problem}`, place);
  const flipFlop: CellInstance["flipFlop"] = ({ next, ...pins }) => {
    const held = wiring.signal(path, place);
    wiring.drive(held, wiring.flipFlop({ ...pins, name: path, place, data: next(held) }), place);
    return held;
  };
  const levels = inputs.map((wire, at) => {
    const level = cell.pulls?.[cell.inputs[at]];
    return level === undefined ? wire : wiring.pulled(wire, level, place);
  });
  return (
    cell.build?.(wiring.net, levels, { parameter, flipFlop, unknown }) ??
    cell.outputs.map(() => unknown(`has state, three states or no function; ${NO_STATE}`))
  );
}
