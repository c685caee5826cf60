// Findings that hold only some of the figures. One that is not known is NaN, and so is any metric made from it.
import { METRICS, type Figures } from "./metrics.js";
import type { Breakdowns, Finding } from "./report.js";
import type { Request } from "./request.js";

export const UNKNOWN_FIGURES: Figures = {
  er: NaN,
  med: NaN,
  bias: NaN,
  mse: NaN,
  variance: NaN,
  wce: NaN,
  mred: NaN,
  wcre: NaN,
  hamming: NaN,
  normaliser: NaN,
  resultBits: NaN,
};

export function knownFigures(figures: Figures): Partial<Figures> {
  return Object.fromEntries(Object.entries(figures).filter(([, value]) => !Number.isNaN(value)));
}

/** A symbolic finding over all valid inputs, which omits the metrics that its figures do not give. */
export function partialFinding(
  request: Request,
  found: Pick<Finding, "inputs" | "figures"> & Partial<Finding>,
): Finding {
  return {
    method: "symbolic",
    backend: "js",
    excluded: { invalid: 0n, overflow: 0n },
    breakdowns: {},
    notes: [],
    ...found,
    omitted: request.metrics.filter((name) => Number.isNaN(METRICS[name].from(found.figures))),
  };
}

/** All that two exact findings hold. */
export function filledIn(request: Request, first: Finding, second: Finding | undefined): Finding {
  if (!second) return first;
  const hasWorst = !Number.isNaN(second.figures.wce);
  return partialFinding(request, {
    ...first,
    figures: { ...second.figures, ...knownFigures(first.figures) },
    ...((first.sums ?? second.sums) && { sums: { ...second.sums, ...first.sums! } }),
    worstInput: hasWorst && Number.isNaN(first.figures.wce) ? second.worstInput : first.worstInput,
    ceilings: { ...second.ceilings, ...first.ceilings },
    breakdowns: { ...second.breakdowns, ...first.breakdowns },
    notes: [...new Set([...first.notes, ...second.notes])],
  });
}

/** The breakdowns that are asked for, and that a finding lacks. */
export function missingBreakdowns(
  { needs, options }: Request,
  { breakdowns }: Pick<Finding, "breakdowns">,
): (keyof Breakdowns)[] {
  const asked: Record<keyof Breakdowns, unknown> = {
    bitErrors: options.bitErrors,
    histogram: needs.histogramBins,
    within: needs.within.length,
    byMagnitude: needs.magnitudes,
  };
  return (Object.keys(asked) as (keyof Breakdowns)[]).filter((name) => asked[name] && !breakdowns[name]);
}

export function isComplete(request: Request, finding: Finding): boolean {
  return !finding.omitted?.length && missingBreakdowns(request, finding).length === 0;
}

/** Whether a finding either has an input with an error or proves that there is none, as a report's reader assumes. */
export function isConclusive({ worstInput, figures }: Finding): boolean {
  return worstInput !== undefined || figures.wce === 0;
}
