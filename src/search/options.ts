// The options of `approximate`, checked, and split into what is asked for and what may be spent on it.
import { checkRunOptions, requestOf, type AnalyzeOptions } from "../analysis/error/request.js";
import { listOf } from "../analysis/explore/measures.js";
import { withRecordedTrace } from "../analysis/inputs/recorded.js";
import { buildCircuit, operandShapes, type Circuit } from "../circuit/circuit.js";
import { isClocked } from "../circuit/hardware.js";
import { libraryOf, type MappingOptions } from "../mapping/implement.js";
import type { Progress } from "../runtime/pool.js";
import { coreCount, hasThreads } from "../runtime/threads.js";
import {
  checkAbortSignal,
  checkChoice,
  checkCircuit,
  checkFlags,
  checkInteger,
  checkOptionNames,
  wrongType,
} from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { option, phrase } from "../support/messages.js";
import { pick } from "../support/objects.js";
import { boundsOf, GOALS, type Costs, type Goal } from "./limits.js";
import type { Brief } from "./brief.js";
import type { Budget } from "./walks/tournament.js";

const ERROR_OPTIONS = ["overflow", "zero", "norm", "preset", "distribution", "mixture", "inputs"] as const;

/** How far a search has come. */
export interface SearchProgress extends Progress {
  readonly phase: "searching" | "certifying";
  /** The costs of the best circuit so far, which is not yet certified. */
  readonly best?: Costs;
  /** Those of the exact circuit. */
  readonly exact: Costs;
}

/** The options of `approximate`, named like the command's flags. */
export interface ApproximateOptions
  extends Pick<AnalyzeOptions, (typeof ERROR_OPTIONS)[number] | "op" | "signed">, Pick<MappingOptions, "liberty"> {
  /** Bounds on any metrics, and on area, delay or power: `"med<=40"`, `["mred<=1%", "|bias|<=2", "delay<=0.6"]`. */
  readonly where: string | readonly string[];
  /** By default, area. Unless it is delay, or delay is bounded, the result is no slower than the start. */
  readonly minimize?: Goal;
  /** A zero operand must give exactly zero. */
  readonly keepZero?: boolean;
  /** A circuit to hold the result against. By default the start's operation, or the start itself if it has none. */
  readonly against?: Circuit;
  /** Seconds to search for; by default, 10. Certifying the result comes on top. */
  readonly time?: number;
  /** In place of `time`: how many moves to try. The same seed then gives the same circuit anywhere. */
  readonly steps?: number;
  /** The fewest walks that run side by side. By default one for each thread, or 2 with `steps`. */
  readonly restarts?: number;
  /** By default, 1. */
  readonly seed?: number;
  /** By default, one for each core. */
  readonly threads?: number;
  /** Stops the search, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Ends the search early. The best circuit so far is still certified and returned. */
  readonly stop?: AbortSignal;
  readonly onProgress?: (progress: SearchProgress) => void;
}

export const APPROXIMATE_OPTIONS = [
  ...ERROR_OPTIONS,
  ...["where", "minimize", "keepZero", "against", "op", "signed", "liberty"],
  ...["time", "steps", "restarts", "seed", "threads", "signal", "stop", "onProgress"],
];

const DEFAULT_SECONDS = 10;
const MAX_SECONDS = 30 * 86400;
const MAX_RESTARTS = 1024;

export function budgetOf(options: ApproximateOptions): Budget {
  checkOptionNames(options, APPROXIMATE_OPTIONS);
  checkRunOptions({ threads: options.threads, signal: options.signal });
  checkAbortSignal(options.stop);
  const { time, steps, threads = coreCount() } = options;
  if (time !== undefined && steps !== undefined)
    throw new InexactError("option", phrase`give ${option("time")} or ${option("steps")}, not both`);
  if (time !== undefined && !(typeof time === "number" && time > 0 && time <= MAX_SECONDS))
    throw new InexactError(
      "option",
      `time must be a number of seconds above 0 and up to ${MAX_SECONDS}; got ${String(time)}`,
    );
  if (steps !== undefined) checkInteger("steps", steps, 1, 2 ** 48);
  const restarts = checkInteger("restarts", options.restarts ?? (steps === undefined ? 1 : 2), 1, MAX_RESTARTS);
  return {
    ...(steps === undefined ? { seconds: time ?? DEFAULT_SECONDS } : { steps }),
    restarts,
    lanes: hasThreads() ? threads : 1,
  };
}

/** `notes` say what was made of the circuit. */
export async function briefOf(
  circuit: Circuit,
  options: ApproximateOptions,
): Promise<{ brief: Brief; notes: string[] }> {
  checkCircuit(circuit);
  checkFlags({ keepZero: options.keepZero });
  if (options.against !== undefined) checkCircuit(options.against, "against");
  const { where = [], op, signed, keepZero = false } = options;
  if (typeof where !== "string" && !Array.isArray(where))
    throw wrongType("where", "a bound or a list of bounds", where);
  boundsOf(where);
  const goal = checkChoice("minimize", options.minimize ?? "area", GOALS);
  const seed = checkInteger("seed", options.seed ?? 1, 0, 2 ** 32 - 1);
  for (const some of [circuit, options.against]) {
    if (some && isClocked(some))
      throw new InexactError(
        "circuit",
        `${some.name} has registers, and only a combinational circuit can be approximated`,
      );
  }

  const isOwnReference = !options.against && !op && !circuit.operation && !circuit.float;
  const { comparison } = requestOf(circuit, { op, signed, against: isOwnReference ? circuit : options.against });
  const [design, reference] = [comparison.design as Circuit, comparison.reference];
  const operation = "kind" in reference ? reference : design.operation;
  const built = design.outputs.filter(({ probe }) => !probe);
  // An operation says what its result is, but not what a remainder or a flag means once that result is off.
  const keepsAll = !operation || (operation.kind === "weighted" && operation.outputWeights);
  const ports = keepsAll ? built : built.slice(0, 1);
  const start = buildCircuit({ name: design.name, inputs: operandShapes(design), operation }, (net, ...operands) => {
    const copied = net.copy(design.netlist, operands.flat());
    return ports.map((port) => ({ ...port, wires: port.wires.map((wire) => copied[wire]) }));
  });
  const dropped = built.slice(ports.length).map(({ name }) => name);
  const against = "netlist" in reference ? reference : undefined;
  const error = await withRecordedTrace({ ...pick(options, ERROR_OPTIONS), ...(against && { against }) });
  const liberty = options.liberty === undefined ? undefined : await libraryOf(options);
  return {
    brief: { start, error, where: listOf(where), goal, keepZero, seed, ...(liberty && { liberty }) },
    notes: [
      ...(isOwnReference ? [`${circuit.name} names no operation, so it is held against itself`] : []),
      ...(dropped.length > 0 ? [`the result has only the output ${ports[0].name}, without ${dropped.join(", ")}`] : []),
    ],
  };
}
