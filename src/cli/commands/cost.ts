import type { Command } from "commander";
import { cost, type CostOptions } from "../../analysis/cost/cost.js";
import type { InputOptions } from "../../analysis/inputs/inputs.js";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuit-argument.js";
import { costText } from "../cost-text.js";
import { integerFlag, numberFlag } from "../flag-values.js";
import { addInputFlags, inputOptions, type InputFlags } from "../input-flags.js";
import { longRun } from "../long-run.js";
import { examples, print, printJson } from "../output.js";

interface Flags extends CircuitFlags, InputFlags, Omit<CostOptions, keyof InputOptions> {
  readonly path?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("cost")
    .description("estimate a circuit's area, delay and power")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .option("--as-drawn", "keep a last adder that a smaller one of nearly the same delay could replace")
    .optionsGroup("Power:")
    .option("--frequency <MHz>", "operations per microsecond (default: 100)", numberFlag)
    .option("--backend <name>", "simd or js (default: simd wherever it can run)")
    .option("--glitches", "also count the changes of nets before they settle");
  addInputFlags(addCircuitFlags(command))
    .option("--samples <n>", "how many inputs to draw, where they are sampled", integerFlag)
    .option("--seed <n>", "the same seed gives the same samples (default: 1)", integerFlag)
    .optionsGroup("Output:")
    .option("--path", "list the cells of the critical path")
    .option("--json", "print one JSON document")
    .addHelpText("after", examples("cost mul/dadda:width=8", "cost multiplier.v --path"))
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const circuit = await loadCircuit(names, flags, { needsOperation: false });
  const { asDrawn, frequency, backend, glitches, samples, seed } = flags;
  const options = { asDrawn, frequency, backend, glitches, samples, seed, ...(await inputOptions(flags, circuit)) };
  const report = await longRun(({ signal }) => cost(circuit, { ...options, signal }));
  if (flags.json) printJson(report);
  else print(costText(report, flags));
}
