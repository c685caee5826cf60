// The statistics of any slice, input by input in doubles. Every quicker way leaves to this what it cannot do.
import { breakDown } from "./breakdowns";
import { divisorsOf, slice } from "./slice";
import { summarise, Sums } from "./sums";
import { FIT_REDUCE, FIT_SKIP, FIT_WRAP, HOLED_SLICE, MAX_SLICE, Tile } from "./tile";
import { bitLengthOf, doubleAt, maxOfF64s, minOfF64s, sumOfF64s } from "../block/vectors";

const errors = memory.data(8 * MAX_SLICE + 16, 16);
const exacts = memory.data(8 * MAX_SLICE, 16);
const weights = memory.data(8 * MAX_SLICE, 16);
const relatives = memory.data(8 * MAX_SLICE, 16);
const sums = changetype<Sums>(memory.data(offsetof<Sums>(), 16));

/** Adds the slice in hand, whose errors need only be right modulo the period, and whose bounds need not be set. */
export function tallyEachInput(tile: Tile): void {
  const question = tile.question;
  const totals = tile.totals;
  const isInRange = writeOut(tile);
  const count = isInRange && tile.kindOf(slice.x) != HOLED_SLICE ? f64(slice.length) : bringIntoRange(tile);
  if (count == 0) return;

  totals.noteExacts(slice.leastExact, slice.mostExact);
  noteWorst(tile);
  if (question.isWeighted) addWeightedSums(tile);
  else {
    summarise(sums, errors, slice.length, slice.mostDistance);
    totals.addSums(sums.absolute, sums.sum);
    sums.addSquaresTo(totals, 1);
  }
  const scale = tile.rowWeight;
  const weight = scale * slice.weight;
  const wrong = scale * weightOfNonzero(errors);
  const nonzero = slice.leastSize > 0 ? weight : scale * weightOfNonzero(exacts);
  const relative = question.needsRelative || question.needsMagnitudes ? scale * sumRelatives(tile) : 0;
  totals.addCounts(count, weight, wrong, nonzero, relative);
  if (question.needsMagnitudes) {
    const isOfOneLength = bitLengthOf(slice.leastSize) == bitLengthOf(slice.mostSize);
    if (isOfOneLength) totals.addToMagnitude(slice.mostSize, weight, wrong, relative);
    else addMagnitudes(tile);
  }
  if (question.needsBreakdown) breakDown(tile);
}

/** Turns the view into arrays of its own, with their bounds. Returns whether all results are in their ranges. */
function writeOut(tile: Tile): bool {
  const fromErrors = slice.errors;
  const ramp = slice.ramp;
  const error = f64x2.splat(slice.error);
  const factor = f64x2.splat(slice.factor);
  const exact = f64x2.splat(slice.exact);
  let leastError = f64x2.splat(Infinity);
  let mostError = f64x2.splat(-Infinity);
  let leastExact = leastError;
  let mostExact = mostError;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const errorPair = f64x2.add(error, v128.load(fromErrors + at));
    const exactPair = f64x2.add(exact, f64x2.mul(factor, v128.load(ramp + at)));
    v128.store(at, errorPair, errors);
    v128.store(at, exactPair, exacts);
    leastError = f64x2.pmin(leastError, errorPair);
    mostError = f64x2.pmax(mostError, errorPair);
    leastExact = f64x2.pmin(leastExact, exactPair);
    mostExact = f64x2.pmax(mostExact, exactPair);
  }
  slice.errors = errors;
  slice.ramp = exacts;
  slice.error = slice.exact = 0;
  slice.factor = 1;
  setBounds(leastError, mostError, leastExact, mostExact);
  return tile.question.fits(slice.leastExact, slice.mostExact) && holdsResults(tile);
}

function setBounds(leastError: v128, mostError: v128, leastExact: v128, mostExact: v128): void {
  slice.leastError = minOfF64s(leastError);
  slice.mostError = maxOfF64s(mostError);
  slice.leastExact = minOfF64s(leastExact);
  slice.mostExact = maxOfF64s(mostExact);
}

function holdsResults(tile: Tile): bool {
  if (tile.question.holds(slice.leastError + slice.leastExact, slice.mostError + slice.mostExact)) return true;
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const results = f64x2.add(v128.load(at, errors), v128.load(at, exacts));
    least = f64x2.pmin(least, results);
    most = f64x2.pmax(most, results);
  }
  return tile.question.holds(minOfF64s(least), maxOfF64s(most));
}

/** What must be taken from `values` to bring them into the period that starts at `lowest`. */
export function excessOf(values: v128, lowest: f64, period: f64): v128 {
  const periods = f64x2.floor(f64x2.mul(f64x2.sub(values, f64x2.splat(lowest)), f64x2.splat(1 / period)));
  return f64x2.mul(periods, f64x2.splat(period));
}

function maskOf(condition: bool): v128 {
  return i64x2.splat(condition ? -1 : 0);
}

/** Wraps what must wrap, and gives each input that does not count an error, exact result and weight of 0. Counts the rest. */
function bringIntoRange(tile: Tile): f64 {
  const question = tile.question;
  const skips = maskOf(question.fitRule == FIT_SKIP);
  const wraps = maskOf(question.fitRule == FIT_WRAP || question.fitRule == FIT_REDUCE);
  const zero = f64x2.splat(0);
  let counted = zero;
  let overflows = zero;
  let total = zero;
  let leastError = zero;
  let mostError = zero;
  let leastExact = zero;
  let mostExact = zero;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const weight = v128.load(slice.weights + at);
    const result = f64x2.add(v128.load(at, errors), v128.load(at, exacts));
    const excess = excessOf(v128.load(at, exacts), question.leastFit, question.fitPeriod);
    const occurs = f64x2.gt(weight, zero);
    const isOutside = v128.and(occurs, f64x2.ne(excess, zero));
    const counts = v128.andnot(occurs, v128.and(isOutside, skips));
    const exact = v128.and(f64x2.sub(v128.load(at, exacts), v128.and(excess, wraps)), counts);
    const actual = f64x2.sub(result, excessOf(result, question.lowest, question.period));
    const error = v128.and(f64x2.sub(actual, exact), counts);
    v128.store(at, error, errors);
    v128.store(at, exact, exacts);
    v128.store(at, v128.and(weight, counts), weights);
    total = f64x2.add(total, v128.and(weight, counts));
    counted = i64x2.sub(counted, counts);
    overflows = i64x2.sub(overflows, isOutside);
    leastError = f64x2.pmin(leastError, error);
    mostError = f64x2.pmax(mostError, error);
    leastExact = f64x2.pmin(leastExact, exact);
    mostExact = f64x2.pmax(mostExact, exact);
  }
  slice.weights = weights;
  slice.weight = sumOfF64s(total);
  setBounds(leastError, mostError, leastExact, mostExact);
  if (question.fitRule != FIT_REDUCE) tile.totals.overflows += countOf(overflows);
  return countOf(counted);
}

function countOf(lanes: v128): f64 {
  return f64(i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 2));
}

function noteWorst(tile: Tile): void {
  const distance = slice.mostDistance;
  if (distance <= tile.totals.worstDistance) return;
  let y = 0;
  while (abs(doubleAt(errors, y)) != distance) y++;
  tile.totals.setWorst(distance, tile.row, slice.x * slice.length + y);
}

function weightOfNonzero(values: usize): f64 {
  const zero = f64x2.splat(0);
  const from = slice.weights;
  let even = zero;
  let odd = zero;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 32) {
    even = f64x2.add(even, v128.andnot(v128.load(from + at), f64x2.eq(v128.load(values + at), zero)));
    odd = f64x2.add(odd, v128.andnot(v128.load(from + at, 16), f64x2.eq(v128.load(values + at, 16), zero)));
  }
  return sumOfF64s(f64x2.add(even, odd));
}

/** The squares are taken about the slice's own mean, so that a large bias cannot swamp them. */
function addWeightedSums(tile: Tile): void {
  const from = slice.weights;
  let absolute = f64x2.splat(0);
  let signed = absolute;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const terms = f64x2.mul(v128.load(from + at), v128.load(at, errors));
    absolute = f64x2.add(absolute, f64x2.abs(terms));
    signed = f64x2.add(signed, terms);
  }
  const pivot = nearest(sumOfF64s(signed) / slice.weight);
  const pivots = f64x2.splat(pivot);
  let sum = f64x2.splat(0);
  let squares = sum;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const deviations = f64x2.sub(v128.load(at, errors), pivots);
    const terms = f64x2.mul(v128.load(from + at), deviations);
    sum = f64x2.add(sum, terms);
    squares = f64x2.add(squares, f64x2.mul(terms, deviations));
  }
  const scale = tile.rowWeight;
  tile.totals.weightedAbsolute += scale * sumOfF64s(absolute);
  tile.totals.addSpread(scale * slice.weight, pivot, scale * sumOfF64s(sum), scale * sumOfF64s(squares));
}

/** Writes weight · relative error for each input and returns their sum. It also raises the worst relative error. */
function sumRelatives(tile: Tile): f64 {
  const offset = f64x2.splat(tile.question.offset);
  const floor = f64x2.splat(tile.question.floor);
  const zero = f64x2.splat(0);
  const from = slice.weights;
  let sum = zero;
  let largest = zero;
  for (let at: usize = 0, end = slice.bytes; at < end; at += 16) {
    const divisors = divisorsOf(v128.load(at, exacts), offset, floor);
    const relative = v128.andnot(f64x2.div(f64x2.abs(v128.load(at, errors)), divisors), f64x2.eq(divisors, zero));
    const terms = f64x2.mul(relative, v128.load(from + at));
    v128.store(at, terms, relatives);
    sum = f64x2.add(sum, terms);
    largest = f64x2.pmax(largest, relative);
  }
  tile.totals.worstRelative = max(tile.totals.worstRelative, maxOfF64s(largest));
  return sumOfF64s(sum);
}

/** Neighbours mostly have an |exact| of one length, so they are added up in stretches. */
function addMagnitudes(tile: Tile): void {
  const totals = tile.totals;
  const scale = tile.rowWeight;
  const allWeights = slice.weights;
  const zero = f64x2.splat(0);
  const exponents = i64x2.splat(0x7ff0000000000000);
  for (let at: usize = 0, end = slice.bytes; at < end;) {
    const size = load<f64>(at, exacts);
    const exponent = v128.and(v128.load64_splat(at, exacts), exponents);
    let weight = zero;
    let wrong = zero;
    let relative = zero;
    for (; at < end && !v128.any_true(v128.xor(v128.and(v128.load(at, exacts), exponents), exponent)); at += 16) {
      weight = f64x2.add(weight, v128.load(allWeights + at));
      wrong = f64x2.add(wrong, v128.andnot(v128.load(allWeights + at), f64x2.eq(v128.load(at, errors), zero)));
      relative = f64x2.add(relative, v128.load(at, relatives));
    }
    totals.addToMagnitude(size, scale * sumOfF64s(weight), scale * sumOfF64s(wrong), scale * sumOfF64s(relative));
    for (const pairEnd = min(at + 16, end); at < pairEnd; at += 8) {
      const own = scale * load<f64>(allWeights + at);
      totals.addToMagnitude(
        load<f64>(at, exacts),
        own,
        load<f64>(at, errors) != 0 ? own : 0,
        scale * load<f64>(at, relatives),
      );
    }
  }
}
