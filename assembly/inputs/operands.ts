import { BLOCK_INPUTS, PLANE_BYTES } from "../block/block";
import { planesToBytes } from "../block/transpose";

/** One byte of each of 16 lanes. */
function bytesOf(lanes: usize, shift: i32): v128 {
  const low = i32x4.splat(0xff);
  const first = v128.and(i32x4.shr_u(v128.load(lanes), shift), low);
  const second = v128.and(i32x4.shr_u(v128.load(lanes, 16), shift), low);
  const third = v128.and(i32x4.shr_u(v128.load(lanes, 32), shift), low);
  const fourth = v128.and(i32x4.shr_u(v128.load(lanes, 48), shift), low);
  return i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_u(first, second), i16x8.narrow_i32x4_u(third, fourth));
}

/**
 * The low `width` bits of 2048 lanes become consecutive planes. `scratch` holds 2 · 2048 + 32 bytes.
 * An 8x8 transposition is its own inverse, so the bytes are laid out as planes for the one that makes lanes.
 */
export function lanesToPlanes(planes: usize, lanes: usize, width: usize, scratch: usize): void {
  const turned = scratch + BLOCK_INPUTS;
  const rowList = turned + BLOCK_INPUTS;
  for (let row: usize = 0; row < 8; row++) store<u32>(rowList + 4 * row, scratch + row * PLANE_BYTES);
  for (let low: usize = 0; low < width; low += 8) {
    for (let group: usize = 0; group < BLOCK_INPUTS / 16; group++)
      v128.store(scratch + (group & 7) * PLANE_BYTES + 16 * (group >> 3), bytesOf(lanes + 64 * group, <i32>low));
    planesToBytes(turned, rowList);
    for (let bit = low; bit < min(low + 8, width); bit++) {
      for (let at: usize = 0; at < PLANE_BYTES; at += 16)
        v128.store(planes + bit * PLANE_BYTES + at, v128.load(turned + 8 * at + 16 * (bit - low)));
    }
  }
}
