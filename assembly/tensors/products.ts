// Sums of products that are looked up, not computed. Activations and weights are bytes, and the multiplier is a table of
// 256 rows (weights) of 256 unsigned 16-bit products (activations).
//
// Wasm has no gather, but a tap's weights are the same at every position. So the rows of 16 channels' weights are
// transposed once, and then one look-up by activation fetches the products of all 16:
//
//   table[weight of channel 0]   p0(0) p0(1) …          activation 0:  p0(0) p1(0) … p15(0)
//   table[weight of channel 1]   p1(0) p1(1) …    →     activation 1:  p0(1) p1(1) … p15(1)

/** The output channels that are summed side by side. A position's sums are this many 32-bit integers. */
export const CHANNELS = 16;
const SUMS_BYTES: usize = 4 * CHANNELS;
const ROW_BYTES: usize = 2 * 256;
const ENTRY_BYTES: usize = 2 * CHANNELS;
const TAP_BYTES: usize = 256 * ENTRY_BYTES;
/** The taps whose transposed tables are held at once. More would spare loads and stores of sums, but miss the cache. */
const TAPS_AT_ONCE: usize = 16;
export const TRANSPOSED_BYTES: usize = TAPS_AT_ONCE * TAP_BYTES;

/** The activations that meet the weights: at a position, tap t reads the byte at origin + offset t. */
@unmanaged
export class Windows {
  /** A 32-bit offset for each position. */
  readonly origins: usize = 0;
  readonly positions: usize = 0;
  /** A 32-bit offset for each tap. */
  readonly offsets: usize = 0;
  readonly taps: usize = 0;
}

/**
 * Adds to each position's sums its products, shifted left by `shift`, modulo 2^32. `weights` has a row of `taps` bytes
 * for each of the `CHANNELS`. `transposed` is room for `TRANSPOSED_BYTES`.
 */
export function sumProducts(
  sums: usize,
  windows: Windows,
  activations: usize,
  weights: usize,
  table: usize,
  shift: i32,
  transposed: usize,
): void {
  const taps = windows.taps;
  for (let first: usize = 0; first < taps; first += TAPS_AT_ONCE) {
    const count = min(TAPS_AT_ONCE, taps - first);
    for (let tap: usize = 0; tap < count; tap++) {
      const out = transposed + tap * TAP_BYTES;
      transposeRows(out, table, weights + first + tap, taps);
      transposeRows(out + 16, table, weights + first + tap + 8 * taps, taps);
    }
    addTaps(sums, windows, activations, windows.offsets + 4 * first, count, transposed, shift);
  }
}

function addTaps(
  sums: usize,
  windows: Windows,
  activations: usize,
  offsets: usize,
  count: usize,
  transposed: usize,
  shift: i32,
): void {
  const lastOrigin = windows.origins + 4 * windows.positions;
  const lastOffset = offsets + 4 * count;
  for (let origin = windows.origins; origin < lastOrigin; origin += 4, sums += SUMS_BYTES) {
    const window = activations + load<u32>(origin);
    // A 32-bit lane holds two products. Adding whole lanes, and their upper halves apart, is cheaper than widening.
    let whole0 = i32x4.splat(0);
    let upper0 = whole0;
    let whole1 = whole0;
    let upper1 = whole0;
    let offset = offsets;
    let entries = transposed;
    do {
      const entry = entries + ENTRY_BYTES * <usize>load<u8>(window + load<u32>(offset));
      const products0 = v128.load(entry);
      const products1 = v128.load(entry, 16);
      whole0 = i32x4.add(whole0, products0);
      upper0 = i32x4.add(upper0, i32x4.shr_u(products0, 16));
      whole1 = i32x4.add(whole1, products1);
      upper1 = i32x4.add(upper1, i32x4.shr_u(products1, 16));
      entries += TAP_BYTES;
      offset += 4;
    } while (offset < lastOffset);
    inline.always(addEight(sums, whole0, upper0, shift));
    inline.always(addEight(sums + 32, whole1, upper1, shift));
  }
}

function addEight(sums: usize, whole: v128, upper: v128, shift: i32): void {
  const lower = i32x4.sub(whole, i32x4.shl(upper, 16));
  v128.store(sums, i32x4.add(v128.load(sums), i32x4.shl(lower, shift)));
  v128.store(sums, i32x4.add(v128.load(sums, 16), i32x4.shl(upper, shift)), 16);
}

/** Transposes the rows of eight weights, `stride` apart. Channels 0 to 3 go to the lanes' lower halves, 4 to 7 above. */
function transposeRows(out: usize, table: usize, weights: usize, stride: usize): void {
  const row0 = table + ROW_BYTES * <usize>load<u8>(weights);
  const row1 = table + ROW_BYTES * <usize>load<u8>(weights + stride);
  const row2 = table + ROW_BYTES * <usize>load<u8>(weights + 2 * stride);
  const row3 = table + ROW_BYTES * <usize>load<u8>(weights + 3 * stride);
  const row4 = table + ROW_BYTES * <usize>load<u8>(weights + 4 * stride);
  const row5 = table + ROW_BYTES * <usize>load<u8>(weights + 5 * stride);
  const row6 = table + ROW_BYTES * <usize>load<u8>(weights + 6 * stride);
  const row7 = table + ROW_BYTES * <usize>load<u8>(weights + 7 * stride);
  for (let at: usize = 0; at < ROW_BYTES; at += 16, out += 8 * ENTRY_BYTES) {
    const a = v128.load(row0 + at);
    const b = v128.load(row1 + at);
    const c = v128.load(row2 + at);
    const d = v128.load(row3 + at);
    const e = v128.load(row4 + at);
    const f = v128.load(row5 + at);
    const g = v128.load(row6 + at);
    const h = v128.load(row7 + at);
    inline.always(storeTransposed(out, zipLow(a, e), zipLow(b, f), zipLow(c, g), zipLow(d, h)));
    inline.always(storeTransposed(out + 4 * ENTRY_BYTES, zipHigh(a, e), zipHigh(b, f), zipHigh(c, g), zipHigh(d, h)));
  }
}

function zipLow(x: v128, y: v128): v128 {
  return i16x8.shuffle(x, y, 0, 8, 1, 9, 2, 10, 3, 11);
}

function zipHigh(x: v128, y: v128): v128 {
  return i16x8.shuffle(x, y, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** Entry i gets lane i of each of the four. */
function storeTransposed(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAB = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(out, i64x2.shuffle(lowAB, lowCD, 0, 2));
  v128.store(out, i64x2.shuffle(lowAB, lowCD, 1, 3), ENTRY_BYTES);
  v128.store(out, i64x2.shuffle(highAB, highCD, 0, 2), 2 * ENTRY_BYTES);
  v128.store(out, i64x2.shuffle(highAB, highCD, 1, 3), 3 * ENTRY_BYTES);
}

/** As `sumProducts`, for one channel, whose first sum is at `sums`. It serves channels that share no activations. */
export function sumProductsSingly(
  sums: usize,
  windows: Windows,
  activations: usize,
  weights: usize,
  table: usize,
  shift: i32,
): void {
  const lastOrigin = windows.origins + 4 * windows.positions;
  const offsets = windows.offsets;
  const taps = windows.taps;
  for (let origin = windows.origins; origin < lastOrigin; origin += 4, sums += SUMS_BYTES) {
    const window = activations + load<u32>(origin);
    let sum: u32 = 0;
    for (let tap: usize = 0; tap < taps; tap++) {
      const activation = <usize>load<u8>(window + load<u32>(offsets + 4 * tap));
      sum += load<u16>(table + ROW_BYTES * <usize>load<u8>(weights + tap) + 2 * activation);
    }
    store<u32>(sums, load<u32>(sums) + (sum << shift));
  }
}

/** Counts how often each tap meets each activation, in 256 32-bit counters a tap. */
export function countActivations(counters: usize, windows: Windows, activations: usize): void {
  const lastOrigin = windows.origins + 4 * windows.positions;
  const end = windows.offsets + 4 * windows.taps;
  for (let first = windows.offsets; first < end; first += 4 * TAPS_AT_ONCE, counters += 1024 * TAPS_AT_ONCE) {
    const lastOffset = min(end, first + 4 * TAPS_AT_ONCE);
    for (let origin = windows.origins; origin < lastOrigin; origin += 4) {
      const window = activations + load<u32>(origin);
      for (let offset = first, row = counters; offset < lastOffset; offset += 4, row += 1024) {
        const counter = row + 4 * <usize>load<u8>(window + load<u32>(offset));
        store<u32>(counter, load<u32>(counter) + 1);
      }
    }
  }
}
