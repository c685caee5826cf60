// A search with its options checked: all that a walk needs, as plain data that can go to any thread.
import { ABSOLUTE, BREACHES, RELATIVE, SIGNED, SQUARED, STRAIN, VARIANCE } from "#abi/search";
import { divisorOf, normaliserOf } from "../analysis/error/conventions.js";
import { requestOf, type Request } from "../analysis/error/request.js";
import { exactBounds, isOperation, largestMagnitude, type NetlistComparison } from "../engine/comparison/comparison.js";
import { coversEveryInput, type Distribution } from "../engine/inputs/distribution.js";
import { BLOCK_INPUTS } from "../engine/programs/program.js";
import { chunks, sum } from "../support/arrays.js";
import { InexactError } from "../support/errors.js";
import { option, phrase } from "../support/messages.js";
import { Random } from "../support/random.js";
import { paletteOf, type Palette } from "./annealing/palette.js";
import { blockOf, unitOf, type Pattern, type PatternSet } from "./annealing/patterns.js";
import type { Brief } from "./brief.js";
import { cornerInputs, zeroInputs } from "./guards.js";
import { boundsOf, GOALS, meanLimitsOf, rangeOf } from "./limits.js";
import type { Bound, Costs, MeanLimit, Scale } from "./limits.js";
import { costsOf } from "./pricing.js";
import { divisorFor, magnitudesOf, planesOn, referenceOf, type Reference, type Tolerance } from "./reference.js";
import { sampleOf } from "./sample.js";

export interface Problem extends Brief {
  readonly comparison: NetlistComparison;
  /** Absent for a trace. */
  readonly distribution?: Distribution;
  readonly bounds: readonly Bound[];
  /** Infinite where there is no bound. */
  readonly ceilings: Costs;
  readonly startCosts: Costs;
  readonly palette: Palette;
  readonly reference: Reference;
  readonly tolerance: Tolerance;
  readonly scale: Scale;
  readonly limits: readonly MeanLimit[];
  readonly patterns: PatternSet;
  /** The first blocks of `patterns`, which have all the weight. */
  readonly weightedBlocks: number;
  /** The patterns are all the inputs that can occur. */
  readonly isComplete: boolean;
  /** Some bound is on the worst case. */
  readonly hasWorstCase: boolean;
}

const PATTERNS = 2 ** 16;
/** Only a full list can vouch for a worst case, which is worth slower steps. */
const PATTERNS_FOR_WORST_CASE = 2 ** 18;
/** Each gate's values take two bits for each pattern. This keeps a thread within about 60 MB. */
const MAX_GATE_PATTERNS = 2 ** 27.5;
const CORNERS = 2 * BLOCK_INPUTS;
const MAX_GATES = 30_000;
/** On a sample, no error may be more than this many times the bound on the mean, or rare ones would decide the mean. */
const TAIL_FACTOR = { uniform: 100, other: 400 };

export async function problemOf(brief: Brief): Promise<Problem> {
  const { start, error, goal, seed } = brief;
  const bounds = boundsOf(brief.where);
  const request = requestOf(start, error);
  const comparison = request.comparison as NetlistComparison;
  const gates = start.netlist.gates.length;
  if (gates > MAX_GATES)
    throw new InexactError("limit", `a search takes up to ${MAX_GATES} gates, but ${start.name} has ${gates}`);
  const zeroOperands = brief.keepZero ? zeroOperandsOf(comparison) : [];
  const reference = referenceOf(comparison, zeroOperands);
  const [wce, wcre] = ["wce", "wcre"].map((metric) => rangeOf(bounds, metric).high);

  const room = BLOCK_INPUTS * Math.max(2, Math.floor(MAX_GATE_PATTERNS / gates / BLOCK_INPUTS));
  const listed = Math.min(room, Math.min(wce, wcre) < Infinity ? PATTERNS_FOR_WORST_CASE : PATTERNS);
  const { patterns, isComplete } = await sampleOf(
    request.inputs,
    comparison.operands,
    reference,
    { listed, drawn: Math.min(room, PATTERNS) },
    seed,
  );
  const divisor = divisorOf(comparison, request.conventions);
  const { scale, largest } = scaleOf(request, reference, patterns);
  const allLimits = meanLimitsOf(bounds, scale, 2 ** reference.offsets.length * unitOf(reference));
  // A bias of exactly 0 still leaves room for errors that cancel, but no walk would hit upon it.
  const isExact = allLimits.some(({ limit, centre }) => limit === 0 && centre === 0);
  const limits = allLimits.filter(({ limit }) => limit > 0 && limit < Infinity);
  const worstCase = isExact ? 0 : wce * 2 ** comparison.fractionBits;
  const distribution = "distribution" in request.inputs ? request.inputs.distribution : undefined;
  const isUniform = "isUniform" in request.inputs && request.inputs.isUniform;
  const tail = isComplete
    ? Infinity
    : TAIL_FACTOR[isUniform ? "uniform" : "other"] * typicalError(limits, unitOf(reference), largest);
  const tolerance = { absolute: Math.min(worstCase, Math.max(1, tail)), relative: wcre, divisor, zeroOperands };
  const hasWorstCase = Math.min(worstCase, wcre) < Infinity;

  const random = new Random(seed);
  const guards = [
    ...(distribution && !isComplete && (isUniform || hasWorstCase)
      ? cornerInputs(comparison, distribution, CORNERS, random)
      : []),
    ...(isComplete && distribution && coversEveryInput(distribution)
      ? []
      : zeroInputs(comparison, zeroOperands, random)),
  ];
  const [weighted, unweighted] = [patterns, guards.map((input) => ({ input, weight: 0 }))].map((some) =>
    evenChunks(some).map((chunk) => blockOf(reference, tolerance, chunk)),
  );
  const terms = [
    ...limits.flatMap(({ kind }) => (kind === VARIANCE ? [SQUARED, SIGNED] : [kind])),
    ...(hasWorstCase ? [STRAIN] : []),
    ...(hasWorstCase || tail < Infinity || brief.keepZero ? [BREACHES] : []),
  ];

  const startCosts = await costsOf(start, brief);
  const ceilings = Object.fromEntries(GOALS.map((cost) => [cost, rangeOf(bounds, cost).high])) as Costs;
  const isDelayGiven = bounds.some(({ measure }) => measure === "delay");
  return {
    ...brief,
    ...{ comparison, distribution, bounds, startCosts, reference, tolerance, scale, limits, isComplete, hasWorstCase },
    ceilings: isDelayGiven || goal === "delay" ? ceilings : { ...ceilings, delay: startCosts.delay },
    palette: paletteOf(brief.liberty),
    weightedBlocks: weighted.length,
    patterns: {
      rows: reference.rows,
      resultBits: reference.resultBits,
      blocks: [...weighted, ...unweighted],
      errorBits: reference.offsets.length,
      unit: unitOf(reference),
      terms: terms.reduce((bits, term) => bits | (1 << term), 0),
    },
  };
}

/** Blocks that are equally full, so that each stands for the rest. */
function evenChunks(patterns: readonly Pattern[]): Pattern[][] {
  return patterns.length === 0
    ? []
    : chunks(patterns, Math.ceil(patterns.length / Math.ceil(patterns.length / BLOCK_INPUTS)));
}

function zeroOperandsOf({ design, reference, operands }: NetlistComparison): number[] {
  const kind = (isOperation(reference) ? reference : design.operation)?.kind;
  if (kind === "mul") return operands.map((_, index) => index);
  if (kind === "div" || kind === "sqrt" || kind === "square") return [0];
  throw new InexactError(
    "option",
    phrase`${option("keepZero")} is for a product, a square, a quotient or a root, which a zero operand makes zero`,
  );
}

function scaleOf(
  request: Request,
  reference: Reference,
  patterns: readonly Pattern[],
): { scale: Scale; largest: number } {
  const { comparison, conventions, inputs } = request;
  const divisor = divisorOf(comparison, conventions);
  const sizes = chunks(patterns, BLOCK_INPUTS).flatMap((some) => {
    const planeOf = planesOn(
      reference.netlist,
      reference.inputCount,
      some.map(({ input }) => input),
    );
    return [...magnitudesOf(reference.exact, planeOf).subarray(0, some.length)];
  });
  const isWhole = "distribution" in inputs && coversEveryInput(inputs.distribution) && !comparison.overflow;
  const largest =
    isWhole && isOperation(comparison.reference)
      ? Number(largestMagnitude(exactBounds(comparison.reference, comparison.operands))) *
        2 ** comparison.referenceShift
      : sizes.reduce((x, y) => Math.max(x, y));
  const last = 2 ** comparison.fractionBits;
  const scale = {
    one: last * unitOf(reference),
    normaliser: normaliserOf(comparison, conventions, largest / last),
    relativeShare:
      conventions.zero === "zero"
        ? 1
        : sum(patterns.map(({ weight }, index) => (divisorFor(sizes[index], divisor) > 0 ? weight : 0))),
    resultBits: comparison.resultBits + comparison.designShift - comparison.fractionBits,
  };
  return { scale, largest };
}

/** About how large the bounds let an error be, in units of the result's last bit. */
function typicalError(limits: readonly MeanLimit[], unit: number, largest: number): number {
  const sizes = limits.map(({ kind, limit }) => {
    if (kind === SQUARED || kind === VARIANCE) return Math.sqrt(limit) / unit;
    return kind === ABSOLUTE ? limit / unit : kind === RELATIVE ? limit * largest : Infinity;
  });
  return Math.min(...sizes);
}
