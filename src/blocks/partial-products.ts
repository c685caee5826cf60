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

/** The product of an unsigned word and one in two's complement: the sign's row is inverted, and a constant makes up. */
export function mixedSignProducts(net: Builder, unsigned: Bus, signed: Bus): BitMatrix {
  const sign = signed.length - 1;
  const bit = (i: number, j: number): Wire =>
    j === sign ? net.nand(unsigned[i], signed[j]) : net.and(unsigned[i], signed[j]);
  return productMatrix(net, unsigned, signed, bit).plus((1n << BigInt(sign)) + (1n << BigInt(sign + unsigned.length)));
}

/** The square of a word, folded: a_i·a_j and a_j·a_i are one bit in the next column, and a_i·a_i is a_i. */
export function squareProducts(net: Builder, a: Bus, signed: boolean): BitMatrix {
  const columns = range(2 * a.length).map((): Wire[] => []);
  let constant = 0n;
  a.forEach((x, j) => {
    columns[2 * j].push(x);
    const isNegative = signed && j === a.length - 1;
    for (let i = 0; i < j; i++) {
      columns[i + j + 1].push(isNegative ? net.nand(a[i], x) : net.and(a[i], x));
      if (isNegative) constant -= 1n << BigInt(i + j + 1);
    }
  });
  return BitMatrix.fromColumns(net, columns).plus(BigInt.asUintN(columns.length, constant));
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
