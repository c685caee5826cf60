export function add(x: i32, y: i32): i32 {
  return x + y;
}

/** `bytes` is a multiple of 16. */
export function countOnes(start: usize, bytes: usize): i32 {
  let sums = i32x4.splat(0);
  for (let at = start; at < start + bytes; at += 16)
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(v128.load(at)))));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}
