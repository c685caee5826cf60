import { inputBits, isNetlistComparison, operandsOf } from "../../engine/comparison/comparison.js";
import { DiagramLimitError } from "../../logic/bdd/bdd.js";
import type { Question } from "../../engine/diagrams/error-netlist.js";
import { suitsDiagrams } from "../../engine/diagrams/laws.js";
import { pauseFor, type Pause } from "../../runtime/pause.js";
import { largestExactOf, tallySymbolically } from "../../engine/diagrams/symbolic-tally.js";
import { findWrongInput } from "../../engine/diagrams/wrong-input.js";
import { hasEqualWeights } from "../../engine/inputs/distribution.js";
import { outcomesOf } from "../../engine/scoring/scalar-scorer.js";
import { coverageOf } from "./coverage.js";
import { findingFrom } from "./from-tally.js";
import { partialFinding } from "./partial.js";
import type { Finding } from "./report.js";
import type { Plan, Request } from "./request.js";

export const SYMBOLIC_PLAN: Plan = {
  explanation: "count on decision diagrams of the error, which either stay small or stop within seconds",
  seconds: 1,
  threads: 1,
};

/** The method does not reach this circuit. */
export interface OutOfReach {
  /** Why, in words. */
  readonly outOfReach: string;
  /** The number of an input with an error, if a short search found one. */
  readonly wrongInput?: bigint;
}

/** The figures over every input, from BDDs of the whole miter. They give no relative error but 0. */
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

/** The number of an input with an error, if the search that follows a failure of the diagrams finds one. */
export async function searchRareError(request: Request): Promise<bigint | undefined> {
  const question = questionOf(request);
  return "outOfReach" in question ? undefined : findWrongInput(question, pauseFor(request.options.signal));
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

  const needs = { ...request.needs, within: [], magnitudes: false };
  const { figures, sums, worstInput, breakdowns } = findingFrom(
    { ...request, needs },
    { ...tally, largestExact: largestExact ?? 0n },
  );
  const unknown = {
    ...(hasError && { mred: NaN, wcre: NaN }),
    ...(hasError && !needs.squares && { mse: NaN, variance: NaN }),
    ...(hasError && !needs.bitErrors && { hamming: NaN }),
    ...(isByLargest && (largestExact === undefined || normalised.length === 0) && { normaliser: NaN }),
  };
  return partialFinding(request, {
    ...coverage,
    figures: { ...figures, ...unknown },
    worstInput,
    breakdowns,
    ...(hasEqualWeights(question.distribution) && { sums }),
  });
}

export function refusal(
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
