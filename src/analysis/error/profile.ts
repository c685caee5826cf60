import type { Circuit } from "../../circuit/circuit.js";
import { supportSize } from "../../engine/inputs/distribution.js";
import { range } from "../../support/arrays.js";
import { checkOptions } from "../../support/checks.js";
import { analyzeRequest, reportOn } from "./analyze.js";
import { runMethod } from "./methods.js";
import type { Finding, Report } from "./report.js";
import { requestOf, type AnalyzeOptions, type Request } from "./request.js";
import type { Behaviour } from "./subject.js";
import { sweepOf } from "./support-sweep.js";

/** The breakdowns, from the quickest to sweep. */
const PARTS = ["histogram", "byMagnitude", "bitErrors", "within"] as const;
type Part = (typeof PARTS)[number];
type RequestMaker = (parts: readonly Part[], more?: AnalyzeOptions) => Request;

/** A sweep is quicker without relative errors, so `mred` goes with the parts that need them anyway. */
const isRelative = (parts: readonly Part[]): boolean => parts.includes("byMagnitude") || parts.includes("within");

/**
 * What a sweep may take on one thread, so that the choice is the same on every machine. One for all parts replaces the
 * samples. One for some comes on top of them, and may take about as long as they do.
 */
const SECONDS = { all: 0.5, some: 0.15 };
/** No sweep of more is quick, and even its plan may not be. */
const MOST_INPUTS = 2n ** 34n;
const MOST_DECADES = 20;

/** 0, and eight limits a decade from 0.001% to 100%. A wide result gets four a decade below, down to its last bit. */
function limitsFor(resultBits: number): number[] {
  const decades = Math.min(Math.floor(resultBits * Math.log10(2)), MOST_DECADES);
  const fine = range(4 * Math.max(decades - 5, 0)).map((step) => step / 4 - decades);
  const exponents = [...fine, ...range(41).map((step) => step / 8 - 5)];
  return [0, ...exponents.map((exponent) => Number((10 ** exponent).toPrecision(3)))];
}

/**
 * A report with all the breakdowns that the charts draw. Unless `method` says otherwise, it sweeps for those that are
 * quick, and samples for the rest, which `sampling.estimated` names.
 */
export async function errorProfile(
  subject: Circuit | Behaviour,
  options: Omit<AnalyzeOptions, "metrics"> = {},
): Promise<Report<"er" | "mred">> {
  checkOptions(options);
  return profileAfter(requestOf(subject, options), subject, options);
}

/** The profile that goes with an analysis of the same subject, whose proofs the planner need not make again. */
export async function profileAfter(
  { comparison, inputs }: Request,
  subject: Circuit | Behaviour,
  options: Omit<AnalyzeOptions, "metrics">,
): Promise<Report<"er" | "mred">> {
  const { histogram, within = limitsFor(comparison.resultBits), method = "auto" } = options;
  const asked = { histogram: histogram || true, byMagnitude: true, bitErrors: true, within };
  const requestFor: RequestMaker = (parts, more) => {
    const breakdowns = Object.fromEntries(PARTS.map((part) => [part, parts.includes(part) ? asked[part] : undefined]));
    const metrics = isRelative(parts) ? (["er", "mred"] as const) : (["er"] as const);
    const request = requestOf(subject, { ...options, ...breakdowns, metrics, ...more }, () => inputs);
    return { ...request, comparison };
  };

  const request = requestFor(PARTS);
  if (method === "exhaustive" || method === "sample" || "trace" in inputs) return analyzeRequest(request);
  const secondsFor = (parts: readonly Part[]): number => sweepOf(requestFor(parts), inputs).seconds;
  const swept = supportSize(inputs.distribution) <= MOST_INPUTS ? quickParts(secondsFor) : [];
  return reportOn(request, await sweepAndSample(requestFor, swept, options));
}

function quickParts(secondsFor: (parts: readonly Part[]) => number): readonly Part[] {
  const [first, ...others] = PARTS;
  const least = secondsFor([first]);
  if (least <= SECONDS.all && secondsFor(PARTS) <= SECONDS.all) return PARTS;
  if (least > SECONDS.some) return [];
  const parts: Part[] = [first];
  for (const part of others) if (secondsFor([...parts, part]) <= SECONDS.some) parts.push(part);
  return parts;
}

/** `er` is exact with any part, and `mred` with one of relative errors. */
async function sweepAndSample(
  requestFor: RequestMaker,
  swept: readonly Part[],
  { onProgress }: Pick<AnalyzeOptions, "onProgress">,
): Promise<Finding> {
  const drawn = PARTS.filter((part) => !swept.includes(part));
  if (drawn.length === 0) return runMethod(requestFor(swept, { method: "exhaustive" }));
  if (swept.length === 0) return runMethod(requestFor(drawn, { method: "sample" }));

  const half = (before: number): Pick<AnalyzeOptions, "onProgress"> => ({
    onProgress: ({ done, secondsLeft }) => onProgress?.({ done: before + done / 2, secondsLeft }),
  });
  const sampled = await runMethod(requestFor(drawn, { method: "sample", ...half(0) }));
  const unsampled = { samples: undefined, precision: undefined };
  const exact = await runMethod(requestFor(swept, { method: "exhaustive", ...unsampled, ...half(0.5) }));
  const hasMred = isRelative(swept);
  const estimated = [...(hasMred ? [] : ["mred" as const]), ...drawn.filter((part) => sampled.breakdowns[part])];
  if (estimated.length === 0) return exact;
  return {
    ...exact,
    figures: { ...exact.figures, mred: (hasMred ? exact : sampled).figures.mred },
    breakdowns: { ...sampled.breakdowns, ...exact.breakdowns },
    sampling: { ...sampled.sampling!, estimated },
    intervals: hasMred ? {} : { mred: sampled.intervals!.mred },
    lowerBounds: [],
  };
}
