import { buildCircuit, instantiate, operandShapes, type Circuit } from "../circuit/circuit.js";
import { clockNotes, movePort, withoutRegisters } from "../circuit/hardware.js";
import { compact, Gate } from "../circuit/netlist.js";
import { checkChoice, checkCircuit, checkFlags, checkOptionNames } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { option, phrase, tell } from "../support/messages.js";
import { writeAiger } from "./aiger/write.js";
import { writeBlif } from "./blif/write.js";
import { writeC } from "./c/write.js";
import { writeCgp } from "./cgp/write.js";
import { EXPORT_FORMATS, isTableFormat, type ExportFormat } from "./format-names.js";
import { printable } from "./source.js";
import { writeAdapt } from "./tables/adapt.js";
import { writeNpy, writeTorchApprox } from "./tables/npy.js";
import { writeTfApprox } from "./tables/tfapprox.js";
import { writeTestbench } from "./verilog/testbench.js";
import { writeVerilog } from "./verilog/write.js";
import { writeVhdl } from "./vhdl/write.js";

/** The options of `exportCircuit`. */
export interface ExportOptions {
  /** The name of the module, model or function. By default it comes from the circuit's. */
  readonly name?: string;
  /** For a table: make the second operand its row. */
  readonly swap?: boolean;
  /** For AIGER: the ASCII form. */
  readonly ascii?: boolean;
  /** For a testbench: how many inputs it tries. */
  readonly vectors?: number;
  /** Told what the file itself cannot say, such as a table's order of operands. */
  readonly onNote?: (note: string) => void;
}

export const EXPORT_OPTIONS = ["name", "swap", "ascii", "vectors", "onNote"];

const FORMATS_OF_OPTION: Readonly<Record<string, readonly string[]>> = {
  name: ["verilog", "vhdl", "testbench", "blif", "c"],
  ascii: ["aiger"],
  vectors: ["testbench"],
};

type TextFormat = Exclude<ExportFormat, "aiger" | "tfapprox" | "torchapprox" | "npy">;

const WRITERS: Record<ExportFormat, (circuit: Circuit, options: ExportOptions) => string | Uint8Array> = {
  verilog: (circuit, { name }) => writeVerilog(circuit, name),
  testbench: (circuit, { name, vectors }) => writeTestbench(circuit, name, vectors),
  vhdl: (circuit, { name }) => writeVhdl(circuit, name),
  blif: (circuit, { name }) => writeBlif(circuit, name),
  aiger: (circuit, { ascii }) => writeAiger(circuit, ascii),
  cgp: (circuit, { onNote }) => {
    const widths = circuit.inputs.map(({ wires }) => wires.length);
    if (widths.length > 2 || widths.some((width) => width !== widths[0]))
      tell(
        { onNote },
        "a chromosome does not store its operands",
        phrase`read it back with ${option("widths", widths.join(","))}`,
      );
    return writeCgp(circuit);
  },
  c: (circuit, { name }) => writeC(circuit, name),
  tfapprox: (circuit, { onNote }) => writeTfApprox(circuit, onNote),
  adapt: (circuit, { onNote }) => writeAdapt(circuit, onNote),
  torchapprox: (circuit, { onNote }) => writeTorchApprox(circuit, onNote),
  npy: (circuit, { onNote }) => writeNpy(circuit, onNote),
};

/** A circuit as the content of a file: bytes for `tfapprox`, `torchapprox`, `npy` and binary `aiger`, and otherwise text. */
export function exportCircuit(circuit: Circuit, format: TextFormat, options?: ExportOptions): string;
export function exportCircuit(
  circuit: Circuit,
  format: "tfapprox" | "torchapprox" | "npy",
  options?: ExportOptions,
): Uint8Array;
export function exportCircuit(circuit: Circuit, format: ExportFormat, options?: ExportOptions): string | Uint8Array;
export function exportCircuit(
  circuit: Circuit,
  format: ExportFormat,
  options: ExportOptions = {},
): string | Uint8Array {
  checkCircuit(circuit);
  checkChoice("format", format, EXPORT_FORMATS);
  checkOptionNames(options, EXPORT_OPTIONS);
  checkFlags({ swap: options.swap, ascii: options.ascii });
  if (options.swap && !(isTableFormat(format) && circuit.inputs.length === 2))
    throw new InexactError("option", phrase`${option("swap")} is for a table of two operands`);
  for (const [name, formats] of Object.entries(FORMATS_OF_OPTION))
    if (options[name as keyof ExportOptions] && !formats.includes(format))
      tell(options, phrase`${option(name)} has no effect on ${format}`);
  const logic = ["verilog", "testbench", "vhdl"].includes(format) ? circuit : asPlainLogic(circuit, options);
  const subject = options.swap ? swapped(logic) : logic;
  const content = WRITERS[format](subject, options);
  if (isTableFormat(format)) {
    const fractionBits = circuit.operation?.fractionBits
      ? `, and has ${circuit.operation.fractionBits} fraction bits`
      : "";
    options.onNote?.(
      printable(`the result is at table${subject.inputs.map(({ name }) => `[${name}]`).join("")}${fractionBits}`),
    );
  }
  return content;
}

/** Only Verilog and VHDL hold registers and redundancy. */
function asPlainLogic(circuit: Circuit, { onNote }: ExportOptions): Circuit {
  const logic = withoutRegisters(circuit);
  for (const note of clockNotes(circuit)) onNote?.(printable(`${note}, without the registers`));
  if (circuit.hardware?.netlist.gates.includes(Gate.Keep))
    onNote?.("the redundancy is left out: only Verilog and VHDL keep it");
  const built = logic.outputs.filter(({ probe }) => !probe);
  const { netlist, moved } = compact(
    logic.netlist,
    built.flatMap(({ wires }) => wires),
  );
  return { ...logic, netlist, outputs: built.map((port) => movePort(port, moved)), hardware: undefined };
}

function swapped(circuit: Circuit): Circuit {
  const shape = { name: circuit.name, inputs: operandShapes(circuit).reverse() };
  return { ...circuit, ...buildCircuit(shape, (net, second, first) => instantiate(net, circuit, [first, second])) };
}
