// Sums of products that are looked up, not computed. Tables and sums are doubles, which hold integers up to 2^53.

/**
 * out[i] = Σ over taps of table[samples[origins[i] + offset]]. Samples and origins are 32-bit integers, and a tap is
 * two more: its offset in bytes among the samples, and the address of its table.
 */
export function convolveByTable(
  out: usize,
  samples: usize,
  origins: usize,
  count: usize,
  taps: usize,
  tapCount: usize,
): void {
  const end = taps + 8 * tapCount;
  for (let index: usize = 0; index < count; index++) {
    const window = samples + 4 * load<u32>(origins + 4 * index);
    let sum: f64 = 0;
    for (let tap = taps; tap < end; tap += 8)
      sum += load<f64>(load<u32>(tap, 4) + 8 * load<u32>(window + load<u32>(tap)));
    store<f64>(out + 8 * index, sum);
  }
}

/**
 * out[i][j] += Σ over k of table[left[i][k]][right[k][j]], for matrices of bytes and a table of 256 by 256.
 * `columns` is even. A zero on the left is skipped, so the table's first row counts as all zeros.
 */
export function multiplyByTable(
  out: usize,
  left: usize,
  right: usize,
  table: usize,
  rows: usize,
  inner: usize,
  columns: usize,
): void {
  for (let row: usize = 0; row < rows; row++, out += 8 * columns, left += inner) {
    for (let k: usize = 0; k < inner; k++) {
      const value: usize = load<u8>(left + k);
      if (value == 0) continue;
      const entries = table + 8 * 256 * value;
      for (let at = out, from = right + k * columns; at < out + 8 * columns; at += 16, from += 2) {
        const first = v128.load64_zero(entries + 8 * <usize>load<u8>(from));
        const pair = v128.load64_lane(entries + 8 * <usize>load<u8>(from, 1), first, 1);
        v128.store(at, f64x2.add(v128.load(at), pair));
      }
    }
  }
}
