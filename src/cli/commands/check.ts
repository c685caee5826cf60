import { Option, type Command } from "commander";
import type { CheckVerdict } from "../../analysis/bounds/outcome.js";
import { buildViolationCircuit, runCheck } from "../../analysis/bounds/checking.js";
import { formatOfName } from "../../formats/format-names.js";
import { checkLayout } from "../../report/text/check.js";
import { loadCompared, addAgainstFlags, type AgainstFlags } from "../circuits/compared.js";
import { addCircuitFlags } from "../circuits/circuit-argument.js";
import { addErrorFlags, errorOptions, type ErrorFlags } from "../flags/error-flags.js";
import { addInputFlags, inputOptions, type InputFlags } from "../flags/input-flags.js";
import { writes } from "../guards/outputs.js";
import { examples, print, printJson, printNote } from "../output/output.js";
import { longRun } from "../runs/long-run.js";

interface Flags extends AgainstFlags, Omit<ErrorFlags, "metrics">, InputFlags {
  readonly where?: readonly string[];
  readonly miter?: string;
  readonly json?: boolean;
}

const EXIT_STATUS: Record<CheckVerdict, number> = { proved: 0, violated: 1, undecided: 3 };

export function register(program: Command): void {
  const command = program
    .command("check")
    .description("prove bounds on a circuit's error, or that two circuits are equal")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .option(
      "--where <bound>",
      'a bound on any metric, such as "wce<=100"; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    );
  addInputFlags(addErrorFlags(addCircuitFlags(addAgainstFlags(command)), false))
    .optionsGroup("Output:")
    .addOption(
      writes(new Option("--miter <file>", "also write the question as AIGER, for an outside prover"), {
        kind: { name: /\.(aig|aag)$/i, start: /^a[ia]g / },
      }),
    )
    .option("--json", "print the outcome as JSON")
    .addHelpText("after", "\nExit status: 0 proved, 1 violated, 2 bad usage or input, 3 undecided.")
    .addHelpText(
      "after",
      examples(
        'check mul/bam:width=32,vbl=16 --where "wce<=1e6" --where "mred<0.001%"',
        'check multiplier.v --op mul --where "wce<=100" --miter question.aig',
        "check mul/booth8:width=32 --against mul/dadda:width=32,signed=1",
      ),
    )
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const { circuit, against } = await loadCompared(names, flags);
  const options = { ...errorOptions(flags), ...(await inputOptions(flags, circuit)), against, where: flags.where };
  delete options.metrics;
  if (flags.miter !== undefined) {
    const { writeCircuit } = await import("../../node/write-circuit.js");
    await writeCircuit(flags.miter, buildViolationCircuit(circuit, options), {
      format: formatOfName(flags.miter) ?? "aiger",
    });
  }
  const report = await longRun((run) => runCheck(circuit, { ...options, ...run }));
  if (flags.json) printJson(report);
  else print(checkLayout(report));
  report.notes.forEach(printNote);
  process.exitCode = EXIT_STATUS[report.verdict];
}
