// SplitMix64. All of the search's arithmetic is Wasm's own, so a seed gives the same walk on every machine.

let state: u64 = 0;

export function seedRandom(seed: u32): void {
  state = <u64>seed * 0xd1342543de82ef95;
}

export function randomWord(): u32 {
  let bits = (state += 0x9e3779b97f4a7c15);
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  return <u32>(((bits ^ (bits >> 27)) * 0x94d049bb133111eb) >> 32);
}

/** An integer from 0 to `count` − 1. */
export function below(count: i32): i32 {
  return <i32>((<u64>randomWord() * <u64>count) >> 32);
}

/** Above 0 and below 1. */
export function uniform(): f32 {
  return (<f32>(randomWord() >> 9) + 0.5) * <f32>(1.0 / 8388608.0);
}
