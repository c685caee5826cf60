// The error on each pattern of a block, and the sums over patterns that every metric is made from.
import { BLOCK_INPUTS, LANE_BYTES, PLANE_BYTES } from "../block/block";
import { planesToLanes } from "../block/transpose";
import { sumOfF32s } from "../block/vectors";
import { carve, entry } from "./arena";
import { outputCount, outputs } from "./network";
import { maskOf, planeOf } from "./simulation";

// The terms that are summed, each times its pattern's weight but for the last two.
export const WRONG: i32 = 0;
export const ABSOLUTE: i32 = 1;
export const SQUARED: i32 = 2;
export const RELATIVE: i32 = 3;
export const SIGNED: i32 = 4;
export const WRONG_BITS: i32 = 5;
/** (error / tolerance)^4: it keeps errors away from a worst-case bound, so that there is room for further moves. */
export const STRAIN: i32 = 6;
/** 1 for a pattern whose error is beyond its tolerance. */
export const BREACHES: i32 = 7;
export const TERMS: i32 = 8;

/** The inputs that the search sees, with what is right on each. Every table goes block by block. */
@unmanaged
export class Patterns {
  readonly blocks: i32 = 0;
  /** A plane for each input bit. */
  readonly inputs: usize = 0;
  /** A plane for each output bit. Those from `resultBits` on are other ports, and must stay as they are. */
  readonly expected: usize = 0;
  readonly resultBits: i32 = 0;
  /** The error is a two's complement word of `errorBits`: the planes of `offsets`, plus `rowCount` rows of outputs. */
  readonly errorBits: i32 = 0;
  readonly offsets: usize = 0;
  /** For each bit of each row: twice an output's number, plus 1 to invert it; or −2 for the constant 0. */
  readonly rows: usize = 0;
  readonly rowCount: i32 = 0;
  /** What an error of 1 counts as, so that the squares of wide ones fit a float. */
  readonly unit: f32 = 0;
  /** A float for each pattern: its probability; that over |exact|; and 1 over the error that it just may not reach. */
  readonly weights: usize = 0;
  readonly relativeWeights: usize = 0;
  readonly strictness: usize = 0;
  /** A plane of patterns that, taken as equally likely, follow the distribution. */
  readonly typical: usize = 0;
  /** A bit for each term that some bound needs. */
  readonly terms: i32 = 0;
}

export let patterns = changetype<Patterns>(0);
/** After `findErrors`: the patterns on which another port than the result is wrong. */
export const strayPlane = memory.data(<i32>PLANE_BYTES, 16);

const COUNT_PLANES = 8;
const errors = memory.data(<i32>LANE_BYTES, 16);
const wrongBits = memory.data(<i32>LANE_BYTES, 16);
const scratch = memory.data(<i32>LANE_BYTES, 16);
const carries = memory.data(<i32>PLANE_BYTES, 16);
const counters = memory.data(COUNT_PLANES * <i32>PLANE_BYTES, 16);
const planeList = memory.data(4 * 32);
let errorPlanes: usize = 0;

export function layOutErrors(given: Patterns): void {
  patterns = given;
  errorPlanes = carve(given.errorBits * PLANE_BYTES);
  memory.fill(strayPlane, 0, PLANE_BYTES);
}

export function isNeeded(term: i32): bool {
  return ((patterns.terms >> term) & 1) != 0;
}

/** Works out each pattern's error in the selected block, which must be `block`. */
export function findErrors(block: i32): void {
  let addend = patterns.offsets + block * patterns.errorBits * PLANE_BYTES;
  for (let row = 0; row < patterns.rowCount; row++, addend = errorPlanes)
    addRow(addend, patterns.rows + 4 * row * patterns.errorBits);
  transposeErrors();
  const expected = patterns.expected + block * outputCount * PLANE_BYTES;
  if (isNeeded(WRONG_BITS)) countWrongBits(expected);
  if (patterns.resultBits < outputCount) findStrays(expected);
}

function addRow(addend: usize, row: usize): void {
  memory.fill(carries, 0, PLANE_BYTES);
  for (let bit = 0, out = errorPlanes; bit < patterns.errorBits; bit++, out += PLANE_BYTES, addend += PLANE_BYTES) {
    const place = entry(row, bit);
    const literal = place < 0 ? 0 : entry(outputs, place >> 1) ^ (place & 1);
    const plane = planeOf(literal >> 1);
    const mask = maskOf(literal);
    for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
      const x = v128.xor(v128.load(plane + at), mask);
      const y = v128.load(addend + at);
      const carry = v128.load(carries + at);
      v128.store(out + at, v128.xor(v128.xor(x, y), carry));
      v128.store(carries + at, v128.or(v128.and(x, y), v128.and(v128.xor(x, y), carry)));
    }
  }
}

function arePlanesEqual(x: usize, y: usize): bool {
  for (let at: usize = 0; at < PLANE_BYTES; at += 16)
    if (v128.any_true(v128.xor(v128.load(x + at), v128.load(y + at)))) return false;
  return true;
}

/** Only the planes that are more than a copy of the sign are transposed, and of those the top 32. */
function transposeErrors(): void {
  let bits = patterns.errorBits;
  while (bits > 1 && arePlanesEqual(errorPlanes + (bits - 1) * PLANE_BYTES, errorPlanes + (bits - 2) * PLANE_BYTES))
    bits--;
  const dropped = max(0, bits - 32);
  const lowest = errorPlanes + dropped * PLANE_BYTES;
  let unit = patterns.unit;
  // The lowest plane that stays takes in those below it, so that no error becomes 0.
  for (let plane = errorPlanes; plane < lowest; plane += PLANE_BYTES, unit *= 2) {
    for (let at: usize = 0; at < PLANE_BYTES; at += 16)
      v128.store(lowest + at, v128.or(v128.load(lowest + at), v128.load(plane + at)));
  }
  const bytes = (bits - dropped + 7) >> 3;
  for (let bit = 0; bit < 8 * bytes; bit++)
    store<usize>(planeList + 4 * bit, errorPlanes + min(dropped + bit, bits - 1) * PLANE_BYTES);
  planesToLanes(errors, planeList, bytes, scratch);
  toFloats(errors, bytes, unit);
}

/** Lanes whose low `bytes` are a signed integer become floats, times `unit`. */
function toFloats(lanes: usize, bytes: i32, unit: f32): void {
  const spare = 32 - 8 * bytes;
  const units = f32x4.splat(unit);
  for (let at = lanes; at < lanes + LANE_BYTES; at += 16) {
    const whole = i32x4.shr_s(i32x4.shl(v128.load(at), spare), spare);
    v128.store(at, f32x4.mul(f32x4.convert_i32x4_s(whole), units));
  }
}

function outputDifference(expected: usize, index: i32, at: usize): v128 {
  const literal = entry(outputs, index);
  const actual = v128.xor(v128.load(planeOf(literal >> 1) + at), maskOf(literal));
  return v128.xor(actual, v128.load(expected + index * PLANE_BYTES + at));
}

function countWrongBits(expected: usize): void {
  memory.fill(counters, 0, COUNT_PLANES * PLANE_BYTES);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
    for (let index = 0; index < patterns.resultBits; index++) {
      let carry = outputDifference(expected, index, at);
      for (let counter = counters + at, bit = 1; bit < COUNT_PLANES && v128.any_true(carry); bit++) {
        const before = v128.load(counter);
        v128.store(counter, v128.xor(before, carry));
        carry = v128.and(before, carry);
        counter += PLANE_BYTES;
      }
    }
  }
  for (let bit = 0; bit < COUNT_PLANES; bit++) store<usize>(planeList + 4 * bit, counters + bit * PLANE_BYTES);
  planesToLanes(wrongBits, planeList, 1, scratch);
  toFloats(wrongBits, 1, 1);
}

function findStrays(expected: usize): void {
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
    let strays = i32x4.splat(0);
    for (let index = patterns.resultBits; index < outputCount; index++)
      strays = v128.or(strays, outputDifference(expected, index, at));
    v128.store(strayPlane + at, strays);
  }
}

/** One term on four patterns. `factors` are the block's weights or its strictness, whichever the term takes. */
function termAt(term: i32, factors: usize, at: usize, ones: v128): v128 {
  const error = v128.load(errors + at);
  const factor = v128.load(factors + at);
  if (term == WRONG) return v128.and(factor, f32x4.ne(error, f32x4.splat(0)));
  if (term == SIGNED) return f32x4.mul(factor, error);
  if (term == SQUARED) return f32x4.mul(f32x4.mul(factor, error), error);
  if (term == WRONG_BITS) return f32x4.mul(factor, v128.load(wrongBits + at));
  const size = f32x4.mul(factor, f32x4.abs(error));
  if (term == BREACHES) return v128.and(ones, f32x4.ge(size, ones));
  if (term != STRAIN) return size;
  const capped = f32x4.pmin(size, ones);
  const square = f32x4.mul(capped, capped);
  return f32x4.mul(square, square);
}

/** Inlined with a constant `term`. With `losses` it adds `slope` times the term to each, and without it gives the sum. */
function sweepTerm(term: i32, factors: usize, losses: usize, slope: f32): f64 {
  const ones = f32x4.splat(1);
  const slopes = f32x4.splat(slope);
  let sums = f32x4.splat(0);
  if (losses == 0) {
    for (let at: usize = 0; at < LANE_BYTES; at += 16)
      sums = f32x4.add(sums, inline.always(termAt(term, factors, at, ones)));
  } else {
    for (let at: usize = 0; at < LANE_BYTES; at += 16) {
      const loss = f32x4.mul(slopes, inline.always(termAt(term, factors, at, ones)));
      v128.store(losses + at, f32x4.add(v128.load(losses + at), loss));
    }
  }
  return sumOfF32s(sums);
}

function sweep(term: i32, block: i32, losses: usize, slope: f32): f64 {
  const table = term >= STRAIN ? patterns.strictness : term == RELATIVE ? patterns.relativeWeights : patterns.weights;
  const factors = table + block * LANE_BYTES;
  if (term == WRONG) return inline.always(sweepTerm(WRONG, factors, losses, slope));
  if (term == SQUARED) return inline.always(sweepTerm(SQUARED, factors, losses, slope));
  if (term == SIGNED) return inline.always(sweepTerm(SIGNED, factors, losses, slope));
  if (term == WRONG_BITS) return inline.always(sweepTerm(WRONG_BITS, factors, losses, slope));
  if (term == STRAIN) return inline.always(sweepTerm(STRAIN, factors, losses, slope));
  if (term == BREACHES) return inline.always(sweepTerm(BREACHES, factors, losses, slope));
  return inline.always(sweepTerm(ABSOLUTE, factors, losses, slope));
}

/** After `findErrors`: writes a double for each term. Strain is a mean over all patterns. */
export function sumTerms(sums: usize, block: i32): void {
  for (let term = 0; term < TERMS; term++) {
    let total = isNeeded(term) ? sweep(term, block, 0, 0) : 0;
    if (term == STRAIN) total /= <f64>(patterns.blocks * <i32>BLOCK_INPUTS);
    if (term == BREACHES)
      for (let at: usize = 0; at < PLANE_BYTES; at += 8) total += <f64>popcnt(load<u64>(strayPlane + at));
    store<f64>(sums + 8 * term, total);
  }
}

/** After `findErrors`: adds to each pattern's loss its terms, each times its float in `slopes`. */
export function addLosses(losses: usize, block: i32, slopes: usize): void {
  for (let term = 0; term < TERMS; term++) {
    const slope = load<f32>(slopes + 4 * term);
    if (isNeeded(term) && slope != 0) sweep(term, block, losses, slope);
  }
}
