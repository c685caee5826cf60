import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, operandShapes, type Circuit } from "../../circuit/circuit.js";
import { evaluateOutputs } from "../../circuit/evaluate.js";
import { ONE, type Wire } from "../../circuit/netlist.js";
import { collectRows } from "../../engine/inputs/trace.js";
import type { Miter } from "../../engine/comparison/miter.js";
import type { RunOptions } from "../../runtime/pool.js";
import { range } from "../../support/arrays.js";
import { checkCircuit, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { ratio } from "../../support/integers.js";
import { analyze } from "../error/analyze.js";
import type { Report } from "../error/report.js";
import type { AnalyzeOptions } from "../error/request.js";
import { analyzeFloat } from "../float/analyze-float.js";
import type { InputOptions } from "../inputs/inputs.js";
import { accumulationError } from "./accumulation.js";
import { checkDelayOptions, timePaths, type DelayOptions, type Path } from "./delays.js";
import type { Chance, LatencyReport } from "./report.js";
import { showing, Speculator, type RoleOptions, type Signals } from "./subject.js";

type Measuring = InputOptions & RunOptions & Pick<AnalyzeOptions, "method" | "samples" | "seed" | "backend">;

/** The inputs, the roles of the ports, and the delays of the paths. */
export interface LatencyOptions extends Measuring, RoleOptions, DelayOptions {
  /** A circuit that gives the right results, in place of exact arithmetic or the truncated floating-point product. */
  readonly against?: Circuit;
  /** The share of instructions that need the result at once. By default, 1. */
  readonly dependent?: number;
  /** For a multiply-accumulate unit: also measure the error after this many products. */
  readonly accumulate?: number;
}

const MEASURING = [
  "distribution",
  "mixture",
  "inputs",
  "threads",
  "signal",
  "onProgress",
  "method",
  "samples",
  "seed",
  "backend",
] as const;
const OPTION_NAMES = [
  ...MEASURING,
  "speculated",
  "slow",
  "path",
  "delays",
  "baseline",
  "against",
  "dependent",
  "accumulate",
];

const pick = <Name extends keyof LatencyOptions>(
  options: LatencyOptions,
  ...names: Name[]
): Pick<LatencyOptions, Name> =>
  Object.fromEntries(names.map((name) => [name, options[name]])) as Pick<LatencyOptions, Name>;

const isWrong = (net: Builder, { error }: Miter): Wire => net.or(...error.wires);

/**
 * How often a speculating circuit is slow, whether it is ever silently wrong, and whether the speculation pays.
 *
 * @example
 * const { slow, delay } = await latency(design("mac/vls:type=2b"), { distribution: { b: { max: 15 } } });
 */
export async function latency(circuit: Circuit, given: LatencyOptions = {}): Promise<LatencyReport> {
  checkCircuit(circuit);
  checkOptionNames(given, OPTION_NAMES);
  const { dependent = 1, accumulate } = given;
  if (!(dependent >= 0 && dependent <= 1))
    throw new InexactError("option", `the share of dependent instructions must be from 0 to 1; got ${dependent}`);
  const subject = new Speculator(circuit, given);
  const pathNames = subject.path ? range(2 ** subject.path.wires.length).map(String) : ["fast", "slow"];
  checkDelayOptions(given, pathNames);
  // Each figure is a pass of its own, and a trace can be read only once.
  const options = { ...given, inputs: given.inputs && (await collectRows(given.inputs, operandShapes(circuit))) };
  const workload = pick(options, "distribution", "mixture", "inputs", "seed", "backend", "signal");
  const accumulation =
    accumulate === undefined
      ? undefined
      : await accumulationError(circuit, accumulate, { ...workload, ...pick(options, "speculated", "against") });

  const measuring = pick(options, ...MEASURING);
  const chance = await chanceMeter(subject, measuring);
  const [against, early] = [subject.reference, showing(subject.logic, subject.logic.outputs[1])];
  const final = await analyze(circuit, { ...measuring, against, metrics: ["er", "wce"] });
  const speculation = circuit.float
    ? await analyzeFloat(early, { ...workload, samples: options.samples })
    : await analyze(early, { ...measuring, against });
  const speculatedWrong =
    "metrics" in speculation ? chanceIn(speculation) : await chance((net, signals) => isWrong(net, signals.speculated));
  const slow = await chance((_, signals) => signals.slow);
  const silentMiss = await chance((net, signals) => net.and(net.not(signals.slow), isWrong(net, signals.speculated)));
  const falseAlarm =
    remainder(slow, speculatedWrong, silentMiss) ??
    (await chance((net, signals) => net.and(signals.slow, net.not(isWrong(net, signals.speculated)))));

  const paths = subject.path ? await numberedPaths(subject, pathNames, chance, options.delays) : twoPaths(slow);
  return {
    circuit: circuit.name,
    distribution: final.distribution,
    finalError: chanceIn(final),
    silentMiss,
    slow,
    speculatedWrong,
    falseAlarm,
    speculation,
    ...timePaths(subject, paths, options),
    cycles: { latency: 1 + slow.share, dependent, perOperation: 1 + dependent * slow.share },
    ...(accumulation && { accumulation }),
    notes: [...final.notes, ...subject.notes],
  };
}

type Meter = (holds: (net: Builder, signals: Signals) => Wire) => Promise<Chance>;

/** Measures a condition as the error rate of its bit against 0, among the inputs that have an exact result. */
async function chanceMeter(subject: Speculator, options: Measuring): Promise<Meter> {
  const inputs = operandShapes(subject.circuit);
  const against = buildCircuit({ inputs }, (net) => [{ name: "never", signed: false, wires: [net.zero] }]);
  const measure = async (bit: Circuit): Promise<Chance> =>
    chanceIn(await analyze(bit, { ...options, against, metrics: ["er", "wce"] }));
  const counted = subject.condition(() => ONE);
  if (counted.outputs[0].wires[0] === ONE) return (holds) => measure(subject.condition(holds));
  const valid = await measure(counted);
  return async (holds) => {
    const { share, interval, inputs, ...rest } = await measure(subject.condition(holds));
    const scaled = (value: number): number => Math.min(value / valid.share, 1);
    return {
      ...rest,
      share: scaled(share),
      inputs: valid.count ?? inputs,
      ...(interval && { interval: [scaled(interval[0]), scaled(interval[1])] }),
    };
  };
}

function chanceIn({ metrics, method, sums, inputs, intervals, worst }: Report<"er">): Chance {
  return {
    share: metrics.er,
    method,
    ...(sums && { count: sums.wrong }),
    inputs,
    ...(intervals?.er && { interval: intervals.er }),
    ...(worst && { example: worst.operands }),
  };
}

/** The false alarms follow from three exact counts, which saves a pass. */
function remainder(slow: Chance, wrong: Chance, silent: Chance): Chance | undefined {
  if (slow.count === undefined || wrong.count === undefined || silent.count === undefined) return undefined;
  const count = slow.count - wrong.count + silent.count;
  return { share: ratio(count, slow.inputs), method: slow.method, count, inputs: slow.inputs };
}

function twoPaths(slow: Chance): Path[] {
  const { share, method, count, inputs, interval } = slow;
  const fast: Chance = {
    share: count === undefined ? 1 - share : ratio(inputs - count, inputs),
    method,
    ...(count !== undefined && { count: inputs - count }),
    inputs,
    ...(interval && { interval: [1 - interval[1], 1 - interval[0]] }),
  };
  return [
    { name: "fast", isSlow: false, ...fast },
    { name: "slow", isSlow: true, ...slow },
  ];
}

async function numberedPaths(
  { logic, slowValue }: Speculator,
  names: readonly string[],
  chance: Meter,
  delays: DelayOptions["delays"] = {},
): Promise<Path[]> {
  const paths: Path[] = [];
  for (const [number, name] of names.entries()) {
    const taken = await chance((net, { path }) =>
      net.and(...path.map((wire, bit) => net.xnor(wire, (number >> bit) & 1))),
    );
    const flag = taken.example && evaluateOutputs(logic, taken.example)[2];
    // Of a path that no input takes, only its given delay says which kind it is.
    const isSlow =
      flag === undefined ? delays[name] === Math.max(...Object.values(delays)) : (flag !== 0n) === (slowValue === 1);
    if (taken.share > 0 || name in delays) paths.push({ name, isSlow, ...taken });
  }
  return paths;
}
