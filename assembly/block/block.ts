// A block is 2048 inputs. A wire's values on them are a plane of 16 vectors, and a word's are 2048 lanes.
//
// Input number 128·v + 16·r + m is bit r of byte m of the plane's vector v. That is the order in which an 8x8 bit
// transposition leaves the lanes, so no further shuffle is needed.
export const BLOCK_BITS = 11;
export const BLOCK_INPUTS: usize = 1 << BLOCK_BITS;
export const PLANE_BYTES: usize = BLOCK_INPUTS / 8;
export const LANE_BYTES: usize = BLOCK_INPUTS * 4;
