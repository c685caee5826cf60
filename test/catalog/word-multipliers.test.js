import { describe, expect, test } from "vitest";
import { countGates } from "../../src/circuit/census.js";
import { design, evaluate } from "../../src/index.js";
import { chunks, range } from "../../src/support/arrays.js";
import { sumOf } from "../../src/support/integers.js";
import {
  across,
  bitOf,
  clearBits,
  errorFigures,
  expectFamily,
  lead,
  lowBits,
  pow2,
  shift,
} from "../support/behaviour.js";

const width = [2, 3, 5, 16, 41];
const product = (a, b) => a * b;
const productOf = (alter) => (a, b) => alter(a) * alter(b);

/** The partial products of one column, from the first row on. */
const columnOf = (a, b, column) => range(column + 1).map((j) => bitOf(a, column - j) & bitOf(b, j));

/** The sum of the partial products from column `cut` up. */
const sumFrom = (a, b, width, cut) => sumOf(range(width).map((j) => clearBits(shift(a * bitOf(b, j), j), cut)));

describe("multipliers that shorten their operands", () => {
  test("mul/drum keeps k bits and sets the last", () =>
    expectFamily("mul/drum", { width, k: ({ width }) => across(2, width) }, ({ k }) =>
      productOf((word) => (word < pow2(k) ? word : clearBits(word, lead(word) - k + 1) | pow2(lead(word) - k + 1))),
    ));

  test("mul/ssm takes the upper or the lower segment", () =>
    expectFamily("mul/ssm", { width, m: ({ width }) => across(Math.ceil(width / 2), width) }, ({ width, m }) =>
      productOf((word) => (word < pow2(m) ? word : clearBits(word, width - m))),
    ));

  test("mul/etm fills the lower part with ones", () =>
    expectFamily(
      "mul/etm",
      { width, k: ({ width }) => across(1, width - 1), fill: ["narrow", "wide"] },
      ({ k, fill }) =>
        (a, b) => {
          if ((a | b) < pow2(k)) return a * b;
          const low = lowBits(a | b, k);
          return (
            clearBits(a, k) * clearBits(b, k) + (low === 0n ? 0n : pow2(lead(low) + 1 + (fill === "wide" ? k : 0)) - 1n)
          );
        },
    ));

  test("mul/mitchell adds logarithms", () =>
    expectFamily("mul/mitchell", { width: [...width, 7, 64] }, () => (a, b) => {
      const [P, Q] = [pow2(lead(a)), pow2(lead(b))];
      const t = (a - P) * Q + (b - Q) * P;
      return a * b === 0n ? 0n : t < P * Q ? P * Q + t : 2n * t;
    }));

  test("mul/roba loses the product of the two rounding errors", () => {
    const nearest = (word) => (word <= 2n ? word : word === 3n ? 2n : pow2(lead((4n * word) / 3n)));
    expectFamily("mul/roba", { width: [...width, 7, 64] }, () => (a, b) => a * b - (nearest(a) - a) * (nearest(b) - b));
  });
});

test("mul/ppam leaves out rows", () =>
  expectFamily(
    "mul/ppam",
    { width: [1, 4, 16], j: ({ width }) => across(0, width - 1), k: ({ width, j }) => across(0, width - j) },
    ({ j, k }) =>
      (a, b) =>
        a * (b & ~shift(pow2(k) - 1n, j)),
  ));

test("mul/wey corrects from the two columns under its result", () =>
  expectFamily("mul/wey", { width: [4, 6, 12, 24, 64] }, ({ width }) => (a, b) => {
    const m = width / 2;
    const [x, y] = [shift(a, -m), shift(b, -m)];
    const [beta, alpha] = [sumOf(columnOf(x, y, m - 1)), sumOf(columnOf(x, y, m - 2))];
    return shift(sumFrom(x, y, m, m), width) + shift(beta === 0n && alpha > 0n ? 1n : beta, 3 * m);
  }));

describe("multipliers with error recovery", () => {
  const errorOf = (x, y) => (x ^ y) & (2n * (x & y));

  function tree(words) {
    const levels = [];
    while (words.length > 1) {
      const pairs = chunks(words, 2);
      levels.push(pairs.filter(({ length }) => length === 2).map((pair) => errorOf(...pair)));
      words = pairs.map(([x, y = 0n]) => x + y - errorOf(x, y));
    }
    return { sum: words[0] ?? 0n, levels };
  }

  const byOr = (words) => words.reduce((all, word) => all | word, 0n);
  const byTree = (words) => tree(words).sum;

  test.each([
    ["am1", byOr, false],
    ["am2", byTree, false],
    ["tam1", byOr, true],
    ["tam2", byTree, true],
  ])("mul/%s adds back two merged error words", (name, merge, truncated) =>
    expectFamily(
      `mul/${name}`,
      { width: [2, 5, 11, 16], k: ({ width }) => [0, width - 1, 2 * width] },
      ({ width, k }) =>
        (a, b) => {
          const { sum, levels } = tree(
            range(width).map((j) => clearBits(shift(a * bitOf(b, j), j), truncated ? width - 1 : 0)),
          );
          const recovered = [levels[0], levels.slice(1).flat()].map((group) => clearBits(merge(group), 2 * width - k));
          return clearBits(sum + sumOf(recovered), truncated ? width : 0);
        },
    ),
  );
});

describe("the approximate Wallace tree multiplier", () => {
  function block(a, x, size) {
    const c = columnOf(a, x, size - 1);
    const carry = size > 4 ? c.includes(1n) : (c[0] & c[1]) === 1n || c.slice(2).includes(1n);
    return (
      lowBits(a * x, size / 2) + pow2(size) - pow2(size / 2) + sumFrom(a, x, size, size) + (carry ? pow2(size) : 0n)
    );
  }
  const awareBlock = (a, x) => (a * x === 0n ? 0n : block(a, x, (lead(a | x) | 1) + 1));

  const quarters = (a, x, half, [ll, lh, hl, hh]) => {
    const [aLow, aHigh, xLow, xHigh] = [a, x].flatMap((word) => [lowBits(word, half), shift(word, -half)]);
    return (
      ll(aLow, xLow, half) +
      shift(lh(aLow, xHigh, half) + hl(aHigh, xLow, half), half) +
      shift(hh(aHigh, xHigh, half), 2 * half)
    );
  };

  test("its block has an exact quarter, a quarter of ones and a predicted carry", () =>
    expectFamily(
      "mul/awtm-block",
      { width: [2, 4, 6, 10, 32] },
      ({ width }) =>
        (a, x) =>
          block(a, x, width),
    ));

  test("each mode makes one more quarter of the top product exact", () => {
    const lists = { width: [4, 12, 16, 24], mode: ({ width }) => (width % 8 ? [4] : [1, 2, 3, 4]), aware: [0, 1] };
    expectFamily("mul/awtm", lists, ({ width, mode, aware }) => {
      const B = aware ? awareBlock : block;
      const parts = { 1: [B, B, B, product], 2: [B, B, product, product], 3: [B, product, product, product] }[mode];
      const top = parts ? (a, x, size) => quarters(a, x, size / 2, parts) : product;
      return (a, x) => quarters(a, x, width / 2, [B, B, B, top]);
    });
  });

  test("it gives the example of Bhardwaj et al., whose last digit is misprinted", () => {
    expect(evaluate(design("mul/awtm-block:width=8"), [0xdb, 0xe7])).toBe(0xc3fdn);
    expect(evaluate(design("mul/awtm:width=16,mode=4"), [0xaedb, 0xb6e7])).toBe(0x7ceba7fdn);
  });

  test("the 8 × 8 block has the paper's 23 full and 13 half adders", () => {
    expect(countGates(design("mul/awtm-block:width=8").netlist)).toMatchObject({ "full-adder": 23, "half-adder": 13 });
  });

  test("the 4 × 4 block has a total error of 2360", () => {
    expect(errorFigures("mul/awtm-block:width=4", product).absolute).toBe(2360);
  });

  test("at width 8 the largest product of mode 1 wraps around", () => {
    const total = quarters(255n, 255n, 4, [
      block,
      block,
      block,
      (a, x) => quarters(a, x, 2, [block, block, block, product]),
    ]);
    expect(evaluate(design("mul/awtm:width=8,mode=1"), [255, 255])).toBe(total - 65536n);
  });

  test("modes that need blocks of an odd size are refused", () => {
    expect(() => design("mul/awtm:width=12,mode=2")).toThrow("mode must be 4 when width=12; got 2");
  });
});
