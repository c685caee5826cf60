import { Option, type Command } from "commander";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuit-argument.js";
import { examples } from "../output.js";

interface Flags extends CircuitFlags {
  readonly format: "verilog";
  readonly output?: string;
}

export function register(program: Command): void {
  addCircuitFlags(program.command("export"))
    .description("write a circuit for another tool")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .addOption(new Option("--format <format>", "what to write").choices(["verilog"]).default("verilog"))
    .option("-o, --output <file>", "where to write it (default: standard output)")
    .addHelpText("after", examples("export mul/sdlc:width=8 --format verilog -o sdlc.v"))
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const { writeVerilog } = await import("../../formats/verilog/write.js");
  const { writeWhole } = await import("../../node/files.js");
  const text = writeVerilog(await loadCircuit(names, flags, { needsOperation: false }));
  if (flags.output) await writeWhole(flags.output, text);
  else process.stdout.write(text);
}
