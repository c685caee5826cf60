import { Option, type Command } from "commander";
import { reproductionRecords } from "../../report/tables/records.js";
import type { WorkbenchOptions } from "../../reproduce/workbench.js";
import { InexactError } from "../../support/errors.js";
import { integerFlag } from "../flags/flag-values.js";
import { longRun } from "../runs/long-run.js";
import { examples, print, printCsv, printJson } from "../output/output.js";
import { reproductionLayout } from "../../report/text/reproduction.js";

interface Flags extends Pick<WorkbenchOptions, "quick" | "threads"> {
  readonly list?: boolean;
  readonly disagreements?: boolean;
  readonly json?: boolean;
  readonly csv?: boolean;
}

export function register(program: Command): void {
  program
    .command("reproduce")
    .description("recompute the papers' figures, and print them beside the published ones")
    .argument("[topic...]", "by default all, which takes minutes")
    .option("--list", "list the topics")
    .option("--quick", "sample in place of sweeping more than 24 input bits")
    .option("--disagreements", "print only the figures that disagree")
    .option("--threads <n>", "default: one for each core", integerFlag)
    .option("--json", "print one JSON document")
    .addOption(new Option("--csv", "print a header and a row of CSV for each figure").conflicts(["json", "list"]))
    .addHelpText("after", examples("reproduce qiqieh-sdlc", "reproduce --quick --disagreements", "reproduce --list"))
    .action(run);
}

async function run(topics: string[], flags: Flags): Promise<void> {
  const { reproduce, reproductionTopics } = await import("../../reproduce/reproduce.js");
  if (flags.list && topics.length > 0) throw new InexactError("option", "--list lists every topic, and takes none");
  if (flags.list) return flags.json ? printJson(reproductionTopics()) : print(reproductionTopics().join("\n"));

  const { quick, threads } = flags;
  const rows = await longRun((run) => reproduce(topics, { quick, threads, ...run }));
  const shown = flags.disagreements ? rows.filter(({ agrees }) => agrees === false) : rows;
  if (flags.json) printJson(shown);
  else if (flags.csv) await printCsv(reproductionRecords(shown));
  else print(reproductionLayout(shown, rows));
}
