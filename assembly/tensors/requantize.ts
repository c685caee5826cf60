import { CHANNELS } from "./products";

/**
 * Beyond ±1024 a result saturates all the same. Adding 1.5 · 2^52 to a double rounds it to an integer, halves to even,
 * and leaves that in its low 32 bits. They are loaded from memory, since V8 would rebuild constants inside the loop.
 */
const CONSTANTS = memory.data<f64>([-1024, 1024, 6755399441055744]);

/**
 * Turns the sums of `sumProducts` into bytes: round(sum · scale + bias) + `zero`, held within 0 to 255. `scales` and
 * `biases` have a double for each channel, and room up to a multiple of four. A byte goes to
 * `out` + its position's 32-bit place + channel · `stride`.
 */
export function requantize(
  out: usize,
  places: usize,
  stride: usize,
  sums: usize,
  positions: usize,
  channels: usize,
  scales: usize,
  biases: usize,
  zero: i32,
): void {
  const least = v128.load64_splat(CONSTANTS);
  const most = v128.load64_splat(CONSTANTS, 8);
  const rounder = v128.load64_splat(CONSTANTS, 16);
  const zeros = i32x4.splat(zero);
  for (let first: usize = 0; first < channels; first += 4, out += 4 * stride) {
    const left = channels - first;
    const lowScales = v128.load(scales + 8 * first);
    const highScales = v128.load(scales + 8 * first, 16);
    const lowBiases = v128.load(biases + 8 * first);
    const highBiases = v128.load(biases + 8 * first, 16);
    let from = sums + 4 * first;
    for (let place = places; place < places + 4 * positions; place += 4, from += 4 * CHANNELS) {
      const low = inline.always(scalePair(v128.load64_zero(from), lowScales, lowBiases, least, most));
      const high = inline.always(scalePair(v128.load64_zero(from, 8), highScales, highBiases, least, most));
      const integers = i32x4.add(i32x4.shuffle(f64x2.add(low, rounder), f64x2.add(high, rounder), 0, 2, 4, 6), zeros);
      const halves = i16x8.narrow_i32x4_s(integers, integers);
      const bytes = i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0);
      const at = out + load<u32>(place);
      store<u8>(at, bytes);
      if (left > 1) store<u8>(at + stride, bytes >> 8);
      if (left > 2) store<u8>(at + 2 * stride, bytes >> 16);
      if (left > 3) store<u8>(at + 3 * stride, bytes >> 24);
    }
  }
}

function scalePair(sums: v128, scales: v128, biases: v128, least: v128, most: v128): v128 {
  const exact = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(sums), scales), biases);
  return f64x2.pmax(f64x2.pmin(exact, most), least);
}
