import type { Circuit } from "../../circuit/circuit.js";
import { biasOf, classOf, decodeFloat, encodeFloat, floatFormatName } from "../../circuit/float-format.js";
import { lastPlace, powerOfTwo, type FloatFormat } from "../../circuit/float-format.js";
import { clockNotes } from "../../circuit/hardware.js";
import { kernelRunner, loadBlock, scriptRunner } from "../../engine/batch/blocks.js";
import { pauseFor } from "../../runtime/pause.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { checkCircuit, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import type { Interval } from "../error/intervals.js";
import { Mean } from "../inputs/means.js";
import { WORKLOAD_OPTIONS, workloadOf, type Workload, type WorkloadOptions } from "../inputs/workload.js";

/** Laws and traces give bit patterns, as `encodeFloat` makes them. */
export interface FloatOptions extends WorkloadOptions {
  readonly backend?: "simd" | "js";
}

type MeanName = "er" | "mred" | "bias" | "meanUlps";

/** Errors against one reference. `bias` is the mean relative error, below 0 where results are too small in size. */
export interface FloatErrors extends Readonly<Record<MeanName | "wcre" | "maxUlps", number>> {
  /** Sampled only: the 95% interval of each mean. `wcre` and `maxUlps` are then lower bounds. */
  readonly intervals?: Readonly<Record<MeanName, Interval>>;
}

const REFERENCES = ["real", "truncated", "nearest"] as const;
const CASES = ["zero", "subnormal", "infinity", "nan", "underflow", "overflow", "abnormalResult"] as const;
/** An operand of an earlier class decides the case. */
const PRECEDENCE = ["nan", "infinity", "zero", "subnormal"] as const;

type Case = (typeof CASES)[number];

/** How wrong a floating-point multiplier is. docs/sequential.md defines each field. */
export interface FloatReport {
  readonly circuit: string;
  readonly format: string;
  readonly method: Workload["method"];
  readonly backend: "simd" | "js";
  readonly distribution: string;
  readonly inputs: number;
  /** Of those, the ones with normal operands, a product in the normal range and a normal result. */
  readonly normal: number;
  /** Over the normal inputs, against the real product and its two roundings. Absent if there are none. */
  readonly errors?: Readonly<Record<(typeof REFERENCES)[number], FloatErrors>>;
  /** The other inputs, and how many of their results are not those of IEEE 754, rounding to nearest. */
  readonly special: Readonly<Record<Case, { readonly inputs: number; readonly wrong: number }>>;
  /** A normal input with the largest relative error against the real product, if any has one. */
  readonly worst?: { readonly operands: readonly number[]; readonly exact: number; readonly actual: number };
  readonly notes: readonly string[];
}

const DEFAULT_SAMPLES = 10 ** 6;
const MAX_LISTED = 2 ** 22;

class Errors {
  readonly #means = { er: new Mean(), mred: new Mean(), bias: new Mean(), meanUlps: new Mean() };

  add(actual: number, wanted: number, ulp: number): void {
    const relative = (actual - wanted) / wanted;
    this.#means.er.add(Number(actual !== wanted));
    this.#means.mred.add(Math.abs(relative));
    this.#means.bias.add(relative);
    this.#means.meanUlps.add(Math.abs(actual - wanted) / ulp);
  }

  figures(isSampled: boolean): FloatErrors {
    const { er, mred, bias, meanUlps } = this.#means;
    const intervals = {
      er: er.interval([0, 1]),
      mred: mred.interval([0, Infinity]),
      bias: bias.interval([-Infinity, Infinity]),
      meanUlps: meanUlps.interval([0, Infinity]),
    };
    const means = { er: er.value, mred: mred.value, bias: bias.value, meanUlps: meanUlps.value };
    return { ...means, wcre: mred.largest, maxUlps: meanUlps.largest, ...(isSampled && { intervals }) };
  }
}

class FloatTally {
  normal = 0;
  worst: FloatReport["worst"];
  readonly errors = { real: new Errors(), truncated: new Errors(), nearest: new Errors() };
  readonly special = Object.fromEntries(CASES.map((name) => [name, { inputs: 0, wrong: 0 }])) as Record<
    Case,
    { inputs: number; wrong: number }
  >;
  #largest = 0;

  constructor(readonly format: FloatFormat) {}

  add(a: number, b: number, result: number): void {
    const { format } = this;
    const [x, y, actual] = [decodeFloat(format, a), decodeFloat(format, b), decodeFloat(format, result)];
    const exact = x * y;
    const nearest = decodeFloat(format, encodeFloat(format, exact));
    const apart =
      this.#caseOf(a, b, exact, nearest) ?? (classOf(format, result) === "normal" ? undefined : "abnormalResult");
    if (apart) {
      this.special[apart].inputs++;
      if (!Object.is(actual, nearest)) this.special[apart].wrong++;
      return;
    }
    const ulp = powerOfTwo(lastPlace(format, Math.abs(exact)));
    this.normal++;
    this.errors.real.add(actual, exact, ulp);
    this.errors.truncated.add(actual, Math.trunc(exact / ulp) * ulp, ulp);
    this.errors.nearest.add(actual, nearest, ulp);
    const relative = Math.abs((actual - exact) / exact);
    if (relative > this.#largest) [this.#largest, this.worst] = [relative, { operands: [x, y], exact, actual }];
  }

  #caseOf(a: number, b: number, exact: number, nearest: number): Case | undefined {
    const { format } = this;
    const [first, second] = [classOf(format, a), classOf(format, b)];
    if (first !== "normal" || second !== "normal") return PRECEDENCE.find((name) => name === first || name === second);
    if (!Number.isFinite(nearest)) return "overflow";
    return Math.abs(exact) < powerOfTwo(1 - biasOf(format)) ? "underflow" : undefined;
  }
}

/**
 * The relative error and the units in the last place of a floating-point multiplier, with special values counted apart.
 *
 * @example
 * const { errors } = await analyzeFloat(design("fpmul/spm"));
 */
export async function analyzeFloat(circuit: Circuit, options: FloatOptions = {}): Promise<FloatReport> {
  checkCircuit(circuit);
  checkOptionNames(options, [...WORKLOAD_OPTIONS, "backend"]);
  const { name, float: format, netlist } = circuit;
  if (!format) throw new InexactError("circuit", `${name} is not a floating-point multiplier`);
  const { kernels } = chooseBackend(options.backend);
  const workload = workloadOf(circuit, options, {
    isOrdered: false,
    defaultSamples: DEFAULT_SAMPLES,
    maxListed: MAX_LISTED,
  });
  const fields = { inputs: circuit.inputs.map(({ wires }) => wires), outputs: [circuit.outputs[0].wires] };
  const runner = kernels ? kernelRunner(kernels, netlist, fields) : scriptRunner(netlist, fields);
  const [[a, b], [results]] = [runner.inputs, runner.outputs];

  const tally = new FloatTally(format);
  const pause = pauseFor(options.signal);
  let inputs = 0;
  for await (const block of workload.blocks) {
    loadBlock(runner, fields, block);
    runner.run(block.count);
    for (let lane = 0; lane < block.count; lane++) tally.add(a[lane] >>> 0, b[lane] >>> 0, results[lane] >>> 0);
    inputs += block.count;
    await pause();
  }
  const { normal, special, worst } = tally;
  const [real, truncated, nearest] = REFERENCES.map((of) => tally.errors[of].figures(workload.method === "sampled"));
  return {
    circuit: name,
    format: floatFormatName(format),
    method: workload.method,
    backend: kernels ? "simd" : "js",
    distribution: workload.distribution,
    inputs,
    normal,
    ...(normal > 0 && { errors: { real, truncated, nearest } }),
    special,
    ...(worst && { worst }),
    notes: clockNotes(circuit),
  };
}
