import * as pointers from "./pointers";

export function add(x: i32, y: i32): i32 {
  return pointers.add(x, y);
}

export function countOnes(bytes: Uint8Array): i32 {
  return pointers.countOnes(bytes.dataStart, bytes.length);
}
