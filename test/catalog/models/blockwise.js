// Multipliers whose error is a sum over independent groups of partial products.
import { range, sum } from "../../../src/support/arrays.js";
import { bitOf, lookUp, MOMENI2, productBits, rowsOf, SIGN_FOCUSED, signConstant, totalOf } from "./bits.js";

const digit = (word, index, bits) => BigInt.asUintN(bits, word >> BigInt(bits * index));

/** The sum of `block(x, y, i, j)` over digit i of a and digit j of b, each at its weight. */
function byDigits(n, bits, a, b, block) {
  const places = range(n / bits);
  const terms = places.flatMap((i) =>
    places.map((j) => BigInt(block(digit(a, i, bits), digit(b, j, bits), i, j)) << BigInt(bits * (i + j))),
  );
  return terms.reduce((total, term) => total + term);
}

export const bam = ({ width, vbl, hbl }, a, b) =>
  range(hbl, width).reduce((total, j) => total + (((BigInt(bitOf(b, j)) * a) << BigInt(j)) & (-1n << BigInt(vbl))), 0n);

export const trum = ({ k }, a, b) => (a & (-1n << BigInt(k))) * (b & (-1n << BigInt(k)));

export const icm = ({ width }, a, b) => byDigits(width, 4, a, b, (x, y) => (x * y === 225n ? 209n : x * y));

const DIGIT_BLOCKS = {
  1: (p, q, r, s) => p + 2 * (q | r) + 4 * s,
  2: (_p, q, r, s) => (q & r ? 13 - 4 * s : 2 * (q + r) + 4 * s),
  3: (p, q, r, s) => (p + q + r + s === 4 ? 1 : p + 2 * (q ^ r) + 4 * s),
  4: (p, q, r, s) => p + 2 * (q ^ r) + 4 * s,
  5: (p, q, r, s) => p + 2 * (q ^ r) + (p + s === 0 ? 4 : 0),
};

export function rehman({ width, variant, signed }, a, b) {
  const bit = productBits(width, a, b, signed);
  const block = (_x, _y, i, j) => DIGIT_BLOCKS[variant](...range(4).map((k) => bit(2 * i + (k & 1), 2 * j + (k >> 1))));
  return byDigits(width, 2, a, b, block) + signConstant(width, signed);
}

export const udm = (values, a, b) => rehman({ ...values, variant: 1 }, a, b);

export function sdlc({ width, depth, signed }, a, b) {
  const bit = productBits(width, a, b, signed);
  const columns = range(2 * width).map((c) =>
    range(Math.ceil(width / depth)).map((g) => {
      const ones = sum(rowsOf(width, c).map((j) => (Math.floor(j / depth) === g ? bit(c - j, j) : 0)));
      return c <= width - 3 + Math.min(depth, width - g * depth) + g * (depth - 1) ? Math.min(ones, 1) : ones;
    }),
  );
  return totalOf(columns) + signConstant(width, signed);
}

export function krishna({ cell3, cell4 }, a, b) {
  const p = productBits(8, a, b, true);
  const columns = range(16).map((c) => (c < 7 ? [] : rowsOf(8, c).map((j) => p(c - j, j))));
  const count4 = 1 + p(0, 7) + p(1, 6) + p(2, 5) + p(3, 4);
  columns[6] = [1];
  columns[7] = [cell4 === "sat" ? Math.min(3, count4) : count4, p(4, 3), p(5, 2), p(6, 1), p(7, 0)];
  columns[8] = [lookUp(SIGN_FOCUSED[cell3], [p(5, 3), p(6, 2), p(7, 1)]), 1, p(4, 4), p(3, 5), p(2, 6)];
  columns[15] = [1];
  return totalOf(columns);
}

/** A 4×4 product, less the bits that enter approximate cells, plus what those cells give. */
function sureshBlock(design, x, y) {
  const p = productBits(4, x, y, false);
  const exact = Number(x * y);
  if (design === 0) return exact;
  const count = [p(3, 0), p(1, 2), p(2, 1), p(0, 3)];
  if (design === 2) return exact + 8 * (lookUp(MOMENI2, count) - sum(count));

  const first = (pins, cin) => {
    const second = lookUp(MOMENI2, pins);
    return { cout: second >> 1, error: (second & 2) + (cin ? 2 : second & 1) - sum(pins) - cin };
  };
  const third = first([p(3, 0), p(2, 1), p(1, 2)], p(2, 0) & p(1, 1));
  const fourth = first([p(3, 1), p(2, 2), p(1, 3)], third.cout);
  return exact + 8 * third.error + (design === 1 ? 16 * fourth.error : 0);
}

export const suresh = ({ width, design, blocks }, a, b) =>
  byDigits(width, 4, a, b, (x, y, i, j) => sureshBlock(i + j <= (blocks === 3 ? 1 : 0) ? design : 0, x, y));
