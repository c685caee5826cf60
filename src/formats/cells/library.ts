import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { printable } from "../source.js";
import type { Wiring } from "../wiring.js";

/** A standard cell, as a mapped netlist uses it. Positional connections take the inputs, then the outputs. */
export interface LibraryCell {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The outputs from the inputs. Absent for a cell with state or without a function. */
  readonly build?: (net: Builder, inputs: Bus) => Bus;
  /** What its user should be told. */
  readonly caveat?: string;
}

export type CellLibrary = ReadonlyMap<string, LibraryCell>;

const gate = (pins: string, output: (net: Builder, inputs: Bus) => Wire): LibraryCell => ({
  inputs: [...pins],
  outputs: ["Y"],
  build: (net, inputs) => [output(net, inputs)],
});

const adder = (pins: string): LibraryCell => ({
  inputs: [...pins],
  outputs: ["YC", "YS"],
  build: (net, [a, b, c = net.zero]) => {
    const { carry, sum } = net.fullAdder(a, b, c);
    return [carry, sum];
  },
});

const MUX_CAVEAT =
  "MUX2X1 is taken as S ? B : A, as EvoApproxLib means it. The FreePDK45 cell inverts: for that, give --liberty";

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

export const NO_STATE = "the only state that is read is flip-flops on one clock, from an always block or a .latch line";
export const HOW_TO_DEFINE = "give the file that defines it, or its library with --liberty";

export function cellOutputs(
  wiring: Wiring,
  name: string,
  { outputs, build }: LibraryCell,
  inputs: Bus,
  place: string,
): Bus {
  const problem = `the cell ${printable(name)} has state, three states or no function; ${NO_STATE}`;
  return build?.(wiring.net, inputs) ?? outputs.map(() => wiring.unknown(problem, place));
}
