/**
 * Copies `count` tensors, each of `rows` rows of `length` bytes without gaps, into padded ones of `size` bytes. `starts`
 * has the 32-bit offset of each row in its padded tensor.
 */
export function padRows(
  out: usize,
  from: usize,
  count: usize,
  size: usize,
  starts: usize,
  rows: usize,
  length: usize,
): void {
  for (const end = out + count * size; out < end; out += size) {
    for (let start = starts; start < starts + 4 * rows; start += 4, from += length) {
      const to = out + load<u32>(start);
      let at: usize = 0;
      for (; at + 16 <= length; at += 16) v128.store(to + at, v128.load(from + at));
      for (; at + 4 <= length; at += 4) store<u32>(to + at, load<u32>(from + at));
      for (; at < length; at++) store<u8>(to + at, load<u8>(from + at));
    }
  }
}
