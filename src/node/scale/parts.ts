// Cuts ranges of inputs into parts, each of which the engine plans and sweeps as a job of its own.
import { planExhaustive } from "../../analysis/error/exhaustive.js";
import type { Request } from "../../analysis/error/request.js";
import { inputBits } from "../../engine/comparison/comparison.js";
import { runShards } from "../../engine/jobs.js";
import type { RunOptions } from "../../runtime/pool.js";
import { emptyTally, mergeTallies } from "../../engine/scoring/tally.js";
import { checkInteger } from "../../support/checks.js";
import { bitLength, minOf } from "../../support/integers.js";
import { joined, sizeOf, type Range, type Stretch } from "./ledger.js";

/** One of `count` shares of a sweep, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** How finely a sweep is cut. */
export interface Cut {
  /** The inputs in a part: a power of two. */
  readonly size: bigint;
  /** The time expected for one input on one thread. */
  readonly secondsPerInput: number;
  readonly explanation: string;
}

export const ONLY_SHARD: Shard = { index: 1, count: 1 };
export const MAX_SHARDS = 2 ** 32;

/** A shard has at least 2^5 grains, so that shards differ by 3% at most. Stored data depends on this number. */
const GRAIN_BITS = 5;
/** A sweep this short stays whole if its parts would take many times as long, as when the error ignores top bits. */
const UNCUT = { seconds: 60, slowdown: 8 };
/** Small operands are often quick, so a part from further up stands for all. */
const TYPICAL = 0.7071;

export function inputCount({ comparison }: Request): bigint {
  return 1n << BigInt(inputBits(comparison));
}

export function checkShard(shard: Shard): Shard {
  const count = checkInteger("the number of shards", shard?.count, 1, MAX_SHARDS);
  return { index: checkInteger("the shard", shard.index, 1, count), count };
}

/** With more shards than inputs, some are empty. */
export function rangeOf(request: Request, { index, count }: Shard): Range {
  const all = inputCount(request);
  const grains = minOf(all, 1n << BigInt(bitLength(BigInt(count - 1)) + GRAIN_BITS));
  const edge = (shards: number): bigint => ((grains * BigInt(shards)) / BigInt(count)) * (all / grains);
  return { from: edge(index - 1), to: edge(index) };
}

/** The longest part that starts a range and has at most `most` inputs. A part starts at a multiple of its size. */
export function firstPart({ from, to }: Range, most = to - from): Range {
  const fitting = 1n << BigInt(bitLength(minOf(most, to - from)) - 1);
  return { from, to: from + (from === 0n ? fitting : minOf(fitting, from & -from)) };
}

export function partsOf({ from, to }: Range, most?: bigint): Range[] {
  const parts: Range[] = [];
  for (let start = from; start < to; start = parts.at(-1)!.to) parts.push(firstPart({ from: start, to }, most));
  return parts;
}

/** Parts that take one thread about as long as `secondsFor` says, given the time of the whole. */
export function cutOf(request: Request, secondsFor: (whole: number) => number): Cut {
  const width = inputBits(request.comparison);
  const probe = (bits: number): Cut & { seconds: number } => {
    const { sweep, explanation } = planExhaustive(request, { bits, index: Math.floor(TYPICAL * 2 ** bits) });
    const { seconds } = sweep.job;
    return { size: 1n << BigInt(width - bits), seconds, secondsPerInput: seconds / 2 ** (width - bits), explanation };
  };
  const whole = probe(0);
  const target = secondsFor(whole.seconds);
  let cut = whole;
  for (let bits = 0; cut.seconds > target && bits < width; cut = probe(bits))
    bits = Math.min(width, bits + Math.ceil(Math.log2(cut.seconds / target)));
  const isWasteful = cut.secondsPerInput > UNCUT.slowdown * whole.secondsPerInput;
  return isWasteful && whole.seconds <= UNCUT.seconds ? whole : cut;
}

export async function sweepPart(request: Request, part: Range, options: RunOptions): Promise<Stretch> {
  const bits = inputBits(request.comparison) + 1 - bitLength(sizeOf(part));
  const { job, fallbackReason } = planExhaustive(request, { bits, index: Number(part.from / sizeOf(part)) }).sweep;
  let tally = emptyTally();
  for await (const next of runShards(job, options)) tally = mergeTallies(tally, next);
  return { ...part, tally, fallbackReason };
}

export async function sweepRange(request: Request, range: Range, options: RunOptions): Promise<Stretch> {
  const stretches: Stretch[] = [];
  for (const part of partsOf(range)) stretches.push(await sweepPart(request, part, options));
  return stretches.reduce(joined);
}
