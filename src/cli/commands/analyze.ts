import type { Command } from "commander";
import { analyzeRequest } from "../../analysis/error/analyze.js";
import { requestOf, type AnalyzeOptions, type Plan } from "../../analysis/error/request.js";
import { withRecordedTrace } from "../../analysis/inputs/recorded.js";
import { formatDuration } from "../../support/format.js";
import { addCellFlags, cellReport, type CellFlags } from "../runs/cell-analysis.js";
import { addChartFlags, CIRCUIT_CHARTS, wantsCharts, type ChartFlags } from "../flags/chart-flags.js";
import type { CircuitChart } from "../output/circuit-charts.js";
import { addCircuitFlags } from "../circuits/circuit-argument.js";
import { addAgainstFlags, loadCompared, type AgainstFlags } from "../circuits/compared.js";
import { addErrorFlags, errorOptions, type ErrorFlags } from "../flags/error-flags.js";
import { integerFlag, listFlag, shareFlag } from "../flags/flag-values.js";
import { addInputFlags, inputOptions, noteUnsampled, type InputFlags } from "../flags/input-flags.js";
import { longRun } from "../runs/long-run.js";
import { examples, printNote } from "../output/output.js";
import { addReportFlags, printReport, textOf, type ReportFlags } from "../output/print-report.js";
import { addScaleFlags, isAtScale, shardOption, type ScaleFlags } from "../flags/scale-flags.js";

interface Flags
  extends
    AgainstFlags,
    CellFlags,
    ChartFlags<CircuitChart>,
    ErrorFlags,
    InputFlags,
    ReportFlags,
    ScaleFlags,
    Pick<AnalyzeOptions, "histogram" | "bitErrors" | "within" | "byMagnitude"> {
  readonly explain?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("analyze")
    .description("measure how wrong a circuit is")
    .argument("<circuit...>", "a spec string, or the files of one design");
  addCellFlags(addInputFlags(addErrorFlags(addCircuitFlags(addAgainstFlags(command)))));
  addScaleFlags(command, "Long sweeps (each implies --method exhaustive):")
    .addOption(shardOption())
    .optionsGroup("Output:")
    .option("--histogram [bins]", "add a histogram of the errors (default: at most 64 bins)", integerFlag)
    .option("--bit-errors", "add the error rate of each result bit")
    .option("--within <list>", "add the share of inputs within relative errors, such as 1%,5%", listFlag(shareFlag))
    .option("--by-magnitude", "add the error rate and MRED by the size of the exact result")
    .option("--explain", "say how the work will be done, and the time expected");
  addChartFlags(addReportFlags(command), CIRCUIT_CHARTS)
    .addHelpText(
      "after",
      examples(
        "analyze mul/sdlc:width=16,depth=2",
        "analyze multiplier.v --op mul --signed --histogram",
        "analyze add/loa:width=64,k=24 --metrics er,med,wce",
        "analyze mul/drum:width=32,k=6 --precision 0.1%",
        "analyze mul/mitchell:width=16 --distribution a=normal:3000,500 --distribution b=1..255",
        "analyze mul/mitchell:width=16 --inputs trace.csv",
        "analyze mul/drum:width=8,k=4 --html report.html --svg map=plane.svg",
        "analyze mul/drum:width=20,k=6 --checkpoint drum.json",
        "analyze cell/momeni2 --pins x4=3/4",
      ),
    )
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const { circuit, against } = await loadCompared(names, flags);
  const { histogram, bitErrors, within, byMagnitude } = flags;
  const inputs = await inputOptions(flags, circuit);
  const options = {
    ...errorOptions(flags),
    ...(wantsCharts(flags) ? await withRecordedTrace(inputs) : inputs),
    against,
    histogram,
    bitErrors,
    within,
    byMagnitude,
  };
  if (circuit.float && !against)
    return (await import("../runs/float-commands.js")).analyzeFloatCommand(circuit, options, flags);
  const cell = cellReport(circuit, flags);
  const request = requestOf(circuit, options);
  const onPlan = flags.explain ? explain : undefined;
  const report = isAtScale(flags)
    ? await (await import("../runs/long-sweep.js")).longSweep(circuit, { ...options, onPlan: explain }, flags)
    : await longRun((run) => analyzeRequest({ ...request, options: { ...options, ...run, onPlan } }));
  if (!report) return;
  // A report of `analyze` has its own note on unused samples.
  if (!report.sampling) noteUnsampled(isAtScale(flags) ? flags : { seed: flags.seed }, report.method);
  if (flags.csv && (flags.pins ?? flags.rows) !== undefined)
    printNote("--pins and --rows have no place in the CSV: use --json");
  await printReport(report, flags, cell);
  if (wantsCharts(flags))
    await (
      await import("../output/circuit-charts.js")
    ).writeCircuitCharts(circuit, request, flags, report, textOf(report, cell));
}

function explain({ explanation, seconds, threads }: Plan): void {
  const where = `${threads} thread${threads === 1 ? "" : "s"}`;
  const time = seconds > 0 ? `time expected: ${formatDuration(seconds)} on ${where}\n` : "";
  process.stderr.write(`plan: ${explanation}\n${time}`);
}
