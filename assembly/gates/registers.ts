import { PLANE_BYTES } from "../block/block";

/**
 * A clock edge: the `count` consecutive planes at `state` take the values of the listed ones. They pass through
 * `scratch`, which holds as many, since one register may feed another directly.
 */
export function clockRegisters(state: usize, nextList: usize, count: usize, scratch: usize): void {
  for (let index: usize = 0; index < count; index++) {
    const from = load<u32>(nextList + 4 * index);
    const to = scratch + index * PLANE_BYTES;
    for (let at: usize = 0; at < PLANE_BYTES; at += 16) v128.store(to + at, v128.load(from + at));
  }
  memory.copy(state, scratch, count * PLANE_BYTES);
}
