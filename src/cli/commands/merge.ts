import type { Command } from "commander";
import { readJson } from "../../node/scale/checkpoint-file.js";
import { merged } from "../../node/scale/merge.js";
import { cellReport } from "../runs/cell-analysis.js";
import { examples } from "../output/output.js";
import { addReportFlags, printReport, type ReportFlags } from "../output/print-report.js";

export function register(program: Command): void {
  const command = program
    .command("merge")
    .description("join the shards of a sweep into its report")
    .argument("<file...>", "the --json outputs of all shards, in any order; or one saved report, to print it again");
  addReportFlags(command)
    .addHelpText(
      "after",
      examples(
        "analyze mul/drum:width=16,k=6 --shard 1/2 --json > 1.json",
        "analyze mul/drum:width=16,k=6 --shard 2/2 --json > 2.json",
        "merge 1.json 2.json",
      ),
    )
    .action(run);
}

async function run(paths: string[], flags: ReportFlags): Promise<void> {
  const { report, circuit } = merged(paths.map(readJson), paths);
  await printReport(report, flags, circuit && cellReport(circuit, {}));
}
