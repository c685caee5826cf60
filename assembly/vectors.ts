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
  return max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}
