export function addToU64(at: usize, amount: u64): void {
  store<u64>(at, load<u64>(at) + amount);
}

export function addToF64(at: usize, amount: f64): void {
  store<f64>(at, load<f64>(at) + amount);
}

export function sumOfU64s(lanes: v128): u64 {
  return i64x2.extract_lane(lanes, 0) + i64x2.extract_lane(lanes, 1);
}

export function sumOfU32s(lanes: v128): u64 {
  return sumOfU64s(i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes)));
}

export function sumOfF64s(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function upperHalf(lanes: v128): v128 {
  return i64x2.shuffle(lanes, lanes, 1, 1);
}

export function maxOfU32s(lanes: v128): u32 {
  const pairs = i32x4.max_u(lanes, upperHalf(lanes));
  return max<u32>(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
}

export function maxOfF64s(lanes: v128): f64 {
  return f64x2.extract_lane(f64x2.pmax(lanes, upperHalf(lanes)), 0);
}

export function minOfF64s(lanes: v128): f64 {
  return f64x2.extract_lane(f64x2.pmin(lanes, upperHalf(lanes)), 0);
}

/** Modulo 2^32. */
export function sumOfI32s(lanes: v128): i32 {
  const pairs = i32x4.add(lanes, upperHalf(lanes));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

export function sumOfF32s(lanes: v128): f64 {
  return sumOfF64s(f64x2.add(f64x2.promote_low_f32x4(lanes), f64x2.promote_low_f32x4(upperHalf(lanes))));
}

/** For floats that are not negative. */
export function maxOfF32s(lanes: v128): f32 {
  return reinterpret<f32>(maxOfU32s(lanes));
}

/** A whole double below 2^51 in size. Added to 1.5 · 2^52, its bits are the integer; a conversion would test its range. */
export function toInteger(whole: f64): i64 {
  return reinterpret<i64>(whole + 6755399441055744.0) - 0x4338000000000000;
}

export function sumOfSignedI32s(lanes: v128): i64 {
  return sumOfU64s(i64x2.add(i64x2.extend_low_i32x4_s(lanes), i64x2.extend_high_i32x4_s(lanes)));
}

export function doubleAt(table: usize, index: i32): f64 {
  return load<f64>(table + 8 * index);
}

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>(i64(1023 + exponent) << 52);
}

/** Of a whole double that is not negative. */
export function bitLengthOf(whole: f64): i32 {
  return max(i32(reinterpret<u64>(abs(whole)) >> 52) - 1022, 0);
}

/** The larger of two doubles that are numbers. `max` would also sort out NaN and −0, with branches. */
export function larger(x: f64, y: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(x), f64x2.splat(y)), 0);
}

export function smaller(x: f64, y: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(x), f64x2.splat(y)), 0);
}
