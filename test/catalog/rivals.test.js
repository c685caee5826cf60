import { describe, expect, test } from "vitest";
import { design } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { sumOf } from "../../src/support/integers.js";
import { across, bitOf, clearBits, expectFamily, lead, lowBits, pow2, shift } from "../support/behaviour.js";

/** The models work in fixed point, with more fraction bits than any design keeps. */
const POINT = 100;
const UNIT = pow2(POINT);
const place = (bits) => pow2(POINT - bits);
/** x of 2^k·(1 + x), cut to `bits`. */
const fractionOf = (word, bits) => clearBits(shift(word, POINT - lead(word)) - UNIT, POINT - bits);
const antilog = (s) => (s < UNIT ? UNIT + s : 2n * s);
const scaled = (significand) => (a, b) => (a && b ? shift(significand(a, b), lead(a) + lead(b) - POINT) : 0n);

describe("multipliers", () => {
  const width = [3, 5, 16, 37];

  test("mul/tosam", () =>
    expectFamily(
      "mul/tosam",
      { width, h: ({ width }) => [0, 1, width >> 1], t: ({ width, h }) => [h, Math.min(h + 3, width - 1), width - 1] },
      ({ h, t }) =>
        scaled((a, b) => {
          const [x, y] = [a, b].map((word) => fractionOf(word, h) + place(h + 1));
          return UNIT + fractionOf(a, t) + fractionOf(b, t) + (x * y) / UNIT;
        }),
    ));

  test("mul/alm", () =>
    expectFamily(
      "mul/alm",
      { width, m: ({ width }) => across(1, width - 1), low: ["soa", "loa"] },
      ({ width, m, low }) =>
        scaled((a, b) => {
          const [x, y] = [a, b].map((word) => fractionOf(word, width - 1) / place(width - 1));
          const lower = low === "soa" ? pow2(m) - 1n : lowBits(x | y, m);
          return antilog(
            (clearBits(x, m) + clearBits(y, m) + bitOf(x & y, m - 1) * pow2(m) + lower) * place(width - 1),
          );
        }),
    ));

  test("mul/dr-alm", () =>
    expectFamily("mul/dr-alm", { width, t: ({ width }) => across(3, width) }, ({ t }) =>
      scaled((a, b) => antilog(sumOf([a, b].map((word) => fractionOf(word, t - 1) | place(t - 1))) + place(t - 1))),
    ));

  test("mul/mbm", () =>
    expectFamily("mul/mbm", { width: [9, 12, 16, 37], t: ({ width }) => [0, 1, width - 8] }, ({ width, t }) => {
      const kept = width - 1 - t;
      const plain = (a, b) => antilog(sumOf([a, b].map((word) => fractionOf(word, kept) | (t > 0 ? place(kept) : 0n))));
      return (a, b) => {
        const corrected = scaled((a, b) => plain(a, b) + 5n * place(6))(a, b);
        return corrected < pow2(2 * width) ? corrected : scaled(plain)(a, b);
      };
    }));

  test("mul/ilm", () =>
    expectFamily("mul/ilm", { width: [2, ...width] }, () => (a, b) => {
      const [x, y] = [a, b].map((word) => pow2(lead(word) + Number(bitOf(word, lead(word) - 1))));
      return a && b ? x * y + (a - x) * y + (b - y) * x : 0n;
    }));

  test("mul/loba", () =>
    expectFamily("mul/loba", { width, k: ({ width }) => [1, 2, width - 1], variant: range(4) }, ({ k, variant }) => {
      const high = (word) => clearBits(word, Math.max(lead(word) + 1 - k, 0));
      const low = (word) => high(word - high(word));
      return (a, b) =>
        sumOf([high(a) * high(b), high(a) * low(b), low(a) * high(b), low(a) * low(b)].slice(0, variant + 1));
    }));

  test("mul/rad", () =>
    expectFamily("mul/rad", { width: [9, 16, 37], k: ({ width }) => across(6, width - 2, 2) }, ({ k }) => (a, b) => {
      const digit = BigInt.asIntN(k, b);
      const q = Number(shift(digit < 0n ? -digit - 1n : digit, 5 - k));
      const size = BigInt([0, 1, 1, 2, 2, 2, 4, 4, 4, 4, 4, 4, 8, 8, 8, 8][q]) * pow2(k - 4);
      return a * (b - digit + (digit < 0n ? -size : size));
    }));
});

describe("adders", () => {
  const width = [5, 16, 70];

  test("add/gear", () =>
    expectFamily(
      "add/gear",
      { width, r: [1, 2, 3, 5], p: ({ width, r }) => across(width % r, width - r, r) },
      ({ width, r, p }) =>
        (a, b) =>
          sumOf(
            range(width + 1).map((bit) => {
              const start = Math.max(0, Math.floor((Math.min(bit, width - 1) - p) / r)) * r;
              return bitOf(clearBits(a, start) + clearBits(b, start), bit) * pow2(bit);
            }),
          ),
    ));

  test("add/etai", () =>
    expectFamily("add/etai", { width, k: ({ width }) => across(0, width) }, ({ k }) => (a, b) => {
      const pairs = lowBits(a & b, k);
      return clearBits(a, k) + clearBits(b, k) + (lowBits(a ^ b, k) | (pairs ? pow2(lead(pairs) + 1) - 1n : 0n));
    }));

  /** Bit k − 1, bit k − 2, and the bits below as a word. */
  const hybrid = ({ p1, g2, o2, or }) => [p1 | g2, o2 & (p1 | ~g2), or | -(p1 & g2)];
  const LOWER_PARTS = {
    oloca: ({ p1, g1, o2 }) => [p1 | g1, o2, -1n],
    heaa: ({ p1, o2, or }) => [p1, o2, or],
    hoeraa: ({ p1, g1, g2, o2 }) => [p1 | (g1 & g2), o2, -1n],
    hoaaned: ({ p1, g2, o2 }) => [p1 | g2, o2, -1n],
    herloa: hybrid,
    "m-herloa": (bits, k) => hybrid({ ...bits, or: bits.or | (pow2(k - 4) - 1n) }),
  };

  test.each(Object.entries(LOWER_PARTS))("add/%s", (name, lowerPart) =>
    expectFamily(`add/${name}`, { width, k: ({ width }) => across(4, width - 1) }, ({ k }) => (a, b) => {
      const [g1, g2] = [1, 2].map((down) => bitOf(a & b, k - down));
      const [top, second, rest] = lowerPart({ g1, g2, p1: bitOf(a ^ b, k - 1), o2: bitOf(a | b, k - 2), or: a | b }, k);
      return clearBits(a, k) + clearBits(b, k) + (4n * g1 + 2n * top + second) * pow2(k - 2) + lowBits(rest, k - 2);
    }),
  );

  test("add/gear says which p it admits", () => {
    expect(() => design("add/gear:width=16,r=6,p=5")).toThrow("from 4 to 10 in steps of 6 when width=16, r=6; got 5");
  });
});
