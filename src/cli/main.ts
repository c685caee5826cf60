#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import version from "#embedded/version";
import { InexactError } from "../support/errors.js";
import * as analyze from "./commands/analyze.js";
import { guardFlags } from "./guards/flags.js";
import { guardOutputs } from "./guards/outputs.js";
import { guardStreams } from "./output/output.js";
import { optimiseLessOnWorkers } from "./runs/compiler-budget.js";
import { Interrupted } from "./runs/long-run.js";

type Loader = () => Promise<{ register: (program: Command) => void }>;

/** Only the command that runs is loaded, which keeps a short run short. The main one is in this bundle. */
const COMMANDS = new Map<string, Loader>([
  ["analyze", () => Promise.resolve(analyze)],
  ["apply", () => import("./commands/apply.js")],
  ["approximate", () => import("./commands/approximate.js")],
  ["check", () => import("./commands/check.js")],
  ["cost", () => import("./commands/cost.js")],
  ["compare", () => import("./commands/compare.js")],
  ["eval", () => import("./commands/eval.js")],
  ["explore", () => import("./commands/explore.js")],
  ["export", () => import("./commands/export.js")],
  ["faults", () => import("./commands/faults.js")],
  ["latency", () => import("./commands/latency.js")],
  ["list", () => import("./commands/list.js")],
  ["merge", () => import("./commands/merge.js")],
  ["playground", () => import("./commands/playground.js")],
  ["reproduce", () => import("./commands/reproduce.js")],
  ["show", () => import("./commands/show.js")],
  ["worker", () => import("./commands/worker.js")],
]);

const BAD_INPUT = 2;
const SIGNAL_STATUS = { SIGINT: 130, SIGTERM: 143 };
const LAST_MOMENT_MS = 500;

async function main(): Promise<void> {
  const program = new Command("inexact")
    .description("Exact error analysis of approximate arithmetic circuits")
    .version(version)
    .exitOverride();
  const named = COMMANDS.get(process.argv[2]);
  const isVersion = ["--version", "-V"].includes(process.argv[2]);
  for (const load of named ? [named] : isVersion ? [] : COMMANDS.values()) (await load()).register(program);
  guardFlags(program);
  guardOutputs(program);
  if (process.argv[2] === "analyze") optimiseLessOnWorkers();
  await program.parseAsync();
}

guardStreams(BAD_INPUT);
main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else if (error instanceof InexactError) {
    process.stderr.write(`error: ${error.message}\n`);
    process.exitCode = BAD_INPUT;
  } else if (error instanceof Interrupted) {
    process.stderr.write("interrupted\n");
    process.exitCode = SIGNAL_STATUS[error.signal];
    // A read from a stalled pipe cannot be called off, and would hold up even process.exit.
    setTimeout(() => process.removeAllListeners(error.signal).kill(process.pid, error.signal), LAST_MOMENT_MS).unref();
  } else {
    throw error;
  }
});
