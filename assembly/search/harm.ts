// What it would cost to get one node wrong, pattern by pattern on one block. A replacement of the node is then scored
// without a simulation: by counting bits under the mask of the patterns on which it differs.
import { LANE_BYTES, PLANE_BYTES } from "../block/block";
import { planesToBytes } from "../block/transpose";
import { maxOfF32s, sumOfF32s, sumOfI32s } from "../block/vectors";
import { entry, setEntry } from "./arena";
import { FORBIDDEN, slopes } from "./bounds";
import { addLosses, findErrors, strayPlane } from "./errors";
import { outputs } from "./network";
import { below, uniform } from "./random";
import { flipAndPropagate, restoreValues } from "./simulation";

/** One pattern that costs this many NANDs rules a replacement out. */
const RUINOUS: f32 = 8;
/** The patterns of a care set stand for about this much harm each, unless the set is thinned at random. */
const HARM_PER_CARE: f32 = 0.5;
/** 1.5 · 2^23. Added to it, a small float leaves its nearest integer in the low bits. */
const ROUNDER: f32 = 12582912;

/** The patterns that a replacement should get right: a random set, which favours those that do most harm. */
export const carePlane = memory.data(<i32>PLANE_BYTES, 16);
/** The most that a replacement could gain by putting errors right. */
export let hope: f32 = 0;
/** Whether the care set is a sample, which may be thinned further, or every pattern that matters. */
export let isCareLoose = false;

const forbiddenPlane = memory.data(<i32>PLANE_BYTES, 16);
/** For each vector of a plane, the eight vectors with the bits of its patterns' harm, in two's complement. */
const harmBits = memory.data(8 * <i32>PLANE_BYTES, 16);
const flagBits = memory.data(8 * <i32>PLANE_BYTES, 16);
const harmBytes = memory.data(8 * <i32>PLANE_BYTES, 16);
const flagBytes = memory.data(8 * <i32>PLANE_BYTES, 16);
const planeList = memory.data(32);
/** Each pattern's loss as the circuit stands, negated. */
const baseline = memory.data(<i32>LANE_BYTES, 16);
const harms = memory.data(<i32>LANE_BYTES, 16);
const draws = memory.data(2 * <i32>LANE_BYTES, 16);
let hasBaseline = false;
let harmUnit: f32 = 0;

export function drawThresholds(): void {
  for (let at: usize = 0; at < 2 * LANE_BYTES; at += 4) store<f32>(draws + at, uniform());
}

/** To be called when the block, the prices or the circuit's errors change. */
export function forgetBaseline(): void {
  hasBaseline = false;
}

/** Takes it that every pattern matters, which costs no simulation. */
export function forbidAll(): void {
  memory.fill(forbiddenPlane, 255, PLANE_BYTES);
  memory.fill(carePlane, 255, PLANE_BYTES);
  hope = harmUnit = 0;
  isCareLoose = false;
}

/** Flips a node on the selected block, which must be `block`, and records the harm. */
export function findHarm(id: i32, block: i32): void {
  findBaseline(block);
  flipAndPropagate(id);
  findErrors(block);
  restoreValues();
  compareWithBaseline(block);
}

/** The same for one output bit alone. */
export function findOutputHarm(index: i32, block: i32): void {
  findBaseline(block);
  setEntry(outputs, index, entry(outputs, index) ^ 1);
  findErrors(block);
  setEntry(outputs, index, entry(outputs, index) ^ 1);
  compareWithBaseline(block);
}

function findBaseline(block: i32): void {
  if (hasBaseline) return;
  findErrors(block);
  memory.fill(baseline, 0, LANE_BYTES);
  addLosses(baseline, block, slopes);
  for (let at = baseline; at < baseline + LANE_BYTES; at += 16) v128.store(at, f32x4.neg(v128.load(at)));
  hasBaseline = true;
}

function compareWithBaseline(block: i32): void {
  memory.copy(harms, baseline, LANE_BYTES);
  addLosses(harms, block, slopes);
  slice(summarise());
}

/** Sets the unit of harm, and returns the chance per NAND of harm that a pattern is cared for. */
function summarise(): f32 {
  const zeros = f32x4.splat(0);
  const ruinous = f32x4.splat(RUINOUS);
  let largest = zeros;
  let losses = zeros;
  let gains = zeros;
  let harmed = i32x4.splat(0);
  for (let at = harms; at < harms + LANE_BYTES; at += 16) {
    const harm = v128.load(at);
    const size = f32x4.abs(harm);
    largest = f32x4.pmax(largest, v128.and(size, f32x4.lt(size, ruinous)));
    losses = f32x4.add(losses, f32x4.pmin(f32x4.pmax(harm, zeros), ruinous));
    gains = f32x4.sub(gains, f32x4.pmin(harm, zeros));
    harmed = i32x4.sub(harmed, f32x4.gt(harm, zeros));
  }
  harmUnit = max<f32>(maxOfF32s(largest), 1e-20) / 127;
  hope = <f32>sumOfF32s(gains);
  const total = <f32>sumOfF32s(losses) + 1e-20;
  const meanHarm = total / <f32>max(1, sumOfI32s(harmed));
  isCareLoose = meanHarm < HARM_PER_CARE;
  return isCareLoose ? 0.5 / meanHarm : 1 / HARM_PER_CARE;
}

/** The low byte of each lane of four vectors, which must hold small signed integers. */
function packBytes(first: v128, second: v128, third: v128, fourth: v128): v128 {
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(first, second), i16x8.narrow_i32x4_s(third, fourth));
}

function rounded(at: usize, scale: v128, rounder: v128, floor: v128): v128 {
  return i32x4.sub(f32x4.add(f32x4.pmax(f32x4.mul(v128.load(harms + at), scale), floor), rounder), rounder);
}

/** Bit 0 is set for a pattern that is cared for or ruinous, and bit 1 only for one that is ruinous. */
function flags(at: usize, chance: v128, thresholds: usize, ruinous: v128): v128 {
  const harm = v128.load(harms + at);
  const isCared = f32x4.gt(f32x4.mul(harm, chance), v128.load(thresholds + at));
  return v128.or(i32x4.shr_u(isCared, 31), f32x4.ge(harm, ruinous));
}

/** Turns the lanes of harm into planes. */
function slice(chancePerHarm: f32): void {
  const scale = f32x4.splat(1 / harmUnit);
  const rounder = f32x4.splat(ROUNDER);
  const floor = f32x4.splat(-127);
  const chance = f32x4.splat(chancePerHarm);
  const ruinous = f32x4.splat(RUINOUS);
  const thresholds = draws + 4 * below(<i32>LANE_BYTES / 4);
  for (let at: usize = 0; at < LANE_BYTES; at += 64) {
    // Sixteen lanes are a row of bytes. Laid out as planes, the transposition that makes bytes also undoes them.
    const place = ((at >> 6) & 7) * PLANE_BYTES + (at >> 9) * 16;
    v128.store(
      harmBytes + place,
      packBytes(
        rounded(at, scale, rounder, floor),
        rounded(at + 16, scale, rounder, floor),
        rounded(at + 32, scale, rounder, floor),
        rounded(at + 48, scale, rounder, floor),
      ),
    );
    v128.store(
      flagBytes + place,
      packBytes(
        flags(at, chance, thresholds, ruinous),
        flags(at + 16, chance, thresholds, ruinous),
        flags(at + 32, chance, thresholds, ruinous),
        flags(at + 48, chance, thresholds, ruinous),
      ),
    );
  }
  transposeRows(harmBits, harmBytes);
  transposeRows(flagBits, flagBytes);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
    const strays = v128.load(strayPlane + at);
    v128.store(carePlane + at, v128.or(strays, v128.load(flagBits + 8 * at)));
    v128.store(forbiddenPlane + at, v128.or(strays, v128.load(flagBits + 8 * at, 16)));
  }
}

function transposeRows(out: usize, rows: usize): void {
  for (let row = 0; row < 8; row++) store<usize>(planeList + 4 * row, rows + row * PLANE_BYTES);
  planesToBytes(out, planeList);
}

/** The harm of giving the node the plane `values` in place of `old`. */
export function harmOf(values: usize, old: usize): f32 {
  let ruined = i32x4.splat(0);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
    const changed = v128.xor(v128.load(values + at), v128.load(old + at));
    ruined = v128.or(ruined, v128.and(changed, v128.load(forbiddenPlane + at)));
  }
  if (v128.any_true(ruined)) return FORBIDDEN;
  let total: i64 = 0;
  for (let at: usize = 0; at < PLANE_BYTES; at += 8) {
    const changed = load<u64>(values + at) ^ load<u64>(old + at);
    if (changed == 0) continue;
    const bits = harmBits + 8 * (at & ~15) + (at & 8);
    let sum = -popcnt(changed & load<u64>(bits, 112));
    sum = 2 * sum + popcnt(changed & load<u64>(bits, 96));
    sum = 2 * sum + popcnt(changed & load<u64>(bits, 80));
    sum = 2 * sum + popcnt(changed & load<u64>(bits, 64));
    sum = 2 * sum + popcnt(changed & load<u64>(bits, 48));
    sum = 2 * sum + popcnt(changed & load<u64>(bits, 32));
    sum = 2 * sum + popcnt(changed & load<u64>(bits, 16));
    total += 2 * sum + popcnt(changed & load<u64>(bits, 0));
  }
  return <f32>total * harmUnit;
}
