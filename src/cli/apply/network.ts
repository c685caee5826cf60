// `inexact apply network`.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { Option, type Command } from "commander";
import type { NetworkOptions, NetworkReport } from "../../networks/index.js";
import { checkWritable, fileError, writeWhole } from "../../node/files.js";
import { networkLayout } from "../../report/text/network.js";
import { pick } from "../../support/objects.js";
import { addCircuitFlags, type CircuitFlags } from "../circuits/circuit-argument.js";
import { integerFlag, listFlag, numberFlag, shareFlag } from "../flags/flag-values.js";
import { examples, print, printJson, printNote } from "../output/output.js";
import { longRun } from "../runs/long-run.js";
import { loadFor } from "./roles.js";
import { addMappingFlags, mappingOptions, type MappingFlags } from "../flags/mapping-flags.js";
import { layersIn, networkFileFlags, readNetwork, type NetworkFiles } from "./network-flags.js";

const PASSED_ON = [
  "swap",
  "sensitivity",
  "maxLoss",
  "seed",
  "savings",
  "count",
  "mean",
  "std",
  "threads",
  "backend",
] as const;

interface Flags extends CircuitFlags, MappingFlags, NetworkFiles, Pick<NetworkOptions, (typeof PASSED_ON)[number]> {
  readonly mul?: readonly string[];
  readonly layer?: readonly string[];
  readonly candidates?: readonly string[];
  readonly record?: string;
  readonly json?: boolean;
}

const NOT_CONFIRMED = 1;

export function registerNetwork(parent: Command): void {
  const command = parent.command("network").description("Run a quantised ONNX model of your own");
  const groups = {
    "The model and its data:": [
      ...networkFileFlags(),
      new Option("--labels <file>", "the class of each sample, in a .npy or an IDX file"),
      new Option("--count <n>", "take only the first samples").argParser(integerFlag),
      new Option("--mean <list>", "subtract this from the data: one number, or one for each channel").argParser(
        listFlag(numberFlag),
      ),
      new Option("--std <list>", "then divide by this, as 255 does to bring pixels between 0 and 1").argParser(
        listFlag(numberFlag),
      ),
    ],
    "Multipliers, each a spec string or a design's files (default: exact):": [
      new Option("--mul <circuit...>", "that of every layer"),
      new Option(
        "--layer <name=circuit>",
        "that of a layer, by name, number or pattern with *; or exact (repeatable)",
      ).argParser((text, earlier: string[] = []) => [...earlier, text]),
      new Option("--swap", "multiply weight × activation, and not activation × weight"),
      new Option("--sensitivity", "also run the model with each layer's circuit alone"),
    ],
    "Choosing a multiplier for each layer:": [
      new Option("--candidates <circuit...>", "spec strings with ranges, files or folders, as explore takes them"),
      new Option("--max-loss <share>", "the accuracy that may be lost, such as 1%").argParser(shareFlag),
      new Option("--seed <n>", "for the half of the samples that the search sees (default: 1)").argParser(integerFlag),
    ],
    "Output:": [
      new Option(
        "--record <folder>",
        "histograms of each layer's operands, for --distribution of analyze and approximate",
      ),
      new Option("--no-savings", "do not estimate the energy"),
      new Option("--threads <n>", "threads to use (default: one for each core)").argParser(integerFlag),
      new Option("--backend <name>", "simd or js (default: simd wherever it can run)"),
      new Option("--json", "print one JSON document"),
    ],
  };
  for (const [heading, options] of Object.entries(groups))
    for (const option of options) command.addOption(option.helpGroup(heading));
  const start = "apply network --model m.onnx --data x.npy --labels y.npy";
  addCircuitFlags(addMappingFlags(command, "Savings:"))
    .addHelpText(
      "after",
      examples(
        `${start} --mul mul/truncated:width=8,rows=baugh-wooley,drop=4 --sensitivity`,
        `${start} --mul multiplier.v --layer 1=exact`,
        `${start} --candidates mul/truncated:width=8,rows=baugh-wooley,drop=2..6 --max-loss 1%`,
      ),
    )
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const [model, data] = await readNetwork(flags);
  const load = (names: readonly string[]): ReturnType<typeof loadFor> => loadFor("mul", names, flags);
  const { sourcesOf } = await import("../circuits/circuit-sources.js");
  const options = {
    ...pick(flags, PASSED_ON),
    ...(await mappingOptions(flags)),
    mul: flags.mul && (await load(flags.mul)),
    layers: await layersIn(flags.layer ?? [], load),
    candidates: flags.candidates && (await sourcesOf(flags.candidates, flags)),
    record: flags.record !== undefined,
  };
  if (flags.record !== undefined) makeFolder(flags.record);
  const { applyNetwork } = await import("../../networks/apply.js");
  const { histograms, ...report } = await longRun((run) => applyNetwork(model, data, { ...options, ...run }));

  report.notes.forEach(printNote);
  if (histograms) await writeHistograms(flags.record!, report.layers, histograms);
  if (flags.json) printJson(report);
  else print(networkLayout(report));
  if (report.assignment?.confirmed === false) process.exitCode = NOT_CONFIRMED;
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (cause) {
    throw fileError("write", path, cause);
  }
  checkWritable(join(path, "all-weights.csv"));
}

/** A layer's name comes from the model, so only its plain characters go into a file's. */
async function writeHistograms(
  folder: string,
  layers: NetworkReport["layers"],
  histograms: NonNullable<NetworkReport["histograms"]>,
): Promise<void> {
  const stems = layers.map(({ name }, index) =>
    [
      String(index + 1).padStart(String(layers.length).length, "0"),
      ...(name.slice(-64).match(/[A-Za-z0-9_]+/g) ?? []),
    ].join("-"),
  );
  for (const [index, operands] of [...histograms.layers, histograms.all].entries()) {
    for (const operand of ["activations", "weights"] as const) {
      const lines = ["value,count", ...operands[operand].map((bin) => bin.join())];
      await writeWhole(join(folder, `${stems[index] ?? "all"}-${operand}.csv`), `${lines.join("\n")}\n`);
    }
  }
  printNote(
    `wrote the histograms of ${layers.length} layer${layers.length === 1 ? "" : "s"} to ${folder}, and their sums to all-activations.csv and all-weights.csv`,
  );
}
