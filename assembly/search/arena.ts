// Each file carves its tables out of one region, which the host then reserves and clears.

let top: usize = 0;

export function openArena(start: usize): void {
  top = start;
}

/** The next `bytes` of the region, on a cache line. */
export function carve(bytes: usize): usize {
  const start = (top + 63) & ~63;
  top = start + bytes;
  return start;
}

/** An entry of a table of 32-bit integers. */
export function entry(table: usize, index: i32): i32 {
  return load<i32>(table + 4 * index);
}

export function setEntry(table: usize, index: i32, value: i32): void {
  store<i32>(table + 4 * index, value);
}
