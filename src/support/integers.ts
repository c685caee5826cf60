/** The least and the greatest value of a quantity, both included. */
export interface Bounds {
  readonly min: bigint;
  readonly max: bigint;
}

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);
export const maxOf = (...values: bigint[]): bigint => values.reduce((most, value) => (value > most ? value : most));
export const minOf = (...values: bigint[]): bigint => values.reduce((least, value) => (value < least ? value : least));
export const sumOf = (values: readonly bigint[]): bigint => values.reduce((total, value) => total + value, 0n);

/** Bits in the magnitude of `value`; 0 for zero. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : abs(value).toString(2).length;
}

export function sizeOfMask(mask: bigint): number {
  let count = 0;
  for (let rest = mask; rest > 0n; rest >>= 32n)
    for (let word = Number(rest & 0xffffffffn) | 0; word !== 0; word &= word - 1) count++;
  return count;
}

/** The items whose places are the ones of `mask`. */
export function pickedBy<T>(mask: bigint, items: readonly T[]): T[] {
  const digits = mask.toString(2);
  const picked: T[] = [];
  for (let at = digits.lastIndexOf("1"); at >= 0; at = at > 0 ? digits.lastIndexOf("1", at - 1) : -1)
    picked.push(items[digits.length - 1 - at]);
  return picked;
}

/** The values that a word can hold. */
export function wordBounds(width: number, signed: boolean): Bounds {
  const count = 1n << BigInt(width);
  return signed ? { min: -count / 2n, max: count / 2n - 1n } : { min: 0n, max: count - 1n };
}

/** The narrowest two's complement word that holds all of `bounds`. */
export function signedWidth({ min, max }: Bounds): number {
  return 1 + Math.max(min < 0n ? bitLength(-min - 1n) : 0, max > 0n ? bitLength(max) : 0);
}

/** The low `width` bits of `value`, read as a number. */
export function wrap(value: bigint, width: number, signed: boolean): bigint {
  return signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
}

/** The square root, rounded down. */
export function squareRoot(value: bigint): bigint {
  let root = 0n;
  for (let bit = 1n << BigInt(bitLength(value) >> 1); bit > 0n; bit >>= 1n) {
    if ((root | bit) ** 2n <= value) root |= bit;
  }
  return root;
}

/** The quotient to a double's precision, even where neither integer fits a double. */
export function ratio(numerator: bigint, denominator: bigint): number {
  const shift = 128 + bitLength(denominator) - bitLength(numerator);
  const scaled = (numerator << BigInt(Math.max(shift, 0))) / (denominator << BigInt(Math.max(-shift, 0)));
  return Number(scaled) * 2 ** -shift;
}

/** Of a 32-bit word. */
export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
