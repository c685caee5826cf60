import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { sumOf } from "../support/integers.js";
import { BitMatrix } from "./matrix.js";

function productMatrix(net: Builder, a: Bus, b: Bus, bit: (i: number, j: number) => Wire): BitMatrix {
  const columns = range(a.length + b.length).map((column) =>
    b.map((_, j) => (column >= j && column - j < a.length ? bit(column - j, j) : undefined)),
  );
  return BitMatrix.fromColumns(net, columns);
}

/** The product of unsigned words: row j has a_i AND b_j in column i + j. */
export function andProducts(net: Builder, a: Bus, b: Bus): BitMatrix {
  return productMatrix(net, a, b, (i, j) => net.and(a[i], b[j]));
}

/** The product of two's complement words: a bit with exactly one sign in it is inverted, and a constant makes up. */
export function baughWooleyProducts(net: Builder, a: Bus, b: Bus): BitMatrix {
  const [signOfA, signOfB] = [a.length - 1, b.length - 1];
  const bit = (i: number, j: number): Wire =>
    (i === signOfA) === (j === signOfB) ? net.and(a[i], b[j]) : net.nand(a[i], b[j]);
  const constant = (1n << BigInt(signOfA)) + (1n << BigInt(signOfB)) + (1n << BigInt(signOfA + signOfB + 1));
  return productMatrix(net, a, b, bit).plus(constant);
}

/** The mean, in quarters, of what `partialProducts` has in its `cut` lowest columns for uniform operands of `width` bits. */
export function meanOfLowColumns(width: number, cut: number, signed: boolean): bigint {
  const quarters = (i: number, j: number): bigint => (signed && (i === width - 1) !== (j === width - 1) ? 3n : 1n);
  const bits = range(width).flatMap((i) => range(Math.min(width, cut - i)).map((j) => quarters(i, j) << BigInt(i + j)));
  return sumOf(bits);
}

export function partialProducts(net: Builder, a: Bus, b: Bus, signed: boolean): BitMatrix {
  return (signed ? baughWooleyProducts : andProducts)(net, a, b);
}
