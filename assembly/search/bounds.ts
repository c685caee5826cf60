// What error costs, in NANDs. Each bound has a price, which is steered so that the circuit hovers just inside it, and a
// steep wall beyond it: an augmented Lagrangian.
import { BLOCK_INPUTS } from "../block/block";
import { carve } from "./arena";
import { BREACHES, findErrors, patterns, SIGNED, SQUARED, STRAIN, sumTerms, TERMS } from "./errors";
import { selectBlock } from "./simulation";

/** A bound on the mean square less the square of the mean. The other kinds of bound are the terms themselves. */
export const VARIANCE: i32 = 8;
/** Stands for a loss that no saving can repay. */
export const FORBIDDEN: f32 = 1000;

const SUMS_BYTES = 8 * TERMS;

/** |sum − `centre`| ≤ `limit` */
@unmanaged
export class Bound {
  readonly kind: i32 = 0;
  readonly centre: f64 = 0;
  readonly limit: f64 = 0;
  /** Of using up the whole limit. */
  price: f64 = 0;
}

/** The sum of each term over all blocks. */
export const totals = memory.data(SUMS_BYTES, 8);
/** For each term: what a unit of it on one block would cost, if all blocks were like that one. */
export const slopes = memory.data(4 * TERMS, 4);

const changes = memory.data(SUMS_BYTES, 8);
let bounds: usize = 0;
let boundCount = 0;
let blockSums: usize = 0;
let trialSums: usize = 0;
let wall: f64 = 0;
let strainPrice: f64 = 0;

export function layOutBounds(list: usize, count: i32): void {
  bounds = list;
  boundCount = count;
  blockSums = carve(patterns.blocks * SUMS_BYTES);
  trialSums = carve(patterns.blocks * SUMS_BYTES);
}

function boundAt(index: i32): Bound {
  return changetype<Bound>(bounds + index * offsetof<Bound>());
}

/** The sum of a term, with `share` of the trial's changes. */
function sumOf(term: i32, share: f64): f64 {
  return load<f64>(totals + 8 * term) + share * load<f64>(changes + 8 * term);
}

/** The part of its limit that a bound uses. */
function usageOf(bound: Bound, share: f64 = 0): f64 {
  if (bound.kind != VARIANCE) return abs(sumOf(bound.kind, share) - bound.centre) / bound.limit;
  return (sumOf(SQUARED, share) - sumOf(SIGNED, share) * sumOf(SIGNED, share)) / bound.limit;
}

function costOfErrors(share: f64): f64 {
  let cost = strainPrice * sumOf(STRAIN, share) + FORBIDDEN * sumOf(BREACHES, share);
  for (let index = 0; index < boundCount; index++) {
    const usage = usageOf(boundAt(index), share);
    const excess = max<f64>(0, usage - 1);
    cost += boundAt(index).price * usage + wall * excess * excess;
  }
  return cost;
}

export function isWithinBounds(): bool {
  for (let index = 0; index < boundCount; index++) if (usageOf(boundAt(index)) > 1) return false;
  return sumOf(BREACHES, 0) == 0;
}

export function measureAll(): void {
  beginTrial();
  for (let block = 0; block < patterns.blocks; block++) {
    selectBlock(block);
    measureTrial(block);
  }
  keepTrial();
}

export function beginTrial(): void {
  memory.fill(changes, 0, SUMS_BYTES);
  memory.copy(trialSums, blockSums, patterns.blocks * SUMS_BYTES);
}

/** Measures the selected block as a move has left it. Returns false if it now has more breaches. */
export function measureTrial(block: i32): bool {
  const before = blockSums + block * SUMS_BYTES;
  const after = trialSums + block * SUMS_BYTES;
  findErrors(block);
  sumTerms(after, block);
  for (let at = 0; at < SUMS_BYTES; at += 8)
    store<f64>(changes + at, load<f64>(changes + at) + load<f64>(after + at) - load<f64>(before + at));
  return load<f64>(after, 8 * BREACHES) <= load<f64>(before, 8 * BREACHES);
}

/** What the move's errors cost, if the blocks that are left are like the `measured` ones. */
export function trialCost(measured: i32): f64 {
  return costOfErrors(<f64>patterns.blocks / <f64>measured) - costOfErrors(0);
}

export function keepTrial(): void {
  memory.copy(blockSums, trialSums, patterns.blocks * SUMS_BYTES);
  for (let at = 0; at < SUMS_BYTES; at += 8) {
    let total: f64 = 0;
    for (let block = 0; block < patterns.blocks; block++) total += load<f64>(blockSums + block * SUMS_BYTES + at);
    store<f64>(totals + at, total);
  }
}

function addSlope(term: i32, slope: f64): void {
  store<f32>(slopes + 4 * term, load<f32>(slopes + 4 * term) + <f32>(slope * patterns.blocks));
}

/** Moves each price by up to `rate` of itself, but not below `floor`, toward what holds the usage at `aim`. */
export function steerPrices(aim: f64, rate: f64, floor: f64, steepness: f64, strain: f64): void {
  wall = steepness;
  strainPrice = strain;
  memory.fill(slopes, 0, 4 * TERMS);
  addSlope(STRAIN, strain / <f64>(patterns.blocks * <i32>BLOCK_INPUTS));
  addSlope(BREACHES, FORBIDDEN);
  for (let index = 0; index < boundCount; index++) {
    const bound = boundAt(index);
    const usage = usageOf(bound);
    const push = max<f64>(-1, min<f64>(1, (usage - aim) * 25));
    bound.price = max(floor, min(100 * floor, bound.price * (1 + rate * push)));
    const slope = (bound.price + 2 * wall * max<f64>(0, usage - 1)) / bound.limit;
    if (bound.kind == VARIANCE) {
      addSlope(SQUARED, slope);
      addSlope(SIGNED, -2 * sumOf(SIGNED, 0) * slope);
    } else if (bound.kind != SIGNED) addSlope(bound.kind, slope);
    // A slope would favour the moves that overshoot the centre, so a bias has one only near its limit.
    else if (usage > aim) addSlope(SIGNED, copysign(slope, sumOf(SIGNED, 0) - bound.centre));
  }
}
