import { Option, type Command } from "commander";
import { protect, PROTECTIONS, type Protection } from "../../blocks/protection.js";
import { EXPORT_FORMATS, formatOfName, isTableFormat, type ExportFormat } from "../../formats/format-names.js";
import type { ExportOptions } from "../../formats/write.js";
import { InexactError } from "../../support/errors.js";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import type { Circuit } from "../../circuit/circuit.js";
import { mappingOptions, type MappingFlags } from "../flags/mapping-flags.js";
import { integerFlag } from "../flags/flag-values.js";
import { examples, printJson, printNote, printRaw } from "../output/output.js";

interface Flags extends CircuitFlags, MappingFlags, ExportOptions {
  readonly format?: ExportFormat;
  readonly keepCells?: boolean;
  readonly optimize?: boolean;
  readonly protect?: Protection;
  readonly output?: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("export")
    .description("write a circuit as a netlist, a testbench, C or a look-up table")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .addOption(
      new Option("--format <format>", "what to write (default: by the extension of -o)").choices(EXPORT_FORMATS),
    )
    .option("-o, --output <file>", "where to write it (default: standard output)")
    .option("--name <name>", "the name of the module or function")
    .option("--keep-cells", "in Verilog, write the cell of a design such as mul/compressor as a module")
    .addOption(
      new Option("--optimize", "optimise the logic, without changing its function or slowing it").conflicts(
        "keepCells",
      ),
    )
    .option("--swap", "make the second operand the row of a table")
    .option("--ascii", "write AIGER as text, as for a file named .aag")
    .option("--vectors <count>", "how many inputs a testbench tries (default: 1024)", integerFlag)
    .addOption(new Option("--protect <scheme>", "add redundancy, as the command faults does").choices(PROTECTIONS))
    .option("--json", "say what was written in one JSON document (needs -o)");
  addCircuitFlags(command)
    .addHelpText(
      "after",
      examples(
        "export mul/sdlc:width=8 --format verilog -o sdlc.v",
        "export mul/sdlc:width=8 --format testbench -o sdlc_tb.v",
        "export multiplier.v --op mul --signed --format adapt -o multiplier.h",
      ),
    )
    .action(run);
}

/** It comes before any protection, whose scheme then covers every gate that is left. */
async function optimized(circuit: Circuit, flags: Flags): Promise<Circuit> {
  const { optimize } = await import("../../mapping/implement.js");
  return optimize(circuit, { liberty: (await mappingOptions(flags)).liberty });
}

async function run(names: string[], flags: Flags): Promise<void> {
  const path = flags.output === "-" ? undefined : flags.output;
  const format = flags.format ?? formatOfName(path ?? "");
  if (!format) throw new InexactError("option", `say what to write with --format ${EXPORT_FORMATS.join("|")}`);
  if (flags.json && path === undefined)
    throw new InexactError("option", "--json needs -o, as both would go to standard output");
  // A table's entries depend on the sign, which a file's ports seldom declare.
  const needsOperation = isTableFormat(format) && !flags.signed && !flags.unsigned;
  if (flags.keepCells && (format !== "verilog" || flags.protect))
    throw new InexactError("option", "--keep-cells is for Verilog without --protect");
  if (flags.optimize && (isTableFormat(format) || format === "testbench"))
    throw new InexactError("option", `--optimize is for netlists and C: it makes no difference to ${format}`);
  const drawn = await loadCircuit(names, flags, { needsOperation, keepCells: flags.keepCells });
  const bare = flags.optimize ? await optimized(drawn, flags) : drawn;
  const circuit = flags.protect ? protect(bare, flags.protect) : bare;
  const { name, swap, ascii, vectors } = flags;
  const options = { name, swap, ascii, vectors, onNote: printNote };

  if (path === undefined) {
    const { exportCircuit } = await import("../../formats/write.js");
    const content = exportCircuit(circuit, format, options);
    if (typeof content !== "string" && process.stdout.isTTY)
      throw new InexactError("option", `${format} is binary: name a file with -o`);
    printRaw(content);
  } else {
    const { writeCircuit } = await import("../../node/write-circuit.js");
    await writeCircuit(path, circuit, { ...options, format });
    if (flags.json)
      printJson({ circuit: circuit.name, format, file: path, operands: circuit.inputs.map(({ name }) => name) });
  }
}
