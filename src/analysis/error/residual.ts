// Figures that have no closed form, from the error as a circuit of its own: by a sweep of the few bits that it reads,
// or on its BDDs.
import { operandsOf } from "../../engine/comparison/comparison.js";
import { withinLimits } from "../../engine/form/closed-form.js";
import type { ErrorTerms } from "../../engine/form/error-terms.js";
import { Measure } from "../../engine/form/measure.js";
import { bitsRead, Projection, residualComparison } from "../../engine/form/residual.js";
import { supportSize, uniformDistribution, type Marginal } from "../../engine/inputs/distribution.js";
import { sum } from "../../support/arrays.js";
import type { DistributedInputs } from "../inputs/inputs.js";
import { normalised } from "../inputs/laws.js";
import { METRICS, type Figures, type Metric } from "./metrics.js";
import { missingBreakdowns, partialFinding, UNKNOWN_FIGURES } from "./partial.js";
import type { Finding } from "./report.js";
import type { Plan, Request } from "./request.js";
import { sweepOf } from "./support-sweep.js";
import { trySymbolically } from "./symbolic.js";

/** A table of weights has a row for each pattern of an operand's bits. */
const MAX_TABLE_BITS = 16;
const MAX_SWEPT_BITS = 36;
/** The BDDs of a sum of products stay small only if one side, or the number of terms, does. */
const SMALL_FOR_DIAGRAMS = { bits: 10, terms: 64 };

/** The metrics that the error's size alone gives. */
const isAbsolute = (name: Metric): boolean => (METRICS[name].needs ?? "squares") === "squares";

/** What `closed` lacks, as far as it can be had. */
export async function analyzeResidual(
  request: Request,
  error: ErrorTerms,
  closed: Finding,
  sweepSeconds: number,
): Promise<Finding | undefined> {
  const { comparison, inputs } = request;
  const lacking = closed.omitted ?? [];
  const lacksAbsolute =
    missingBreakdowns(request, closed).includes("histogram") ||
    lacking.some((name) => isAbsolute(name) && Number.isNaN(METRICS[name].from({ ...closed.figures, normaliser: 1 })));
  const lacksRelative =
    lacking.includes("mred") && error.isProduct && ["skip", "zero"].includes(request.conventions.zero);
  if (!(lacksAbsolute || lacksRelative) || sweepSeconds === 0 || !("distribution" in inputs)) return undefined;

  const bits = bitsRead(error, comparison.operands).map((read) => (read.length > 0 ? read : [0]));
  const isFew = inputs.distribution.parts.length === 1 && sum(bits.map(({ length }) => length)) <= MAX_SWEPT_BITS;
  const few = isFew ? new FewInputs(request, error, inputs, bits, sweepSeconds) : undefined;
  const swept = lacksAbsolute ? await withinLimits(() => few?.absolute()) : undefined;
  const isSmall =
    error.terms.length <= SMALL_FOR_DIAGRAMS.terms || bits.some(({ length }) => length <= SMALL_FOR_DIAGRAMS.bits);
  const found = swept ?? (lacksAbsolute && isSmall ? await onDiagrams(request, error) : undefined);
  const mred = (lacksRelative ? await withinLimits(() => few?.meanRelative()) : undefined) ?? NaN;

  const { er, med, bias, mse, variance, wce } = found?.figures ?? UNKNOWN_FIGURES;
  const squares: Partial<Figures> = request.needs.squares ? { mse, variance } : {};
  return partialFinding(request, {
    inputs: closed.inputs,
    figures: { ...UNKNOWN_FIGURES, er, med, bias, ...squares, wce, mred },
    sums: found?.sums,
    worstInput: found?.worstInput,
    breakdowns: found?.breakdowns ?? {},
  });
}

/** The request for the error's size alone. */
function residualRequest(request: Request, error: ErrorTerms, kept?: readonly number[][]): Request {
  const { options, needs, metrics, conventions } = request;
  return {
    ...request,
    comparison: residualComparison(error, request.comparison, kept),
    metrics: metrics.filter(isAbsolute),
    conventions: { ...conventions, norm: "range" },
    needs: { ...needs, relative: false, bitErrors: false, within: [], magnitudes: false },
    options: { threads: options.threads, signal: options.signal, backend: options.backend },
  };
}

async function onDiagrams(request: Request, error: ErrorTerms): Promise<Finding | undefined> {
  const attempt = await trySymbolically(residualRequest(request, error));
  return "outOfReach" in attempt ? undefined : attempt;
}

/** An error that reads only some bits of each operand. */
class FewInputs {
  readonly #request: Request;
  readonly #inputs: DistributedInputs;
  readonly #projections: readonly Projection[];
  readonly #hasTables: boolean;
  readonly #seconds: number;
  readonly #whole: Request;

  constructor(request: Request, error: ErrorTerms, inputs: DistributedInputs, bits: number[][], seconds: number) {
    const { operands, parts } = inputs.distribution;
    this.#whole = request;
    this.#request = residualRequest(request, error, bits);
    this.#inputs = inputs;
    this.#projections = operands.map((shape, at) => new Projection(shape, parts[0].marginals[at], bits[at]));
    this.#hasTables = bits.every(({ length }) => length <= MAX_TABLE_BITS);
    this.#seconds = seconds;
  }

  async absolute(): Promise<Finding | undefined> {
    const { isUniform, distribution } = this.#inputs;
    if (!isUniform && !this.#hasTables) return undefined;
    const found = await this.#sweep(this.#request, isUniform ? undefined : this.#projections.map((of) => of.shares()));
    if (!found) return undefined;
    const copies = supportSize(distribution) / found.inputs;
    const scaled = Object.entries(found.sums ?? {}).map(([name, total]) => [name, total * copies]);
    return {
      ...found,
      // A weighted sweep compares errors as doubles.
      figures: found.sums || this.#request.comparison.resultBits <= 53 ? found.figures : { ...found.figures, wce: NaN },
      sums: isUniform && found.sums ? (Object.fromEntries(scaled) as Finding["sums"]) : undefined,
      worstInput: found.worstInput === undefined ? undefined : this.#wholeInput(found.worstInput),
    };
  }

  /** Σ |error| / |a·b| is the mean of |error| where each pattern weighs the sum of its values' reciprocals. */
  async meanRelative(): Promise<number | undefined> {
    const weights = this.#hasTables ? this.#projections.map((of) => of.reciprocals()) : [undefined];
    if (!weights.every((table) => table !== undefined)) return undefined;
    const totals = weights.map(sum);
    if (totals.includes(0)) return 0;
    const needs = { ...this.#request.needs, squares: false, histogramBins: 0 };
    const found = await this.#sweep({ ...this.#request, metrics: ["med"], needs }, weights);
    const [a, b] = this.#projections.map(({ shape, marginal }) => new Measure(shape, marginal).nonzeroShare);
    return (
      found && (found.figures.med * totals[0] * totals[1]) / (this.#request.conventions.zero === "skip" ? a * b : 1)
    );
  }

  /** Without weights, the patterns are equally likely. */
  async #sweep(request: Request, weights?: readonly number[][]): Promise<Finding | undefined> {
    const { operands } = request.comparison;
    const marginalOf = (shares: readonly number[]): Marginal => ({
      spans: normalised(shares.map((share, pattern) => ({ min: BigInt(pattern), max: BigInt(pattern), share }))),
    });
    const distribution = weights
      ? { operands, parts: [{ share: 1, marginals: weights.map(marginalOf) }] }
      : uniformDistribution(operands);
    const inputs = { description: "", distribution, isUniform: !weights };
    const { onPlan } = this.#whole.options;
    const bits = sum(operands.map(({ width }) => width));
    const purpose = `sweep the ${bits} input bits that the error reads`;
    const options = { ...request.options, onPlan: (plan: Plan) => onPlan?.({ ...plan, explanation: purpose }) };
    const { seconds, run } = sweepOf({ ...request, inputs, options }, inputs);
    return seconds <= this.#seconds ? run() : undefined;
  }

  #wholeInput(input: bigint): bigint {
    const patterns = operandsOf(this.#request.comparison.operands, input);
    return this.#projections.reduceRight(
      (whole, of, at) => (whole << BigInt(of.shape.width)) | of.valueWith(patterns[at]),
      0n,
    );
  }
}
