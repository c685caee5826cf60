// The filters of images and signals, whose products are looked up. Tables and sums are doubles, which hold integers up to 2^53.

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
