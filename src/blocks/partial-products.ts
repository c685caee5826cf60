import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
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

export function partialProducts(net: Builder, a: Bus, b: Bus, signed: boolean): BitMatrix {
  return (signed ? baughWooleyProducts : andProducts)(net, a, b);
}
