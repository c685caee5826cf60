/** A key is (entry − least) · 2^11 + index. */
export const INDEX_BITS: u64 = 11;

const buckets = memory.data(4 * 256, 16);

export function indexOf(key: usize): i32 {
  return load<i32>(key) & ((1 << i32(INDEX_BITS)) - 1);
}

/** Sorts keys by their entries, given room for twice as many and two more. Returns where they then are. */
export function sortKeys(keys: usize, count: i32): usize {
  // This loop takes two keys at a time, and a copy of the last one does no harm.
  store<u64>(keys + 8 * count, load<u64>(keys + 8 * count - 8));
  let anyBits = v128.load64_splat(keys);
  let descents = 0;
  for (let at = keys; at < keys + 8 * count - 8; at += 16) {
    const later = v128.load(at, 8);
    anyBits = v128.or(anyBits, later);
    descents += popcnt(i64x2.bitmask(i64x2.sub(later, v128.load(at))));
  }
  if (descents == 0) return keys;

  let spare = keys + 8 * count + 8;
  if (descents == count - 1) {
    for (let index = 0; index < count; index++) store<u64>(spare + 8 * index, load<u64>(spare - 16 - 8 * index));
    return spare;
  }
  // A radix sort over the bits that vary, in digits of equal width.
  const varying = u64(i64x2.extract_lane(anyBits, 0) | i64x2.extract_lane(anyBits, 1)) >> INDEX_BITS;
  const bits = i32(64 - clz(varying) - ctz(varying));
  const passes = (bits + 7) >> 3;
  const digitBits = (bits + passes - 1) / passes;
  for (let pass = 0; pass < passes; pass++) {
    sortByDigit(spare, keys, count, INDEX_BITS + ctz(varying) + pass * digitBits, 1 << digitBits);
    const sorted = spare;
    spare = keys;
    keys = sorted;
  }
  return keys;
}

function bucketOf(key: u64, shift: u64, mask: u32): usize {
  return buckets + (u32(key >> shift) & mask);
}

function countKey(key: u64, shift: u64, mask: u32): void {
  const bucket = bucketOf(key, shift, mask);
  store<u32>(bucket, load<u32>(bucket) + 8);
}

function placeKey(key: u64, shift: u64, mask: u32): void {
  const bucket = bucketOf(key, shift, mask);
  const place = load<u32>(bucket);
  store<u64>(place, key);
  store<u32>(bucket, place + 8);
}

function sortByDigit(out: usize, keys: usize, count: i32, lowestBit: u64, digits: i32): void {
  const shift = lowestBit - 2;
  const mask = u32(4 * (digits - 1));
  const zero = i32x4.splat(0);
  const end = keys + 8 * (count & ~1);
  for (let at = buckets; at < buckets + 4 * digits; at += 16) v128.store(at, zero);
  for (let at = keys; at < end; at += 16) {
    inline.always(countKey(load<u64>(at), shift, mask));
    inline.always(countKey(load<u64>(at, 8), shift, mask));
  }
  if (count & 1) countKey(load<u64>(end), shift, mask);
  for (let at = buckets, next = i32x4.splat(out); at < buckets + 4 * digits; at += 16) {
    const sizes = v128.load(at);
    const pairs = i32x4.add(sizes, i64x2.shl(sizes, 32));
    const ends = i32x4.add(next, i32x4.add(pairs, i32x4.shuffle(zero, pairs, 0, 0, 5, 5)));
    v128.store(at, i32x4.sub(ends, sizes));
    next = i32x4.shuffle(ends, ends, 3, 3, 3, 3);
  }
  for (let at = keys; at < end; at += 16) {
    inline.always(placeKey(load<u64>(at), shift, mask));
    inline.always(placeKey(load<u64>(at, 8), shift, mask));
  }
  if (count & 1) placeKey(load<u64>(end), shift, mask);
}
