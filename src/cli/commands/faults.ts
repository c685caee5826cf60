import type { Command } from "commander";
import { faults, type FaultOptions } from "../../analysis/faults/faults.js";
import type { InputOptions } from "../../analysis/inputs/inputs.js";
import { protect, PROTECTIONS, type Protection } from "../../blocks/protection.js";
import { operandShapes, type Circuit } from "../../circuit/circuit.js";
import { isClocked } from "../../circuit/hardware.js";
import { collectRows } from "../../engine/inputs/trace.js";
import { checkChoice } from "../../support/checks.js";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import { faultLayout, protectionLayout, type ProtectionRow } from "../../report/text/faults.js";
import { integerFlag, listFlag } from "../flags/flag-values.js";
import { addInputFlags, inputOptions, noteUnsampled, type InputFlags } from "../flags/input-flags.js";
import { longRun } from "../runs/long-run.js";
import { examples, print, printJson, printNote } from "../output/output.js";

interface Flags extends CircuitFlags, InputFlags, Omit<FaultOptions, keyof InputOptions> {
  readonly protect?: readonly string[];
  readonly json?: boolean;
}

export function register(program: Command): void {
  const schemes = PROTECTIONS.filter((name) => name !== "none").join(", ");
  const command = program
    .command("faults")
    .description("try every stuck-at fault and one-step flip, with or without protection")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .option("--protect <list>", `compare the bare circuit with it under ${schemes}`, listFlag(String))
    .option("--sites <set>", "core, the original gates alone, or every gate and register too (default: every)")
    .option("--steps <n>", "with registers, the length of each stream from reset (default: 32)", integerFlag)
    .option("--after <n>", "how many steps to follow a flip for (default: 8)", integerFlag);
  addInputFlags(addCircuitFlags(command))
    .option("--samples <n>", "how many inputs to draw, in place of trying all", integerFlag)
    .option("--seed <n>", "the same seed gives the same samples (default: 1)", integerFlag)
    .option("--backend <name>", "simd or js (default: simd wherever it can run)")
    .optionsGroup("Output:")
    .option("--worst <n>", "how many of the most harmful faults to list (default: 10)", integerFlag)
    .option("--json", "print one JSON document")
    .addHelpText(
      "after",
      examples(
        "faults mul/dadda:width=8",
        "faults add/loa:width=8,k=3 --protect tmr,iolb",
        "faults mul/iolb:width=4 --sites core",
      ),
    )
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const schemes = flags.protect?.map((name) => checkChoice("--protect", name.trim(), PROTECTIONS));
  const circuit = await loadCircuit(names, flags, { needsOperation: false });
  const { sites, steps, after, worst, samples, seed, backend } = flags;
  const options = { sites, steps, after, worst, samples, seed, backend, ...(await inputOptions(flags, circuit)) };
  if (!isClocked(circuit) && steps !== undefined)
    printNote(`--steps had no effect, since ${circuit.name} has no registers`);
  if (schemes && !flags.json && worst !== undefined)
    printNote("with --protect, only --json lists the faults of --worst");
  if (schemes) {
    const [baseline, ...others] = await compare(circuit, [...new Set(["none" as const, ...schemes])], options);
    if (flags.json) printJson({ circuit: circuit.name, baseline, protected: others });
    else print(protectionLayout(circuit.name, [baseline, ...others]));
    return;
  }
  const report = await longRun((running) => faults(circuit, { ...options, ...running }));
  noteUnsampled(flags, report.method);
  if (flags.json) printJson(report);
  else print(faultLayout(report));
}

async function compare(
  circuit: Circuit,
  schemes: readonly Protection[],
  options: FaultOptions,
): Promise<ProtectionRow[]> {
  const { cost } = await import("../../analysis/cost/cost.js");
  const { distribution, mixture, seed } = options;
  const inputs = options.inputs && (await collectRows(options.inputs, operandShapes(circuit)));
  const rows: ProtectionRow[] = [];
  for (const protection of schemes) {
    const guarded = protect(circuit, protection);
    const report = await longRun((running) => faults(guarded, { ...options, inputs, ...running }));
    const { area, delay, power, units } = await longRun(({ signal }) =>
      cost(guarded, { distribution, mixture, inputs, seed, asDrawn: true, signal }),
    );
    rows.push({ protection, ...report, cost: { area, delay, power, units } });
  }
  return rows;
}
