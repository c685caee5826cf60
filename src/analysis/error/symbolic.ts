import { inputBits, isNetlistComparison, operandsOf } from "../../engine/comparison/comparison.js";
import { DiagramLimitError } from "../../logic/bdd/bdd.js";
import type { Question } from "../../engine/diagrams/error-netlist.js";
import { suitsDiagrams } from "../../engine/diagrams/laws.js";
import { pauseFor, type Pause } from "../../runtime/pause.js";
import { largestExactOf, tallySymbolically } from "../../engine/diagrams/symbolic-tally.js";
import { findWrongInput } from "../../engine/diagrams/wrong-input.js";
import { hasEqualWeights } from "../../engine/inputs/distribution.js";
import { outcomesOf } from "../../engine/scoring/scalar-scorer.js";
import { InexactError } from "../../support/errors.js";
import { coverageOf } from "./coverage.js";
import { findingFrom } from "./from-tally.js";
import { METRICS, type Metric } from "./metrics.js";
import type { Finding } from "./report.js";
import type { Plan, Request } from "./request.js";

export const SYMBOLIC_PLAN: Plan = {
  explanation: "count on decision diagrams of the error, which either stay small or stop within seconds",
  seconds: 1,
  threads: 1,
};

/** What a request asks for that diagrams cannot give. */
export interface Gaps {
  /** They are given all the same where there is no error, since they are then 0. */
  readonly metrics: readonly Metric[];
  readonly breakdowns: readonly ("within" | "byMagnitude")[];
}

/** The method does not reach this circuit. */
export interface OutOfReach {
  /** Why, in words. */
  readonly outOfReach: string;
  /** The number of an input with an error, if a short search found one. */
  readonly wrongInput?: bigint;
}

export function symbolicGaps({ metrics, needs }: Request): Gaps {
  return {
    metrics: metrics.filter((name) => METRICS[name].needs === "relative"),
    breakdowns: [
      ...(needs.within.length > 0 ? (["within"] as const) : []),
      ...(needs.magnitudes ? (["byMagnitude"] as const) : []),
    ],
  };
}

/** The figures over every input, without visiting any. What cannot be exact is left out, with a note. */
export async function analyzeSymbolically(request: Request): Promise<Finding> {
  if (request.options.backend === "simd")
    throw new InexactError("option", "the simd back end cannot do this: the symbolic method runs in JavaScript");
  request.options.onPlan?.(SYMBOLIC_PLAN);
  const attempt = await trySymbolically(request);
  if ("outOfReach" in attempt)
    throw new InexactError(suitsSymbolic(request) ? "limit" : "option", refusal(request, attempt));

  const { metrics, breakdowns } = symbolicGaps(request);
  const relative = [...metrics.filter((name) => attempt.omitted?.includes(name)), ...breakdowns];
  if (relative.length === 0) return attempt;
  const note = `left out ${relative.join(", ")}: the symbolic method cannot give relative errors`;
  return { ...attempt, notes: [...attempt.notes, note] };
}

/** The same for a caller with other methods at hand: it does not announce a plan, note the gaps, or throw at a limit. */
export async function trySymbolically(request: Request): Promise<Finding | OutOfReach> {
  const question = questionOf(request);
  if ("outOfReach" in question) return question;
  const pause = pauseFor(request.options.signal);
  await pause();
  try {
    return await findingOf(request, question, pause);
  } catch (error) {
    if (!(error instanceof DiagramLimitError)) throw error;
    const outOfReach = `its decision diagrams grow too large (${error.message})`;
    return { outOfReach, wrongInput: await findWrongInput(question, pause) };
  }
}

/** Whether the method is worth a try, which only the size of the diagrams can then stop. */
export function suitsSymbolic(request: Request): boolean {
  return !("outOfReach" in questionOf(request));
}

function questionOf({ comparison, inputs }: Request): Question | OutOfReach {
  if (!isNetlistComparison(comparison)) return { outOfReach: "a plain function has no gates to follow" };
  if ("distribution" in inputs && suitsDiagrams(inputs.distribution))
    return { ...comparison, distribution: inputs.distribution };
  return { outOfReach: "it takes only uniform operands, ranges, fixed values and probabilities per bit" };
}

async function findingOf(request: Request, question: Question, pause: Pause): Promise<Finding> {
  const { counts, tally } = await tallySymbolically(question, request.needs, pause);
  const coverage = coverageOf(request, counts);
  // Without an error, every metric is 0 whatever it is divided by.
  const hasError = tally.wrong > 0n;
  const isByLargest = hasError && request.conventions.norm === "largest";
  const normalised = request.metrics.filter((name) => isByLargest && (name === "nmed" || name === "nbias"));
  const largestExact = normalised.length > 0 ? await largestExactOf(question, pause) : 0n;
  const unscaled = largestExact === undefined ? normalised : [];

  const needs = { ...request.needs, within: [], magnitudes: false };
  const { figures, sums, worstInput, breakdowns } = findingFrom(
    { ...request, needs },
    { ...tally, largestExact: largestExact ?? 0n },
  );
  const note = `left out ${unscaled.join(", ")}: the largest |exact| is out of reach; choose another norm`;
  return {
    method: "symbolic",
    backend: "js",
    ...coverage,
    figures,
    worstInput,
    breakdowns,
    ...(hasEqualWeights(question.distribution) && { sums }),
    omitted: [...(hasError ? symbolicGaps(request).metrics : []), ...unscaled],
    notes: [...coverage.notes, ...(unscaled.length > 0 ? [note] : [])],
  };
}

function refusal(
  { name, referenceName, comparison, options }: Request,
  { outOfReach, wrongInput }: OutOfReach,
): string {
  const sweep = inputBits(comparison) <= 32 ? '"exhaustive"' : '"sample"';
  const message = `the symbolic method cannot analyse ${name}: ${outOfReach}; use the method "auto" or ${sweep}`;
  if (wrongInput === undefined || options.against === undefined) return message;
  const [{ actual, exact }] = outcomesOf(comparison, [wrongInput]);
  const operands = operandsOf(comparison.operands, wrongInput);
  const input = operands.map((operand, index) => `${comparison.operands[index].name} = ${operand}`).join(", ");
  return `${message}. It does differ from ${referenceName}: ${input} gives ${actual} in place of ${exact}`;
}
