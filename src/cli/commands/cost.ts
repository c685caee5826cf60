import type { Command } from "commander";
import { cost, type CostOptions } from "../../analysis/cost/cost.js";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuit-argument.js";
import { costText } from "../cost-text.js";
import { numberFlag } from "../flag-values.js";
import { examples, print, printJson } from "../output.js";

interface Flags extends CircuitFlags, CostOptions {
  readonly path?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  addCircuitFlags(program.command("cost"))
    .description("estimate a circuit's area, delay and power")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .option("--as-drawn", "keep a last adder that a smaller one of nearly the same delay could replace")
    .optionsGroup("Power:")
    .option("--frequency <MHz>", "operations per microsecond (default: 100)", numberFlag)
    .option("--backend <name>", "simd or js (default: simd wherever it can run)")
    .optionsGroup("Output:")
    .option("--path", "list the cells of the critical path")
    .option("--json", "print one JSON document")
    .addHelpText("after", examples("cost mul/dadda:width=8", "cost multiplier.v --path"))
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const circuit = await loadCircuit(names, flags, { needsOperation: false });
  const report = cost(circuit, { asDrawn: flags.asDrawn, frequency: flags.frequency, backend: flags.backend });
  if (flags.json) printJson(report);
  else print(costText(report, flags));
}
