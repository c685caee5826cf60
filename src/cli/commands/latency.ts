import { InvalidArgumentError, type Command } from "commander";
import { METHODS } from "../../analysis/error/request.js";
import type { InputOptions } from "../../analysis/inputs/inputs.js";
import { accumulationError } from "../../analysis/latency/accumulation.js";
import { latency, type LatencyOptions } from "../../analysis/latency/latency.js";
import { findRole } from "../../analysis/latency/subject.js";
import type { Circuit } from "../../circuit/circuit.js";
import { sections } from "../../report/text/layout.js";
import { addCircuitFlags, isSpec, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import { integerFlag, numberFlag, shareFlag } from "../flags/flag-values.js";
import { addInputFlags, inputOptions, type InputFlags } from "../flags/input-flags.js";
import { accumulationLines, failuresOf, latencyLayout } from "../../report/text/latency.js";
import { longRun } from "../runs/long-run.js";
import { examples, print, printJson, printNote } from "../output/output.js";
import { loadReference } from "../circuits/reference.js";

interface Flags extends CircuitFlags, InputFlags, Omit<LatencyOptions, keyof InputOptions | "against" | "baseline"> {
  readonly against?: string;
  readonly baseline?: string;
  readonly json?: boolean;
}

const CHECK_FAILED = 1;

export function register(program: Command): void {
  const command = program
    .command("latency")
    .description("measure how often a speculating circuit is slow, and whether it pays")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .option("--speculated <ports>", "the fast path's value, high part first: cout,sum (default: found by its name)")
    .option("--slow <port>", "the output that asks for the slow path; !port if it does so with a 0")
    .option("--path <port>", "an output that numbers the paths, if there are more than two")
    .option("--against <circuit>", "what gives the right results, in place of exact arithmetic")
    .option("--accumulate <n>", "for a MAC, also measure the error after this many products", integerFlag)
    .optionsGroup("Time:")
    .option("--delays <list>", "as in fast=0.58,slow=0.73 or 1=4.37,2=3.18,3=2.88 (default: estimated)", delaysFlag)
    .option("--baseline <delay|circuit>", "the fixed-latency design to compare with, or its delay")
    .option("--dependent <share>", "of instructions that wait for the result (default: 100%)", shareFlag);
  addInputFlags(addCircuitFlags(command))
    .optionsGroup("Method:")
    .option("--method <name>", `${METHODS.join(", ")} (default: auto)`)
    .option("--samples <n>", "how many to draw, where the method samples (default: 1e6)", integerFlag)
    .option("--seed <n>", "the same seed gives the same samples (default: 1)", integerFlag)
    .option("--threads <n>", "default: one for each core", integerFlag)
    .option("--backend <name>", "simd or js (default: simd wherever it can do the work)")
    .optionsGroup("Output:")
    .option("--json", "print one JSON document")
    .addHelpText(
      "after",
      examples(
        "latency mul/vlsbm:width=8,z=2 --dependent 30%",
        "latency mac/vls:type=2b --distribution b=0..15 --delays fast=0.58,slow=0.73 --baseline 0.66",
        "latency fpmul/mpm --distribution 0..255",
        "latency mac/merged42:comp=ha-lee --accumulate 64",
      ),
    )
    .action(run);
}

function delaysFlag(text: string): Record<string, number> {
  const pairs = text.split(",").map((item) => item.split("="));
  if (pairs.some(({ length }) => length !== 2)) throw new InvalidArgumentError("Write it as path=delay,path=delay.");
  if (new Set(pairs.map(([name]) => name.trim())).size < pairs.length)
    throw new InvalidArgumentError("Name each path once.");
  return Object.fromEntries(pairs.map(([name, delay]) => [name.trim(), numberFlag(delay)]));
}

async function run(names: string[], flags: Flags): Promise<void> {
  const circuit = await loadCircuit(names, flags, { needsOperation: flags.against === undefined });
  const other = (name: string): Promise<Circuit> =>
    loadReference(name, isSpec(name) ? flags : { ...flags, top: undefined }, names);
  const { speculated, slow, accumulate, samples, seed, backend } = flags;
  const against = flags.against === undefined ? undefined : await other(flags.against);
  const inputs = { ...(await inputOptions(flags, circuit)), speculated, against, seed, backend };

  if (accumulate !== undefined && slow === undefined && !findRole(circuit, "slow")) {
    const accumulation = await longRun(({ signal }) =>
      accumulationError(circuit, accumulate, { ...inputs, streams: samples, signal }),
    );
    if (flags.json) return printJson({ circuit: circuit.name, accumulation });
    return print(sections([circuit.name, "fixed latency: it has no slow flag"], accumulationLines(accumulation)));
  }

  const isDelay = flags.baseline === undefined || /^[\d.e+-]+$/.test(flags.baseline);
  const baseline = isDelay ? flags.baseline && Number(flags.baseline) : await other(flags.baseline);
  const { path, delays, dependent, method, threads } = flags;
  const options = { slow, path, accumulate, delays, dependent, method, samples, threads };
  const report = await longRun((running) =>
    latency(circuit, { ...inputs, ...options, ...running, baseline: baseline === "" ? undefined : baseline }),
  );
  report.notes.forEach(printNote);
  if (flags.json) printJson(report);
  else print(latencyLayout(report));
  for (const failure of failuresOf(report, circuit)) {
    process.stderr.write(`${failure}\n`);
    process.exitCode = CHECK_FAILED;
  }
}
