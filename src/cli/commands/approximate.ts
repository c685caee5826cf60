import { Option, type Command } from "commander";
import type { Circuit } from "../../circuit/circuit.js";
import { EXPORT_FORMATS, formatOfName, type ExportFormat } from "../../formats/format-names.js";
import { comparisonText } from "../../report/tables/comparison-text.js";
import { approximationLayout } from "../../report/text/approximation.js";
import { frontWith, type Solve } from "../../search/front.js";
import { approximate, type ApproximateOptions } from "../../search/index.js";
import { InexactError } from "../../support/errors.js";
import { addCircuitFlags, isSpec, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import { loadReference } from "../circuits/reference.js";
import { addConventionFlags, type ErrorFlags } from "../flags/error-flags.js";
import { integerFlag, numberFlag } from "../flags/flag-values.js";
import { addInputFlags, inputOptions, type InputFlags } from "../flags/input-flags.js";
import { dontUseOption, mappingOptions, type MappingFlags } from "../flags/mapping-flags.js";
import { addScaleFlags, isAtScale, type ScaleFlags } from "../flags/scale-flags.js";
import { writes } from "../guards/outputs.js";
import { examples, print, printJson, printNote } from "../output/output.js";
import { checkExportable, searchRun, writeResult } from "../runs/search-run.js";

interface Flags
  extends
    CircuitFlags,
    InputFlags,
    MappingFlags,
    ScaleFlags,
    Pick<ErrorFlags, "overflow" | "zero" | "norm" | "preset">,
    Pick<ApproximateOptions, "minimize" | "keepZero" | "time" | "steps" | "restarts" | "seed" | "threads"> {
  readonly where?: string[];
  readonly against?: string;
  readonly output?: string;
  readonly format?: ExportFormat;
  readonly name?: string;
  readonly front?: string | true;
  readonly points?: number;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command: Command = program
    .command("approximate")
    .description("produce the cheapest circuit within bounds on its error")
    .argument("<circuit...>", "the start: a spec string, or the files of one design")
    .option(
      "--where <bounds>",
      "on any metrics, and on area, delay or power, such as 'med<=40,wce<=500' (repeatable)",
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option(
      "--minimize <cost>",
      "area (default), power or delay; the result is no slower than the start unless --where bounds the delay",
    )
    .option("--keep-zero", "a zero operand must give exactly zero")
    .option(
      "--against <circuit>",
      "measure errors against this circuit (default: the start's operation, or else the start)",
    )
    .addOption(dontUseOption())
    .optionsGroup("Effort:")
    .option("--time <seconds>", "how long to search, before the result is certified (default: 10)", numberFlag)
    .option("--steps <n>", "in place of --time: the moves to try, which a seed repeats on any machine", integerFlag)
    .option(
      "--restarts <n>",
      "the fewest walks side by side (default: one for each thread; 2 with --steps)",
      integerFlag,
    )
    .option("--seed <n>", "default: 1", integerFlag)
    .option("--threads <n>", "default: one for each core", integerFlag)
    .optionsGroup("Output:")
    // The guard of output files would refuse a folder.
    .addOption(
      writes(new Option("-o, --output <file>", "where to write the circuit"), {
        paths: (path: string) => (command.getOptionValue("front") === true ? [] : [path]),
      }),
    )
    .addOption(
      new Option("--format <format>", "what to write (default: by the extension of -o)").choices(EXPORT_FORMATS),
    )
    .option("--name <name>", "the name of the module or function")
    .option(
      "--front [folder]",
      "make a range of circuits, a table and a chart in this folder (or that of -o); the first metric of --where varies",
    )
    .option(
      "--points <n>",
      "with --front: how many limits to try, each for --time or --steps (default: 8)",
      integerFlag,
    )
    .option("--json", "print the report as one JSON document");
  addScaleFlags(addConventionFlags(addInputFlags(addCircuitFlags(command))))
    .addHelpText(
      "after",
      examples(
        "approximate mul/dadda:width=8 --where 'med<=40' -o small.v",
        "approximate mul/dadda:width=8,signed=1 --where 'med<=20' --distribution normal:0,30 --keep-zero -o small.v",
        "approximate adder.v --where 'wce<=15,er<=50%' --minimize power --liberty cells.lib -o frugal.v",
        "approximate mul/dadda:width=8 --where 'med>=5,med<=1000' --front circuits",
      ),
    )
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const start = await loadStart(names, flags);
  const { where = [], minimize, keepZero, time, steps, restarts, seed, threads, overflow, zero, norm, preset } = flags;
  const options = {
    ...{ where, minimize, keepZero, time, steps, restarts, seed, threads, overflow, zero, norm, preset },
    ...(await inputOptions(flags, start)),
    against: flags.against === undefined ? undefined : await loadReference(flags.against, flags, names),
    liberty: (await mappingOptions(flags)).liberty,
  };
  await (flags.front === undefined ? makeOne : makeFront)(start, options, flags);
}

async function makeOne(start: Circuit, options: ApproximateOptions, flags: Flags): Promise<void> {
  const { output: path } = flags;
  const target = path === undefined ? undefined : { path, format: formatOf(path, flags), name: flags.name };
  if (target) checkExportable(start, target);
  const solve = await solverOf(flags, (file) => file);
  const { circuit, report } = await searchRun(options.minimize, (run) => solve(start, { ...options, ...run }, 0));
  if (target) await writeResult({ circuit, report }, target);
  if (flags.json) printJson({ ...report, ...(target && { file: target.path }) });
  else print(approximationLayout(report));
  report.notes.forEach(printNote);
  if (!target) printNote("the circuit was not written: name a file with -o");
}

async function makeFront(start: Circuit, options: ApproximateOptions, flags: Flags): Promise<void> {
  const { prepareFolder, writeFront } = await import("../output/front-files.js");
  const folder = flags.front === true ? flags.output : flags.front;
  if (folder === undefined || (flags.front !== true && flags.output !== undefined))
    throw new InexactError("option", "name one folder for the front, as in --front circuits");
  const target = { path: folder, format: flags.format ?? "verilog" };
  checkExportable(start, target);
  prepareFolder(folder);
  const solve = await solverOf(flags, (file, point) => `${file}.${point + 1}`);
  const front = await searchRun(options.minimize, (run) =>
    frontWith(start, { ...options, points: flags.points, ...run }, solve),
  );
  const files = await writeFront(front, target);
  const { circuits, comparison } = front;
  if (flags.json)
    printJson({ circuits: circuits.map(({ report }, index) => ({ ...report, file: files[index] })), comparison });
  else print(comparisonText(comparison, "text", {}));
  new Set([
    ...circuits.flatMap(({ report }) => report.notes),
    ...comparison.skipped.map(({ reason }) => reason),
  ]).forEach((note) => printNote(note));
}

/** `pathOf` gives the checkpoint of each search. */
async function solverOf(flags: Flags, pathOf: (file: string, point: number) => string): Promise<Solve> {
  if (!isAtScale(flags)) return approximate;
  const { approximateAtScale } = await import("../../node/scale/search.js");
  const { checkpoint, redis } = flags;
  return (start, options, point) =>
    approximateAtScale(start, {
      ...options,
      checkpoint: checkpoint && pathOf(checkpoint, point),
      redis,
      onNote: printNote,
    });
}

/** A file whose operation cannot be told is held against itself. */
async function loadStart(names: readonly string[], flags: Flags): Promise<Circuit> {
  try {
    return await loadCircuit(names, flags, { needsOperation: flags.against === undefined });
  } catch (error) {
    if (!(error instanceof InexactError && error.kind === "unclear-operation") || flags.op || names.some(isSpec))
      throw error;
    return loadCircuit(names, flags, { needsOperation: false });
  }
}

function formatOf(path: string, flags: Flags): ExportFormat {
  if (path === "-") throw new InexactError("option", "the report goes to standard output, so -o must name a file");
  const format = flags.format ?? formatOfName(path);
  if (format) return format;
  throw new InexactError(
    "option",
    `the name ${path} does not tell what to write: give --format ${EXPORT_FORMATS.join("|")}`,
  );
}
