import type { Command } from "commander";
import { runWorker } from "../../node/scale/queue/worker.js";
import { integerFlag } from "../flags/flag-values.js";
import { longRun } from "../runs/long-run.js";
import { examples, printNote } from "../output/output.js";
import { REDIS_FLAG } from "../flags/scale-flags.js";

export function register(program: Command): void {
  program
    .command("worker")
    .description("do the work that analyze and explore put on a queue, until stopped")
    .requiredOption(REDIS_FLAG, "the queue, as redis://host:port; a password may be in INEXACT_REDIS_PASSWORD")
    .option("--threads <n>", "default: one for each core", integerFlag)
    .addHelpText(
      "after",
      examples("worker --redis redis://head-node", "analyze mul/drum:width=20,k=6 --redis redis://head-node"),
    )
    .action(({ redis, threads }: { redis: string; threads?: number }) =>
      longRun(({ signal }) => runWorker(redis, { threads, signal, onNote: printNote })),
    );
}
