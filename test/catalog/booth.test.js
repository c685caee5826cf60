import { describe, expect, test } from "vitest";
import { boothProducts, buildCircuit, dadda } from "../../src/blocks/index.js";
import { design, evaluate } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { sumOf } from "../../src/support/integers.js";
import {
  across,
  bitOf,
  clearBits,
  combinations,
  errorFigures,
  expectBehaviour,
  expectFamily,
  lowBits,
  pow2,
  shift,
} from "../support/behaviour.js";
import { allInputs } from "../support/naive.js";
import { recodingTriple } from "./models/triplers.js";

const product = (a, b) => a * b;
const count = (flags) => BigInt(flags.filter(Boolean).length);

/** Each digit of b with its row, in place and in one's complement, and the 1 that completes the negation. */
function rowsOf(a, b, width, step = 2, tripled = 3n * a) {
  return range(Math.ceil(width / step)).map((index) => {
    const column = index * step;
    const digit = BigInt.asIntN(step, shift(b, -column)) + bitOf(b, column - 1);
    const size = digit < 0n ? -digit : digit;
    const multiple = size === 3n ? tripled : size * a;
    const [row, neg] = digit < 0n ? [~multiple, 1n] : [multiple, 0n];
    return { digit, column, row: shift(row, column), neg: shift(neg, column) };
  });
}

const sumFrom = (rows, cut) => sumOf(rows.map(({ row, neg }) => clearBits(row, cut) + clearBits(neg, cut)));

describe("exact Booth multipliers", () => {
  test.each([4, 8])("rows of radix %i multiply words of different lengths", (radix) => {
    for (const widths of combinations({ a: [1, 2, 5, 23], b: [1, 2, 3, 4, 5, 19] })) {
      const inputs = Object.entries(widths).map(([name, width]) => ({ name, width, signed: true }));
      const circuit = buildCircuit({ inputs }, (net, a, b) => boothProducts(net, a, b, { radix }).reduce(dadda).add());
      expectBehaviour(circuit, product);
    }
  });

  test("any other radix is refused", () => {
    const generate = (net, a) => boothProducts(net, a, a, { radix: 16 }).add();
    expect(() => buildCircuit({ inputs: [{ name: "a", width: 4 }] }, generate)).toThrow(
      "a Booth radix is 4 or 8; got 16",
    );
  });

  const width = [...range(1, 9), 16, 33, 64];
  test("mul/booth8", () => expectFamily("mul/booth8", { width }, () => product));
  test("mul/tbm with k = 0", () => expectFamily("mul/tbm", { width, k: [0] }, () => product));

  test("radix 8 has 6 rows at width 16, and only the 1 that negates the last lies outside them", () => {
    const { heights } = design("mul/booth8:width=16").structure.trees[0].steps[0];
    expect(heights.flatMap((height, column) => (height > 6 ? [[column, height]] : []))).toEqual([[15, 7]]);
  });
});

describe("approximate Booth multipliers", () => {
  const width = [1, 2, 5, 16, 31];

  test("mul/tbm clears low operand bits", () =>
    expectFamily(
      "mul/tbm",
      { width, k: ({ width }) => across(0, width - 1) },
      ({ k }) =>
        (a, b) =>
          clearBits(a, k) * clearBits(b, k),
    ));

  test("mul/bbm drops low columns, also past the rows' signs", () =>
    expectFamily(
      "mul/bbm",
      { width: [1, 2, 4, 5, 16], vbl: ({ width }) => across(0, 2 * width - 1) },
      ({ width, vbl }) =>
        (a, b) =>
          BigInt.asIntN(2 * width, sumFrom(rowsOf(a, b, width), vbl)),
    ));

  test("mul/r4abm replaces the row bits below column p", () =>
    expectFamily(
      "mul/r4abm",
      { width, encoder: [1, 2], p: ({ width }) => across(0, width) },
      ({ width, encoder, p }) =>
        (a, b) => {
          const rows = rowsOf(a, b, width).map(({ digit, column, row, neg }) => {
            const simple = encoder === 1 && digit % 2n === 0n ? 0n : a ^ -bitOf(b, column + 1);
            return clearBits(row, p) + lowBits(shift(simple, column), p) + neg;
          });
          return BigInt.asIntN(2 * width, sumOf(rows));
        },
    ));

  test("mul/abm takes 3a from the recoding adder", () => {
    const lists = {
      width: [2, 5, 16],
      k: ({ width }) => across(0, Math.min(width - 1, 8), 4),
      fix: ["none", "comp", "recover"],
      trunc: ({ width }) => [0, width >> 1, width - 1],
    };
    expectFamily("mul/abm", lists, ({ width, trunc, ...adder }) => (a, b) => {
      const rows = rowsOf(a, b, width, 3, recodingTriple(adder)(a));
      return BigInt.asIntN(2 * width, sumFrom(rows, trunc) + (trunc === width - 1 ? pow2(width) : 0n));
    });
  });

  test("mul/abm does not commute", () => {
    const circuit = design("mul/abm:k=8,fix=none,trunc=15");
    expect([evaluate(circuit, [12345, -6789]), evaluate(circuit, [-6789, 12345])]).toEqual([-83853312n, -84869120n]);
  });
});

describe("fixed-width Booth multipliers", () => {
  const SIGMA = {
    bm04: ({ Z }) => (Z + 1n) >> 1n,
    bm07: ({ theta }) => (theta > 1n ? theta : 1n),
    bm11: ({ Z, z, q, n }) => 1n + (q & n) + (Z + z > 0n ? (Z + z - 1n) >> 1n : 0n),
    pebm: ({ Z, q, n }) => 1n + ((Z + (q | n) - 1n) >> 1n),
    pebm8: ({ Z }) => Z >> 1n,
  };

  test.each(Object.entries(SIGMA))("mul/%s adds its compensation under the result", (name, sigma) =>
    expectFamily(
      `mul/${name}`,
      { width: name === "pebm8" ? [2, 5, 6, 7, 16, 64] : [2, 4, 6, 16, 30, 64] },
      ({ width }) =>
        (a, b) => {
          const rows = rowsOf(a, b, width, name === "pebm8" ? 3 : 2);
          const { digit, row } = rows.at(-1);
          const seen = {
            Z: count(rows.slice(0, -1).map(({ digit }) => digit !== 0n)),
            z: count([digit !== 0n]),
            n: count([digit < 0n]),
            q: bitOf(row, width - 2),
            theta: sumOf(rows.map(({ row }) => bitOf(row, width - 2))),
          };
          const kept = sumOf(rows.map(({ row }) => shift(row, 1 - width)));
          return shift((kept + sigma(seen)) >> 1n, width);
        },
    ),
  );

  test.each([
    ["bm04", 6816052],
    ["bm07", 5222546],
    ["bm11", 5072008],
    ["pebm", 5558508],
  ])("mul/%s has a total error of %i at width 8", (name, total) => {
    expect(errorFigures(`mul/${name}:width=8`, product).absolute).toBe(total);
  });
});

describe("mul/truncated", () => {
  const andBits = (invertsSigns) => (a, b, width, cut) =>
    sumOf(
      range(Math.min(cut, width)).map((j) => {
        const signs = !invertsSigns ? 0n : j === width - 1 ? pow2(width - 1) - 1n : pow2(width - 1);
        return lowBits(shift(lowBits(a * bitOf(b, j), width) ^ signs, j), cut);
      }),
    ) + (invertsSigns && cut > width ? pow2(width) : 0n);
  const boothBits = (step) => (a, b, width, cut) => a * b - sumFrom(rowsOf(a, b, width, step), cut);

  const result = (total, width, drop) => clearBits(total < pow2(2 * width) ? total : pow2(2 * width) - 1n, drop);

  /** What the bits below column `cut` add up to. */
  const DROPPED = { and: andBits(false), "baugh-wooley": andBits(true), booth4: boothBits(2), booth8: boothBits(3) };

  describe.each(Object.entries(DROPPED))("with rows=%s", (rows, dropped) => {
    const boothRows = (width) => Math.ceil(width / ({ booth4: 2, booth8: 3 }[rows] ?? width));
    const most = (width) => 2 * width - 2 - Math.ceil(Math.log2(boothRows(width)));

    test("refuses to drop so much that the sum would wrap", () =>
      expect(() => design(`mul/truncated:rows=${rows},drop=${most(16) + 1}`)).toThrow(`${most(16)}`));

    test("keeps guard columns and rounds", () => {
      const lists = {
        width: [2, 5, 16],
        rows: [rows],
        drop: ({ width }) => [0, width - 1, width, Math.min(width + 2, most(width)), most(width)],
        guard: ({ drop }) => [0, Math.min(drop, 2), drop],
        round: [0, 1],
      };
      expectFamily(
        "mul/truncated",
        lists,
        ({ width, drop, guard, round }) =>
          (a, b) =>
            result(a * b - dropped(a, b, width, drop - guard) + shift(BigInt(round), drop - 1), width, drop),
      );
    });

    test("adds the mean of the dropped bits, found here over all inputs", () => {
      const lists = {
        width: [2, 3, 4, 5],
        rows: [rows],
        drop: ({ width }) => range(most(width) + 1),
        guard: ({ drop }) => [0, drop >> 1],
        constant: [1],
      };
      expectFamily("mul/truncated", lists, ({ width, drop, guard }) => {
        const cut = drop - guard;
        const inputs = allInputs(design(`mul/truncated:width=${width},rows=${rows}`).inputs);
        const mean = Number(sumOf(inputs.map(([a, b]) => dropped(a, b, width, cut)))) / inputs.length;
        const constant = shift(BigInt(Math.round(mean / 2 ** cut)), cut);
        return (a, b) => result(a * b - dropped(a, b, width, cut) + constant, width, drop);
      });
    });
  });
});
