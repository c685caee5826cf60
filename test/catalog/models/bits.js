// What the behavioural models share. They work on plain 0s and 1s, and know a cell only by its printed table.
import { range, sum } from "../../../src/support/arrays.js";

export const bitOf = (word, place) => Number((word >> BigInt(place)) & 1n);

/** Whether a_i·b_j is inverted in a Baugh-Wooley matrix. */
export const hasOneSign = (n, i, j) => (i === n - 1) !== (j === n - 1);

/** `(i, j)` to the partial product of a_i and b_j. */
export const productBits = (n, a, b, signed) => (i, j) =>
  (bitOf(a, i) & bitOf(b, j)) ^ Number(Boolean(signed) && hasOneSign(n, i, j));

/** The rows j that have a bit in column `c`. */
export const rowsOf = (n, c) => range(Math.max(0, c - n + 1), Math.min(n, c + 1));

export const productColumns = (n, bit) => range(2 * n).map((c) => rowsOf(n, c).map((j) => bit(c - j, j)));

export const signConstant = (n, signed) => (signed ? 2n ** BigInt(n) + 2n ** BigInt(2 * n - 1) : 0n);

export const totalOf = (columns) => columns.reduce((total, bits, c) => total + (BigInt(sum(bits)) << BigInt(c)), 0n);

/** The digit of a table whose row number has the first pin as its lowest bit. */
export const lookUp = (table, pins) => Number(table.replaceAll(" ", "")[sum(pins.map((pin, place) => pin << place))]);

export const MOMENI2 = "1111 1223 1223 1333";

export const VENKATACHALAM = { 2: "0113", 3: "0111 1222", 4: "0112 1113 1113 2333" };

/** As the thesis prints them: pin D is the lowest bit of the row number. */
export const MA = {
  h1: "0112 1223 1223 2332",
  h2: "0112 1223 1223 2330",
  m1: "1113 1223 1223 3333",
  m2: "1111 1223 1223 1333",
  l1: "0002 1223 1223 2222",
  l2: "0112 0222 0222 2332",
  l3: "0112 1333 1333 2332",
};

/** Rows abc = 000 … 111. */
export const SIGN_FOCUSED = {
  exact: "1223 2334",
  krishna: "1333 2333",
  esposito: "1222 2222",
  guo: "1113 2332",
  strollo: "1223 1223",
  du24: "3333 2332",
  du22: "2222 2333",
};
