// How far a sweep has come. It is kept in terms of inputs, since the way they are swept changes between releases.
import * as v from "valibot";
import { sweptReport } from "../../analysis/error/analyzer.js";
import { sweptFinding } from "../../analysis/error/exhaustive.js";
import type { Metric } from "../../analysis/error/metrics.js";
import type { Report } from "../../analysis/error/report.js";
import type { Request } from "../../analysis/error/request.js";
import { mergeTallies, type Tally } from "../../engine/scoring/tally.js";
import { sumOf } from "../../support/integers.js";
import { between, damaged, integer, natural } from "./documents.js";

/** The inputs whose numbers are at least `from` and less than `to`. */
export interface Range {
  readonly from: bigint;
  readonly to: bigint;
}

/** A range that has been swept. */
export interface Stretch extends Range {
  readonly tally: Tally;
  /** Why the kernels did not run on some of it. */
  readonly fallbackReason?: string;
}

const relative = v.pipe(v.number(), v.minValue(0));

export const rangeSchema = v.object({ from: natural, to: natural });

export const stretchSchema: v.GenericSchema<unknown, Stretch> = v.object({
  ...rangeSchema.entries,
  tally: v.object({
    count: natural,
    invalid: natural,
    overflows: natural,
    wrong: natural,
    absolute: natural,
    signed: integer,
    squared: natural,
    worstDistance: natural,
    worstInput: natural,
    largestExact: natural,
    nonzero: natural,
    relativeSum: relative,
    worstRelative: relative,
    bitErrors: v.array(natural),
    within: v.array(natural),
    magnitudes: v.array(v.object({ count: natural, wrong: natural, relativeSum: relative })),
    histogram: v.object({ shift: between(0, 2 ** 20), counts: v.array(natural) }),
  }),
  fallbackReason: v.optional(v.string()),
});

export const sizeOf = ({ from, to }: Range): bigint => to - from;

export function joined(first: Stretch, second: Stretch): Stretch {
  const fallbackReason = first.fallbackReason ?? second.fallbackReason;
  return { from: first.from, to: second.to, tally: mergeTallies(first.tally, second.tally), fallbackReason };
}

/** The stretches of a range that are done. No input is ever counted twice. */
export class Ledger {
  /** In order, and never touching. */
  readonly stretches: Stretch[] = [];

  constructor(
    readonly request: Request,
    readonly range: Range,
  ) {}

  /** Enters a stretch, unless some of it is done already or lies outside. `source` is what messages call it. */
  add(stretch: Stretch, source: string): boolean {
    const { count, invalid, overflows } = stretch.tally;
    const skipped = this.request.conventions.overflow === "skip" ? overflows : 0n;
    if (sizeOf(stretch) <= 0n || count + invalid + skipped !== sizeOf(stretch))
      throw damaged(source, "a tally does not cover its inputs");
    if (!this.gaps().some(({ from, to }) => from <= stretch.from && stretch.to <= to)) return false;

    const { stretches } = this;
    const place = stretches.findLastIndex(({ from }) => from < stretch.from) + 1;
    stretches.splice(place, 0, stretch);
    for (const at of [place, place - 1]) {
      const [first, second] = [stretches[at], stretches[at + 1]];
      if (first && first.to === second?.from) stretches.splice(at, 2, joined(first, second));
    }
    return true;
  }

  /** What is left to do, in order. */
  gaps(): Range[] {
    const starts = [this.range.from, ...this.stretches.map(({ to }) => to)];
    const ends = [...this.stretches.map(({ from }) => from), this.range.to];
    return starts.map((from, index) => ({ from, to: ends[index] })).filter((gap) => sizeOf(gap) > 0n);
  }

  get left(): bigint {
    return sumOf(this.gaps().map(sizeOf));
  }

  /** The share of the range that is done. */
  get done(): number {
    return this.left === 0n ? 1 : 1 - Number(this.left) / Number(sizeOf(this.range));
  }

  /** Once every input is done. */
  report(): Report<Metric> {
    const [whole] = this.stretches;
    return sweptReport(this.request, sweptFinding(this.request, whole, whole.tally));
  }
}
