// Figures from the terms of the error, at any width. docs/proofs.md says which are reached when.
import { asWeightedSum } from "../../circuit/operation.js";
import {
  isNetlistComparison,
  isOperation,
  largestMagnitude,
  productBounds,
  resultBounds,
  weightedBounds,
} from "../../engine/comparison/comparison.js";
import { ClosedForm } from "../../engine/form/closed-form.js";
import { domainOf } from "../../engine/form/domain.js";
import { errorTermsOf, type ErrorTerms } from "../../engine/form/error-terms.js";
import { ExtremeSearch } from "../../engine/form/extremes.js";
import { boundsOf, isZero } from "../../engine/form/terms.js";
import { hasEqualWeights, marginalBounds, supportSize, type Distribution } from "../../engine/inputs/distribution.js";
import { pauseFor, type Pause } from "../../runtime/pause.js";
import { maxOf, ratio } from "../../support/integers.js";
import { normaliserOf } from "./conventions.js";
import { METRICS, type Figures } from "./metrics.js";
import { filledIn, partialFinding, UNKNOWN_FIGURES } from "./partial.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";
import { analyzeResidual } from "./residual.js";

/** For the worst case, in the units of `ExtremeSearch`. */
const SEARCH_WORK = 50_000_000;
/** The BDD of the inputs with an error. Their number completes the sums of a report even where `er` is not asked for. */
const RATE_NODES = { asked: 1 << 20, unasked: 1 << 17 };

/** The terms of an error, and a search among the inputs that can occur. */
export interface SearchableError {
  readonly error: ErrorTerms;
  readonly search: ExtremeSearch;
}

/** Found once for each comparison, which belongs to one set of options. */
const known = /* @__PURE__ */ new WeakMap<Request["comparison"], Promise<SearchableError | undefined>>();

export function searchableErrorOf({ comparison, inputs, options }: Request): Promise<SearchableError | undefined> {
  const find = async (): Promise<SearchableError | undefined> => {
    if (!isNetlistComparison(comparison) || !("distribution" in inputs)) return undefined;
    const error = await errorTermsOf(comparison, pauseFor(options.signal));
    return error && { error, search: new ExtremeSearch(error, domainOf(error, inputs.distribution)) };
  };
  if (!known.has(comparison)) known.set(comparison, find());
  return known.get(comparison)!;
}

/**
 * What the terms give exactly, with a proved bound on the worst case; `undefined` if there are none. An error that
 * reads few input bits is swept, if one thread does that in `sweepSeconds`.
 */
export async function tryClosedForms(request: Request, sweepSeconds: number): Promise<Finding | undefined> {
  const { comparison, inputs, options } = request;
  // The inputs that overflow would have to be counted.
  const found = comparison.overflow ? undefined : await searchableErrorOf(request);
  if (!found || !("distribution" in inputs)) return undefined;
  const { distribution } = inputs;
  const pause = pauseFor(options.signal);
  const { best, atMost } = await found.search.maximise({ signs: [1n, -1n], work: SEARCH_WORK }, pause);
  const unit = 2 ** -comparison.fractionBits;
  const { figures, sums } = await meansOf(request, found, distribution, atMost === 0n, pause);
  const closed = partialFinding(request, {
    inputs: supportSize(distribution),
    figures: {
      ...figures,
      wce: best?.value === atMost ? Number(atMost) * unit : NaN,
      normaliser: normaliserOf(
        comparison,
        request.conventions,
        largestExactOf(request, found.error, distribution) * unit,
      ),
    },
    ...(hasEqualWeights(distribution) && { sums }),
    worstInput: best && best.value > 0n ? best.input : undefined,
    ceilings: { wce: atMost, ...(isNeverOver100Percent(request, found.error) && { wcre: 1 }) },
  });
  return filledIn(request, closed, await analyzeResidual(request, found.error, closed, sweepSeconds));
}

async function meansOf(
  { comparison, conventions, metrics }: Request,
  { error, search }: SearchableError,
  distribution: Distribution,
  isErrorFree: boolean,
  pause: Pause,
): Promise<{ figures: Figures; sums: Finding["sums"] }> {
  const { resultBits, designShift, fractionBits } = comparison;
  const unknown = { ...UNKNOWN_FIGURES, resultBits: resultBits + designShift - fractionBits };
  const needs = (part: string): boolean => metrics.some((name) => METRICS[name].needs === part);
  if (isErrorFree || isZero(error)) {
    const zeros = Object.fromEntries(Object.keys(unknown).map((name) => [name, 0]));
    const sums = { wrong: 0n, absolute: 0n, signed: 0n, ...(needs("squares") && { squared: 0n }) };
    return { figures: { ...unknown, ...zeros, resultBits: unknown.resultBits }, sums };
  }
  if (!ClosedForm.suits(distribution)) return { figures: unknown, sums: undefined };

  const form = new ClosedForm(error, distribution, search, pause);
  const { count } = form;
  const nodes = metrics.includes("er") ? RATE_NODES.asked : RATE_NODES.unasked;
  const [signed, absolute, wrong] = [await form.signed(), await form.absolute(), await form.wrong(nodes)];
  const squared = needs("squares") ? await form.squared() : undefined;
  const hasRelative = metrics.includes("mred") && error.isProduct && conventions.zero !== "plus-one";
  const relative = hasRelative ? await form.relative() : undefined;

  const unit = 2 ** -fractionBits;
  const meanOf = (total: bigint | undefined): number => (total === undefined ? NaN : ratio(total, count));
  const spread = signed === undefined || squared === undefined ? undefined : count * squared - signed ** 2n;
  const relativeSum = relative ? relative.relative + (conventions.zero === "one" ? relative.atZero : 0) : NaN;
  const figures = {
    ...unknown,
    er: meanOf(wrong),
    med: meanOf(absolute) * unit,
    bias: meanOf(signed) * unit,
    mse: meanOf(squared) * unit ** 2,
    variance: spread === undefined ? NaN : ratio(spread, count ** 2n) * unit ** 2,
    mred: relativeSum && (relativeSum * unit) / (conventions.zero === "skip" ? form.nonzeroShare() : 1),
  };
  const entries = Object.entries({ wrong, absolute, signed, squared });
  const sums = entries.filter(([, total]) => total !== undefined);
  return { figures, sums: sums.length > 0 ? (Object.fromEntries(sums) as Finding["sums"]) : undefined };
}

/** In the comparison's units; NaN where it is not at a corner of the inputs. */
function largestExactOf({ comparison }: Request, { isProduct }: ErrorTerms, { operands, parts }: Distribution): number {
  const { reference, fractionBits } = comparison;
  const corners = parts.map(({ marginals }) => {
    const ends = marginals.map((marginal, at) => marginalBounds(marginal, operands[at]));
    if (isProduct || (isOperation(reference) && reference.kind === "square"))
      return productBounds(ends[0], ends.at(-1)!);
    const sum = isOperation(reference) && asWeightedSum(reference, operands.length);
    return sum ? weightedBounds(ends, sum.weights, sum.constant) : undefined;
  });
  if (!corners.every((bounds) => bounds !== undefined)) return NaN;
  return Number(maxOf(...corners.map(largestMagnitude)) << BigInt(fractionBits));
}

/** A result from 0 up to the exact one is off by all of it at most. */
function isNeverOver100Percent({ comparison: { design }, conventions }: Request, error: ErrorTerms): boolean {
  const isUnsigned = typeof design !== "function" && resultBounds(design).min >= 0n;
  return isUnsigned && boundsOf(error).max <= 0n && conventions.zero !== "plus-one";
}
