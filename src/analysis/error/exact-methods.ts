// The two ways to exact figures that visit no input, closed forms and BDDs, in the order that suits a circuit.
import { isNetlistComparison, isOperation } from "../../engine/comparison/comparison.js";
import { suitsDiagrams } from "../../engine/diagrams/laws.js";
import { boundsOf } from "../../engine/form/terms.js";
import { hasEqualWeights } from "../../engine/inputs/distribution.js";
import { groupBy } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { searchableErrorOf, tryClosedForms } from "./closed-forms.js";
import { METRICS, type Metric } from "./metrics.js";
import { filledIn, isComplete, isConclusive, missingBreakdowns } from "./partial.js";
import { isMultiplier } from "./prospects.js";
import type { Breakdowns, Finding } from "./report.js";
import type { Plan, Request } from "./request.js";
import {
  refusal,
  searchRareError,
  suitsSymbolic,
  SYMBOLIC_PLAN,
  trySymbolically,
  type OutOfReach,
} from "./symbolic.js";

export const CLOSED_FORM_PLAN: Plan = {
  explanation: "rewrite the error as a sum of small terms, and take the figures from their closed forms",
  seconds: 1,
  threads: 1,
};

/** With operands that are all wider than this, a product has no BDDs. */
const DIAGRAM_OPERAND_BITS = 12;
const SWEEP_SECONDS = 100;

export interface ExactAttempt {
  /** It may omit any metric. */
  readonly finding?: Finding;
  /** Why BDDs gave nothing, if they were tried. */
  readonly failure?: OutOfReach;
}

/** Each way is announced as it starts. The few input bits of an error are swept if that takes at most `sweepSeconds`. */
export async function tryExactly(request: Request, sweepSeconds: number): Promise<ExactAttempt> {
  const { comparison, options } = request;
  const byClosedForms = (): Promise<Finding | undefined> => {
    options.onPlan?.(CLOSED_FORM_PLAN);
    return tryClosedForms(request, sweepSeconds);
  };
  const first = isMultiplier(comparison) ? await byClosedForms() : undefined;
  if (first && !diagramsMayAdd(request, first)) {
    // An error that is too rare for any search of the terms may still hide behind a gate that never switches.
    const wrongInput = isConclusive(first) ? undefined : await searchRareError(request);
    return { finding: wrongInput === undefined ? first : { ...first, worstInput: wrongInput } };
  }

  if (suitsSymbolic(request)) options.onPlan?.(SYMBOLIC_PLAN);
  const counted = await trySymbolically(request);
  if (!("outOfReach" in counted)) return { finding: filledIn(request, counted, first) };
  const mayHaveTerms = !isMultiplier(comparison) && isNetlistComparison(comparison);
  return { finding: mayHaveTerms ? await byClosedForms() : first, failure: counted };
}

function diagramsMayAdd(request: Request, finding: Finding): boolean {
  const { reference, operands } = request.comparison;
  const lacks =
    finding.omitted!.some((name) => METRICS[name].needs !== "relative") ||
    missingBreakdowns(request, finding).some((name) => name === "histogram" || name === "bitErrors");
  return lacks && (!isOperation(reference) || operands.some(({ width }) => width <= DIAGRAM_OPERAND_BITS));
}

/** Whether a finding has any of the metrics asked for, and can stand as a report of them. */
export function isUsable({ metrics }: Request, finding: Finding): boolean {
  return (finding.omitted?.length ?? 0) < metrics.length && isConclusive(finding);
}

/** Whether a finding has all that a sweep's would have: any sums, and the worst input. */
export function standsForSweep(request: Request, finding: Finding): boolean {
  const { sums, figures } = finding;
  const { inputs } = request;
  const needsSums = "distribution" in inputs && hasEqualWeights(inputs.distribution);
  const hasSums = !needsSums || [sums?.wrong, sums?.absolute, sums?.signed].every((total) => total !== undefined);
  return isComplete(request, finding) && hasSums && !Number.isNaN(figures.wce);
}

/** The closed forms, if they leave a sweep nothing to add. */
export async function inPlaceOfSweep(request: Request): Promise<Finding | undefined> {
  // Weighing a BDD under thousands of unequal steps takes longer than the sweep does.
  if (!("distribution" in request.inputs) || !suitsDiagrams(request.inputs.distribution)) return undefined;
  const found = await searchableErrorOf(request);
  const bounds = found && boundsOf(found.error);
  // Terms that can undo each other have no closed error rate, so more work on them would only delay the sweep.
  if (!bounds || (bounds.min < 0n && bounds.max > 0n)) return undefined;
  const finding = await tryClosedForms(request, 0);
  if (!finding || !standsForSweep(request, finding)) return undefined;
  request.options.onPlan?.({ ...CLOSED_FORM_PLAN, seconds: 0.1 });
  return finding;
}

/** The method "symbolic". What cannot be exact is left out, with a note. */
export async function analyzeSymbolically(request: Request): Promise<Finding> {
  if (request.options.backend === "simd")
    throw new InexactError("option", "the simd back end cannot do this: the symbolic method runs in JavaScript");
  const { finding, failure } = await tryExactly(request, SWEEP_SECONDS);
  if (!finding || !isConclusive(finding) || (Number.isNaN(finding.figures.med) && !isUsable(request, finding))) {
    const reason = failure ?? {
      outOfReach: "its error has no closed form, and its decision diagrams would grow too large",
    };
    throw new InexactError(suitsSymbolic(request) ? "limit" : "option", refusal(request, reason));
  }

  const reasonFor = (name: Metric | keyof Breakdowns): string => {
    if (["mred", "wcre", "within", "byMagnitude"].includes(name))
      return "the symbolic method cannot give relative errors here";
    const isUnscaled =
      name in METRICS && !Number.isNaN(METRICS[name as Metric].from({ ...finding.figures, normaliser: 1 }));
    return isUnscaled
      ? "the largest |exact| is out of reach; choose another norm"
      : "out of the symbolic method's reach for this circuit";
  };
  const left = groupBy([...(finding.omitted ?? []), ...missingBreakdowns(request, finding)], reasonFor);
  const notes = [...left].map(([reason, names]) => `left out ${names.join(", ")}: ${reason}`);
  return { ...finding, notes: [...finding.notes, ...notes] };
}
