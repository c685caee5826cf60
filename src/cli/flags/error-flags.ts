import type { Command } from "commander";
import { METRIC_NAMES } from "../../analysis/error/metrics.js";
import { METHODS, type AnalyzeOptions } from "../../analysis/error/request.js";
import { integerFlag, shareFlag } from "./flag-values.js";

/** The flags of every command that measures errors. */
export type ErrorFlags = Pick<
  AnalyzeOptions,
  | "method"
  | "metrics"
  | "overflow"
  | "zero"
  | "norm"
  | "preset"
  | "threads"
  | "backend"
  | "samples"
  | "seed"
  | "precision"
>;

/** Without `defaultMetrics`, the command chooses the metrics itself. */
export function addErrorFlags(command: Command, defaultMetrics: string | false = "all but hamming"): Command {
  command.optionsGroup("Method:").option("--method <name>", `${METHODS.join(", ")} (default: auto)`);
  if (defaultMetrics)
    command.option("--metrics <list>", `any of ${METRIC_NAMES.join(", ")}, or all (default: ${defaultMetrics})`);
  command
    .option("--threads <n>", "default: one for each core", integerFlag)
    .option("--backend <name>", "simd or js (default: simd wherever it can do the work)")
    .option("--samples <n>", "how many to draw, where the method samples (default: 1e6)", integerFlag)
    .option(
      "--precision <share>",
      "sample until each mean is known this well, such as 1%, or up to --samples",
      shareFlag,
    )
    .option("--seed <n>", "the same seed gives the same samples (default: 1)", integerFlag);
  return addConventionFlags(command);
}

export function addConventionFlags(command: Command): Command {
  return command
    .optionsGroup("Conventions:")
    .option("--overflow <rule>", "for an exact result that does not fit the port: skip (default), wrap or count")
    .option("--zero <rule>", "for an exact result of 0 in a relative error: skip (default), zero, one or plus-one")
    .option("--norm <rule>", "what nmed divides by: largest |exact| (default), range 2^w, full 2^w-1 or half 2^(w-1)")
    .option("--preset <name>", "the conventions of another tool: evoapproxlib");
}

export function errorOptions(flags: ErrorFlags): AnalyzeOptions {
  const { method, metrics, overflow, zero, norm, preset, threads, backend, samples, seed, precision } = flags;
  return { method, metrics, overflow, zero, norm, preset, threads, backend, samples, seed, precision };
}
