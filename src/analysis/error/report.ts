import type { OperandShape } from "../../circuit/circuit.js";
import { clockNotes } from "../../circuit/hardware.js";
import { operandsOf } from "../../engine/comparison/comparison.js";
import { coversEveryInput } from "../../engine/inputs/distribution.js";
import { outcomesOf } from "../../engine/scoring/scalar-scorer.js";
import { abs } from "../../support/integers.js";
import type { Conventions } from "./conventions.js";
import { metricsFrom, type DefaultMetric, type Figures, type Metric } from "./metrics.js";
import { otherOutputsOf, type Difference } from "./other-outputs.js";
import type { Request } from "./request.js";

/** The opt-in parts of a report. A share is a fraction of the inputs that the figures cover. */
export interface Breakdowns {
  /** The error rate of each result bit, from the least significant. */
  readonly bitErrors?: readonly number[];
  /** Bins of equal width, from the lowest that is not empty to the highest. A bin holds `from` ≤ error < `to`. */
  readonly histogram?: readonly { readonly from: number; readonly to: number; readonly share: number }[];
  /** The share of the inputs with a relative error, as `mred` counts them, that are at most `limit` off. */
  readonly within?: readonly { readonly limit: number; readonly share: number }[];
  /** Inputs with `from` ≤ |exact| < `to`. `mred` is absent where no input has a relative error. */
  readonly byMagnitude?: readonly {
    readonly from: number;
    readonly to: number;
    readonly share: number;
    readonly er: number;
    readonly mred?: number;
  }[];
}

/** How wrong a circuit is. Error = actual − exact. It is plain data; docs/metrics.md defines each field. */
export interface Report<Asked extends Metric = DefaultMetric> extends Breakdowns {
  /** The version of this format. */
  readonly version: 1;
  readonly circuit: string;
  /** The operation, or the name of the circuit or function that the design was held against. */
  readonly reference: string;
  readonly operands: readonly Required<OperandShape>[];
  /** Present when `sums` and `worst` count in units of 2^−`fractionBits`. `metrics` are always scaled. */
  readonly fractionBits?: number;
  /** Which inputs occur, in words: "uniform", "trace", or the law of each operand. */
  readonly distribution: string;
  /** The first two are exact, but for any figures that `sampling` names. */
  readonly method: "exhaustive" | "symbolic" | "sampled";
  readonly backend: "simd" | "js";
  /** Why the kernels did not run, if they did not. */
  readonly fallbackReason?: string;
  readonly conventions: Conventions;
  /** How many inputs the figures cover. */
  readonly inputs: bigint;
  /** Inputs that they do not: with a zero divisor or a negative radicand, and those skipped for overflow. */
  readonly excluded: { readonly invalid: bigint; readonly overflow: bigint };
  readonly metrics: Readonly<Record<Asked, number> & { hamming?: number }>;
  /** Present when any figure is an estimate. */
  readonly sampling?: {
    readonly samples: number;
    readonly seed: number;
    /** The metrics and the breakdowns that come from the samples. */
    readonly estimated: readonly (Metric | keyof Breakdowns)[];
  };
  /** The 95% interval of each sampled mean. */
  readonly intervals?: Readonly<Partial<Record<Asked, readonly [low: number, high: number]>>>;
  /** The metrics that are only the largest that was found: the true value may be higher. */
  readonly lowerBounds?: readonly Metric[];
  /**
   * The worst-case error in all its digits, in the units of `worst`. It is present where `metrics.wce` would round it, or
   * is only a lower bound. `atMost` is proved, and is absent if nothing is; for an exact figure the two are equal.
   */
  readonly wceRange?: { readonly atLeast: bigint; readonly atMost?: bigint };
  /** With `against`: true if all outputs are proved equal on every input, false if one is shown to differ, or absent. */
  readonly equal?: boolean;
  /** What shows that, where the main results agree. */
  readonly difference?: Difference;
  /**
   * The integers behind `er`, `med`, `bias` and `mse`, from an exact method on inputs of equal weight. For a circuit that
   * is too wide to sweep, one that has no closed form is absent.
   */
  readonly sums?: {
    readonly wrong: bigint;
    readonly absolute: bigint;
    readonly signed: bigint;
    /** Absent unless a metric that needs it was asked for. */
    readonly squared?: bigint;
  };
  /** An input that reaches `wce`; absent if no error was found. */
  readonly worst?: { readonly operands: readonly bigint[]; readonly exact: bigint; readonly actual: bigint };
  /** What a reader should know about the figures. */
  readonly notes: readonly string[];
}

/** What a method found. */
export interface Finding extends Pick<
  Report,
  "method" | "backend" | "fallbackReason" | "inputs" | "excluded" | "sums" | "sampling" | "lowerBounds"
> {
  readonly figures: Figures;
  readonly intervals?: Report<Metric>["intervals"];
  /** The metrics asked for that `figures` do not give. */
  readonly omitted?: readonly Metric[];
  /** The number of an input with the largest error, if there is any error. */
  readonly worstInput?: bigint;
  /** The same for the largest relative error, where a method keeps it. */
  readonly worstRelativeInput?: bigint;
  /** Proved upper bounds on the largest values. That on `wce` is in the comparison's units. */
  readonly ceilings?: { readonly wce?: bigint; readonly wcre?: number };
  readonly breakdowns: Breakdowns;
  readonly notes: readonly string[];
}

/** `second` is what `requestForOtherOutputs` led to. */
export function reportOf(request: Request, finding: Finding, second?: Finding): Report<Metric> {
  const { comparison } = request;
  const { method, backend, fallbackReason, inputs, excluded, sums, worstInput, sampling, intervals, lowerBounds } =
    finding;
  const others = otherOutputsOf(request, finding, second);
  const equal = verdictOf(request, finding, others.equal);
  const worst = worstInput === undefined ? undefined : worstOf(request, worstInput);
  const wceRange = wceRangeOf(request, finding, worst);
  const given = request.metrics.filter((name) => !finding.omitted?.includes(name));
  return {
    version: 1,
    circuit: request.name,
    reference: request.referenceName,
    operands: comparison.operands,
    ...(comparison.fractionBits > 0 && { fractionBits: comparison.fractionBits }),
    distribution: request.inputs.description,
    method,
    backend,
    ...(fallbackReason && { fallbackReason }),
    conventions: request.conventions,
    inputs,
    excluded,
    metrics: metricsFrom(finding.figures, given) as Record<Metric, number>,
    ...(sampling && { sampling, intervals, lowerBounds }),
    ...(wceRange && { wceRange }),
    ...(equal !== undefined && { equal }),
    ...(others.difference && { difference: others.difference }),
    ...(sums && { sums }),
    ...(worst && { worst }),
    ...finding.breakdowns,
    notes: [
      ...[comparison.design, comparison.reference].flatMap((model) => ("netlist" in model ? clockNotes(model) : [])),
      ...finding.notes,
      ...others.notes,
    ],
  };
}

function wceRangeOf(
  { comparison }: Request,
  { method, figures, lowerBounds, ceilings }: Finding,
  worst: Report["worst"],
): Report["wceRange"] {
  const atLeast = worst ? abs(worst.actual - worst.exact) : 0n;
  const isExact = method !== "sampled" && !Number.isNaN(figures.wce) && !lowerBounds?.includes("wce");
  const atMost = isExact ? atLeast : ceilings?.wce;
  // A ceiling as large as the result says nothing.
  const room = 1n << BigInt(comparison.resultBits + comparison.designShift - 1);
  if (!isExact && atMost !== undefined && atMost < room) return { atLeast, atMost };
  return atLeast > Number.MAX_SAFE_INTEGER ? { atLeast, ...(isExact && { atMost }) } : undefined;
}

function verdictOf(
  { options, inputs }: Request,
  { method, worstInput }: Finding,
  others?: boolean,
): boolean | undefined {
  if (options.against === undefined) return undefined;
  if (worstInput !== undefined || others === false) return false;
  return method !== "sampled" && "distribution" in inputs && coversEveryInput(inputs.distribution) ? others : undefined;
}

export function worstOf({ comparison }: Request, input: bigint): NonNullable<Report["worst"]> {
  const [{ exact, actual }] = outcomesOf(comparison, [input]);
  return { operands: operandsOf(comparison.operands, input), exact: exact!, actual };
}
