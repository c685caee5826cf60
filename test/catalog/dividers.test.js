import { describe, expect, test } from "vitest";
import { design, evaluate } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { minOf, squareRoot } from "../../src/support/integers.js";
import {
  across,
  bitOf,
  errorFigures,
  expectBehaviour,
  expectFamily,
  lead,
  lowBits,
  pow2,
  shift,
} from "../support/behaviour.js";

// The difference and the borrow for x, y, bin = 000 to 111.
const TABLES = {
  exact: ["01101001", "01110001"],
  1: ["01111101", "01110001"],
  2: ["01101001", "01101001"],
  3: ["01110001", "01110001"],
  none: ["00001111", "01010101"],
};
const subtractBits = (cell, x, y, borrow) =>
  TABLES[cell].map((table) => BigInt(table[Number(4n * x + 2n * y + borrow)]));

function subtract(x, y, size, cellAt, borrow = 0n) {
  let difference = 0n;
  for (const j of range(size)) {
    const outputs = subtractBits(cellAt(j), bitOf(x, j), bitOf(y, j), borrow);
    [difference, borrow] = [difference + shift(outputs[0], j), outputs[1]];
  }
  return { difference, borrow };
}

function restoring(a, b, n, cellAt = () => "exact") {
  let [rest, quotient] = [shift(a, -n), 0n];
  for (const i of range(n).reverse()) {
    const x = 2n * rest + bitOf(a, i);
    const { difference, borrow } = subtract(x, b, n, (j) => cellAt(i, j));
    const q = bitOf(x, n) | (1n - borrow);
    [rest, quotient] = [q ? difference : lowBits(x, n), 2n * quotient + q];
  }
  return quotient;
}

function nonRestoring(a, b, n, cellAt) {
  let [rest, quotient, adds] = [shift(a, -n), 0n, 0n];
  for (const i of range(n).reverse()) {
    rest = subtract(
      2n * rest + bitOf(a, i),
      b ^ -adds,
      n + 1,
      (j) => (j < n ? cellAt(i, j) : "exact"),
      adds,
    ).difference;
    adds = bitOf(rest, n);
    quotient = 2n * quotient + 1n - adds;
  }
  return quotient;
}

/** Leaves out a zero divisor and a quotient that overflows. */
const whereValid = (width, model) => (a, b) => (a < shift(b, width / 2) ? model(a, b) : undefined);

test.each([
  ["exsc", "exact"],
  ["axsc1", 1],
  ["axsc2", 2],
  ["axsc3", 3],
])("cell/%s has its truth table", (name, cell) =>
  expectBehaviour(`cell/${name}`, (...pins) =>
    subtractBits(cell, ...pins).reduce((difference, borrow) => difference - 2n * borrow),
  ),
);

describe("array dividers", () => {
  test.each([
    ["exdr", {}],
    ["axdnr", { depth: [0] }],
  ])("div/%s with exact cells divides", (name, lists) =>
    expectFamily(`div/${name}`, { width: [2, 4, 6, 8, 10, 16, 64, 128], ...lists }, ({ width }) =>
      whereValid(width, (a, b) => a / b),
    ),
  );

  test("div/exdr gives all ones for a zero divisor", () => expect(evaluate(design("div/exdr"), [77, 0])).toBe(255n));

  const REPLACES = {
    triangle: (i, j, depth) => i + j < depth,
    vertical: (i, j, depth) => j < depth,
    horizontal: (i, j, depth) => i < depth,
    square: (i, j, depth) => i < depth && j < depth,
  };

  test.each([
    ["axdr", restoring],
    ["axdnr", nonRestoring],
  ])("div/%s replaces the cells within its shape", (name, array) => {
    const lists = {
      width: [4, 12],
      cell: [1, 2, 3, "none"],
      depth: ({ width }) => [1, (width / 3 + 1) | 0, width - 1],
      shape: Object.keys(REPLACES),
    };
    expectFamily(
      `div/${name}`,
      lists,
      ({ width, cell, depth, shape }) =>
        (a, b) =>
          array(a, b, width / 2, (i, j) => (REPLACES[shape](i, j, depth) ? cell : "exact")),
    );
  });
});

describe("dividers that shorten their operands", () => {
  const [width, out] = [
    [2, 8, 14, 32],
    ["integer", "fixed"],
  ];
  const keep = ({ width }) => across(2, width, 2);

  test("div/aaxd divides the leading bits, and saturates", () =>
    expectFamily("div/aaxd", { width, keep }, ({ width, keep }) => (a, b) => {
      if (b === 0n) return undefined;
      const core = shift(a, keep - 1 - lead(a)) / shift(b, keep / 2 - 1 - lead(b));
      return minOf(shift(core, lead(a) - lead(b) - keep / 2), pow2(width / 2) - 1n);
    }));

  test("div/daxd shifts what its small array gives, overflow included", () =>
    expectFamily("div/daxd", { width, keep, out }, ({ width, keep, out }) =>
      whereValid(width, (a, b) => {
        const [sa, sb] = [Math.max(0, lead(a) - keep + 1), Math.max(0, lead(b) - keep / 2 + 1)];
        return shift(
          restoring(shift(a, -sa), shift(b, -sb), keep / 2),
          sa - sb + (out === "fixed" ? (width - keep) / 2 : 0),
        );
      }),
    ));

  test("div/seerad multiplies by a rounded reciprocal", () => {
    const LEVELS = { 1: [3, 5], 2: [4, 12, 9], 3: [5, 28, 24, 20, 17], 4: [7, 120, 108, 97, 88, 82, 76, 70, 66] };
    expectFamily("div/seerad", { width, level: [1, 2, 3, 4], out }, ({ width, level, out }) => (a, b) => {
      const [[L, ...D], K] = [LEVELS[level], lead(b)];
      const index = K < level - 1 ? 0 : Number(lowBits(shift(b, level - 1 - K), level - 1));
      return shift(a * BigInt(D[index]), (out === "fixed" ? L + width / 2 - 1 : 0) - K - L);
    });
  });

  test("div/mitchell subtracts logarithms", () =>
    expectFamily("div/mitchell", { width: [...width, 4, 6, 128] }, ({ width }) =>
      whereValid(width, (a, b) => {
        const [P, Q] = [pow2(lead(a)), pow2(lead(b))];
        const difference = a * Q - b * P;
        if (a === 0n) return 0n;
        return difference >= 0n ? (P * Q + difference) / (Q * Q) : (2n * P * Q + difference) / (2n * Q * Q);
      }),
    ));

  test.each([
    ["div/daxd:width=16,keep=10,out=fixed", 3],
    ["div/seerad:width=16,level=4,out=fixed", 14],
    ["div/seerad:width=16,level=4", undefined],
  ])("%s states its fraction bits, and that a quotient has 8 bits", (spec, fractionBits) => {
    expect(design(spec).operation).toEqual({ kind: "div", exactBits: 8, fractionBits });
  });
});

describe("square roots", () => {
  const width = [2, 4, 10, 32];

  test("sqrt/esrr is exact", () =>
    expectFamily("sqrt/esrr", { width: [...width, 6, 8, 16, 64, 128] }, () => squareRoot));

  test("sqrt/axsr replaces the cells under the low radicand bits", () =>
    expectFamily(
      "sqrt/axsr",
      {
        width: [2, 8, 18],
        cell: [1, 2, 3],
        depth: ({ width }) => across(0, width, 2).map((depth) => Math.max(0, depth - 1)),
      },
      ({ width, cell, depth }) =>
        (a) => {
          let [rest, root] = [0n, 0n];
          for (let low = width - 2; low >= 0; low -= 2) {
            const x = 4n * rest + lowBits(shift(a, -low), 2);
            const { difference, borrow } = subtract(x, 4n * root + 1n, width - low, (j) =>
              low + j < depth ? cell : "exact",
            );
            [rest, root] = [borrow ? x : difference, 2n * root + 1n - borrow];
          }
          return root;
        },
    ));

  test("sqrt/aasr takes the root of the leading bits", () =>
    expectFamily("sqrt/aasr", { width, keep: ({ width }) => across(2, width, 2) }, ({ keep }) => (a) => {
      const dropped = (lead(a) | 1) - keep + 1;
      return shift(squareRoot(shift(a, -dropped)), dropped / 2);
    }));

  // ER and NMED in percent, and the largest error, from Jiang's thesis.
  test.each([
    ["axsr:cell=3,depth=11", "57.34", "0.49", 12],
    ["axsr:cell=3,depth=14", "74.52", "3.17", 47],
    ["aasr:keep=6", "95.71", "5.33", 31],
    ["aasr:keep=12", "65.82", "0.48", 3],
  ])("sqrt/%s has the published figures", (name, ...published) => {
    const { er, med, wce } = errorFigures(`sqrt/${name}`, (a) => BigInt(Math.floor(Math.sqrt(Number(a)))));
    expect([(100 * er).toFixed(2), ((100 * med) / 255).toFixed(2), wce]).toEqual(published);
  });
});

test.each([
  ["div/exdr:width=16", { exsc: 8 * 8 }],
  ["div/axdr:width=16,cell=2,depth=8", { axsc2: (8 * 9) / 2, exsc: (7 * 8) / 2 }],
  ["div/aaxd:width=16,keep=6", { exsc: 4 * 4 }],
  ["sqrt/esrr:width=16", { exsc: 8 * 9 }],
  ["sqrt/aasr:width=16,keep=10", { exsc: 5 * 6 }],
])("%s has the subtractors that its formula gives", (spec, cells) => {
  expect(design(spec).structure.cells).toEqual(cells);
});
