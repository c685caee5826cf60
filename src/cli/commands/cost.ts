import { Option, type Command } from "commander";
import type { CostOptions } from "../../analysis/cost/cost.js";
import type { OverclockOptions } from "../../analysis/cost/overclock.js";
import type { WorkloadOptions } from "../../analysis/inputs/workload.js";
import type { InputOptions } from "../../analysis/inputs/inputs.js";
import type { Circuit } from "../../circuit/circuit.js";
import { type Layout } from "../../report/text/layout.js";
import { checkInteger } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import {
  costLayout,
  fpgaLayout,
  logicalEffortLayout,
  overclockLayout,
  synthesisLayout,
} from "../../report/text/cost.js";
import { integerFlag, listFlag, numberFlag, shareFlag } from "../flags/flag-values.js";
import { addInputFlags, inputOptions, noteUnsampled, type InputFlags } from "../flags/input-flags.js";
import { addMappingFlags, libertyFiles, mappingOptions, type MappingFlags } from "../flags/mapping-flags.js";
import { longRun } from "../runs/long-run.js";
import { examples, print, printJson, printNote } from "../output/output.js";

interface Flags extends CircuitFlags, InputFlags, MappingFlags, Omit<CostOptions, keyof InputOptions | "liberty"> {
  readonly output?: string;
  readonly goal?: "area" | "delay" | number;
  readonly fpga?: true | 4 | 6;
  readonly dualOutputs: boolean;
  readonly carryChains: boolean;
  readonly overclock?: OverclockOptions["periods"];
  readonly logicalEffort?: boolean;
  readonly path?: boolean;
  readonly json?: boolean;
}

/** A way to price a circuit. The first whose flag is given runs. */
interface View {
  readonly flag?: keyof Flags;
  /** Of the flags that only some views take, its own. */
  readonly takes: readonly string[];
  readonly run: (circuit: Circuit, flags: Flags, workload: WorkloadOptions) => Promise<[report: object, text: Layout]>;
}

const WORKLOAD_FLAGS = ["distribution", "mixture", "inputs", "columns", "radix", "samples", "seed"];
const CHECK_FAILED = 1;

const VIEWS: readonly View[] = [
  {
    flag: "fpga",
    takes: ["fpga", "asDrawn", "dualOutputs", "carryChains"],
    async run(circuit, { fpga, dualOutputs, carryChains, asDrawn }) {
      const { fpgaCost } = await import("../../analysis/cost/fpga.js");
      const report = fpgaCost(circuit, {
        lutInputs: fpga === true ? undefined : fpga,
        dualOutputs,
        carryChains,
        asDrawn,
      });
      return [report, fpgaLayout(report)];
    },
  },
  {
    flag: "overclock",
    takes: ["overclock", "asDrawn", "dontUse", ...WORKLOAD_FLAGS],
    async run(circuit, flags, workload) {
      const { overclock } = await import("../../analysis/cost/overclock.js");
      const report = await overclock(circuit, {
        ...workload,
        ...(await mappingOptions(flags)),
        periods: flags.overclock!,
      });
      return [report, overclockLayout(report)];
    },
  },
  {
    flag: "logicalEffort",
    takes: ["logicalEffort"],
    async run(circuit) {
      const report = (await import("../../analysis/cost/logical-effort.js")).logicalEffort(circuit);
      return [report, logicalEffortLayout(report)];
    },
  },
  {
    flag: "goal",
    takes: ["goal", "dontUse", "frequency", "path", ...WORKLOAD_FLAGS],
    async run(circuit, flags, workload) {
      const { goal, dontUse, frequency, path, yosysTimeout } = flags;
      if (flags.liberty === undefined) throw new InexactError("option", "--goal needs --liberty");
      const { synthesize } = await import("../../analysis/cost/synthesize.js");
      const { yosysInProcess } = await import("../../node/yosys.js");
      if (yosysTimeout !== undefined) checkInteger("the time limit of Yosys", yosysTimeout, 1, 86_400);
      const tools = { liberty: await libertyFiles(flags), dontUse, yosys: yosysInProcess(yosysTimeout) };
      const report = await synthesize(circuit, { ...workload, ...tools, goal, frequency });
      report.notes.forEach(printNote);
      if (report.isMet === false) {
        printNote(`no mapping meets ${goal} ns: this is the fastest`);
        process.exitCode = CHECK_FAILED;
      }
      return [report, synthesisLayout(report, path)];
    },
  },
  {
    takes: ["asDrawn", "dontUse", "output", "frequency", "backend", "glitches", "path", ...WORKLOAD_FLAGS],
    async run(circuit, flags, workload) {
      const { frequency, backend, glitches, path, output } = flags;
      if (output !== undefined && flags.liberty === undefined)
        throw new InexactError("option", "--output needs --liberty");
      const mapping = await mappingOptions(flags);
      const { cost } = await import("../../analysis/cost/cost.js");
      const report = await cost(circuit, { ...workload, ...mapping, frequency, backend, glitches });
      if (output !== undefined) {
        const { mappedVerilog } = await import("../../mapping/verilog.js");
        const { writeWhole } = await import("../../node/files.js");
        await writeWhole(output, await mappedVerilog(circuit, mapping));
      }
      noteUnsampled(workload, report.activity.method);
      return [report, costLayout(report, path)];
    },
  },
];

const periodFlag = (text: string): OverclockOptions["periods"][number] =>
  text.trim().endsWith("%") ? { share: shareFlag(text) } : numberFlag(text);

const goalFlag = (text: string): Flags["goal"] =>
  (Number.isNaN(parseFloat(text)) ? text : numberFlag(text)) as Flags["goal"];

export function register(program: Command): void {
  const command = program
    .command("cost")
    .description("estimate a circuit's area, delay and power")
    .argument("<circuit...>", "a spec string, or the files of one design");
  addMappingFlags(command, "Mapping:")
    .optionsGroup("Power:")
    .option("--frequency <MHz>", "operations per microsecond (default: 100)", numberFlag)
    .option("--glitches", "also count the changes of nets before they settle")
    .option("--backend <name>", "simd or js (default: simd wherever it can do the work)")
    .optionsGroup("Other models:")
    .option("--goal <goal>", "with --liberty, synthesise by Yosys and ABC for: area, delay, or a delay in ns", goalFlag)
    .addOption(
      new Option("--fpga [inputs]", "count look-up tables of 4 or 6 inputs (default: 6)").argParser(integerFlag),
    )
    .option("--no-dual-outputs", "with --fpga: one function in each table")
    .option("--no-carry-chains", "with --fpga: adders in plain tables")
    .option(
      "--overclock <periods>",
      "the error at clock periods in ns, or in % of the delay: 80%,0.5",
      listFlag(periodFlag),
    )
    .option("--logical-effort", "Ma's hand model, for the cells cell/ma-* and trees of them");
  addCircuitFlags(command);
  addInputFlags(command)
    .option("--samples <n>", "how many inputs to draw, where they are sampled", integerFlag)
    .option("--seed <n>", "the same seed gives the same samples (default: 1)", integerFlag)
    .optionsGroup("Output:")
    .option("--path", "list the cells of the critical path")
    .option("-o, --output <file>", "with --liberty: write the mapped netlist as Verilog")
    .option("--json", "print one JSON document")
    .addHelpText(
      "after",
      examples(
        "cost mul/dadda:width=8 --path",
        "cost multiplier.v --inputs trace.csv --glitches",
        "cost mul/dadda:width=8 --liberty cells.lib -o mapped.v",
        "cost mul/drum:width=16,k=6 --liberty cells.lib --goal delay",
        "cost mul/cam1 --fpga",
        "cost mul/array:width=8 --overclock 90%,70%,50%",
      ),
    )
    .action(run);
}

async function run(names: string[], flags: Flags, command: Command): Promise<void> {
  const view = VIEWS.find(({ flag }) => flag === undefined || flags[flag] !== undefined)!;
  checkFlags(view, command);
  const circuit = await loadCircuit(names, flags, { needsOperation: false });
  const workload = { ...(await inputOptions(flags, circuit)), samples: flags.samples, seed: flags.seed };
  const [report, text] = await longRun(({ signal }) => view.run(circuit, flags, { ...workload, signal }));
  if (flags.json) printJson(report);
  else print(text);
}

/** A flag that the view would ignore is refused. */
function checkFlags(view: View, command: Command): void {
  const spelling = (name: string): string => command.options.find((option) => option.attributeName() === name)!.long!;
  for (const owner of VIEWS) {
    const stray = owner.takes.find(
      (name) => !view.takes.includes(name) && command.getOptionValueSource(name) === "cli",
    );
    if (stray === undefined) continue;
    const rule = view.flag ? `cannot go with ${spelling(view.flag)}` : `needs ${spelling(owner.flag!)}`;
    throw new InexactError("option", `${spelling(stray)} ${rule}`);
  }
}
