// Sixteen copies of a circuit run side by side, one in each vector of a plane, on the same 128 inputs. The first copy is
// sound, and each of the others has one fault.
import { PLANE_BYTES } from "../block/block";
import { INSTRUCTION_BYTES, runGates } from "./gates";

/** Fills each of `count` consecutive planes with one of as many consecutive vectors. */
export function spreadVectors(planes: usize, vectors: usize, count: usize): void {
  for (let index: usize = 0; index < count; index++) {
    const vector = v128.load(vectors + 16 * index);
    for (let at: usize = 0; at < PLANE_BYTES; at += 16) v128.store(planes + index * PLANE_BYTES + at, vector);
  }
}

/**
 * Runs a program with `count` faults, in the order in which they act. A fault is four words: the instructions that come
 * before it, the address of its vector, a mask to AND that with, and one to XOR it with.
 */
export function runFaulty(program: usize, length: usize, faults: usize, count: usize): void {
  let done: usize = 0;
  for (let fault = faults; fault < faults + 16 * count; fault += 16) {
    const before: usize = load<u32>(fault);
    runGates(program + done * INSTRUCTION_BYTES, before - done);
    done = before;
    const at = load<u32>(fault, 4);
    v128.store(at, v128.xor(v128.and(v128.load(at), v128.load32_splat(fault, 8)), v128.load32_splat(fault, 12)));
  }
  runGates(program + done * INSTRUCTION_BYTES, length - done);
}

function onesIn(vector: v128): f64 {
  return <f64>i32(popcnt(i64x2.extract_lane(vector, 0)) + popcnt(i64x2.extract_lane(vector, 1)));
}

/** Writes the bits of |faulty − sound| for the copy at offset `copy`. */
function writeDistance(out: usize, planeList: usize, bits: usize, signed: bool, copy: usize): void {
  let borrow = i32x4.splat(0);
  for (let bit: usize = 0; bit < bits; bit++) {
    const plane = load<u32>(planeList + 4 * bit);
    const sound = v128.load(plane);
    const differs = v128.xor(sound, v128.load(plane + copy));
    v128.store(out + 16 * bit, v128.xor(differs, borrow));
    borrow = v128.bitselect(signed && bit == bits - 1 ? v128.not(sound) : sound, borrow, differs);
  }
  // Negation inverts the bits above the lowest one.
  let inverts = i32x4.splat(0);
  for (let at = out; at < out + 16 * bits; at += 16) {
    const difference = v128.load(at);
    v128.store(at, v128.xor(difference, inverts));
    inverts = v128.or(inverts, v128.and(difference, borrow));
  }
}

/**
 * For each of `count` faulty copies, updates three doubles over the inputs of the vector at `mask`: how many have a wrong
 * bit in the `outputs` listed planes, and the sum and the largest of |error| in the first `resultBits` of them.
 * `scratch` holds a vector for each result bit.
 */
export function tallyFaults(
  tallies: usize,
  count: usize,
  mask: usize,
  planeList: usize,
  outputs: usize,
  resultBits: usize,
  signed: bool,
  scratch: usize,
): void {
  for (let copy: usize = 16, tally = tallies; copy <= 16 * count; copy += 16, tally += 24) {
    let wrong = i32x4.splat(0);
    for (let output: usize = 0; output < outputs; output++) {
      const plane = load<u32>(planeList + 4 * output);
      wrong = v128.or(wrong, v128.xor(v128.load(plane), v128.load(plane + copy)));
    }
    wrong = v128.and(wrong, v128.load(mask));
    if (!v128.any_true(wrong)) continue;

    writeDistance(scratch, planeList, resultBits, signed, copy);
    let total = 0.0;
    let largest = 0.0;
    let leaders = wrong;
    for (let at = scratch + 16 * resultBits; at > scratch; at -= 16) {
      const ones = v128.and(v128.load(at - 16), wrong);
      const ahead = v128.and(ones, leaders);
      const hasBit = v128.any_true(ahead);
      if (hasBit) leaders = ahead;
      total = 2 * total + onesIn(ones);
      largest = 2 * largest + <f64>i32(hasBit);
    }
    store<f64>(tally, load<f64>(tally) + onesIn(wrong));
    store<f64>(tally, load<f64>(tally, 8) + total, 8);
    store<f64>(tally, max(load<f64>(tally, 16), largest), 16);
  }
}
