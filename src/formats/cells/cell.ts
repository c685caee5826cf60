import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import type { Message } from "../../support/messages.js";
import type { FlipFlop } from "../flip-flops.js";

/** A cell that a netlist uses and does not define. Its pins are single bits: those of a bus are `S[0]`, `S[1]` and so on. */
export interface LibraryCell {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Positional connections take the inputs and then the outputs, unless this is set. */
  readonly outputsFirst?: boolean;
  /** Its parameters in order, each as Verilog declares it: `[3:0] INIT = 0`. */
  readonly parameters?: readonly string[];
  /** The inputs that may be left open, and what they then are. */
  readonly pulls?: Readonly<Record<string, Wire | undefined>>;
  /** The outputs from the inputs. Absent for a cell with state that is not read, or without a function. */
  readonly build?: (net: Builder, inputs: Bus, instance: CellInstance) => Bus;
  /** What its user should be told. */
  readonly caveat?: Message;
}

/** A cell that is a function of its pins alone, as those of a Liberty library are. */
export interface LogicCell extends LibraryCell {
  readonly build?: (net: Builder, inputs: Bus) => Bus;
}

/** One use of a cell. */
export interface CellInstance {
  /** A parameter's bits; for a string, its bytes. There are none if it is `x`. */
  readonly parameter: (name: string) => bigint | undefined;
  /** Makes a flip-flop, and returns what it holds. */
  readonly flipFlop: (pins: Pick<FlipFlop, "clock" | "clear" | "initial"> & { next: (held: Wire) => Wire }) => Wire;
  /** A value that must not reach an output. `problem` follows the cell's name. */
  readonly unknown: (problem: string) => Wire;
}

/** A cell with a letter for each input, and the output `Y`. */
export const gate = (pins: string, output: (net: Builder, inputs: Bus) => Wire): LibraryCell => ({
  inputs: [...pins],
  outputs: ["Y"],
  build: (net, inputs) => [output(net, inputs)],
});

/** The value of a string in Verilog. */
export const bytesOfText = (text: string): bigint =>
  [...text].reduce((value, letter) => (value << 8n) | BigInt(letter.charCodeAt(0)), 0n);

/** The ports that some pins make, in order. */
export function portsOfPins(pins: readonly string[]): { name: string; width?: number }[] {
  return pins.flatMap((pin) => {
    const [, name, bit] = /^(.+)\[(\d+)\]$/.exec(pin) ?? [];
    if (name === undefined || !pins.includes(`${name}[0]`)) return { name: pin };
    return bit === "0" ? { name, width: pins.filter((other) => other.startsWith(`${name}[`)).length } : [];
  });
}
