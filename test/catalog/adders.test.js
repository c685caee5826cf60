import { describe, expect, test } from "vitest";
import { design, evaluate } from "../../src/index.js";
import { countGates } from "../../src/circuit/census.js";
import { range } from "../../src/support/arrays.js";
import { sumOf } from "../../src/support/integers.js";
import {
  across,
  bitOf,
  clearBits,
  errorFigures,
  expectBehaviour,
  expectFamily,
  lowBits,
  pow2,
  shift,
} from "../support/behaviour.js";
import { recodingCell, recodingTriple } from "./models/triplers.js";

const width = [1, 2, 5, 16, 37, 128];
const field = (word, from, to) => lowBits(shift(word, -from), to - from);

/** Facts about the addition of two words. Positions below 0 do not exist. */
const addition = (a, b) => ({
  carry(low, high, carryIn = 0n) {
    const from = Math.max(low, 0);
    return shift(field(a, from, high) + field(b, from, high) + carryIn, from - high);
  },
  propagates: (from, to) => field(~(a ^ b), from, to) === 0n,
  generates: (position) => bitOf(a & b, position),
});

/** Adds block by block. The guess is given the block's start and that of the one below, and the true carry from there. */
function blockModel({ width, k }, guess) {
  return (a, b) => {
    let [result, below, carry] = [0n, 0, 0n];
    for (let start = 0, end = width % k || k; start < width; below = start, start = end, end += k) {
      const carryIn = start === 0 ? 0n : guess({ ...addition(a, b), below, start, end, rippled: carry });
      const sum = field(a, start, end) + field(b, start, end) + carryIn;
      carry = shift(sum, start - end);
      result += shift(end < width ? lowBits(sum, end - start) : sum, start);
    }
    return result;
  };
}

describe("exact adders", () => {
  test.each(["rca", "clac", "clag"])("add/%s adds", (name) =>
    expectFamily(`add/${name}`, { width: [1, 2, 3, 4, 5, 6, 7, 8, 17, 64, 128] }, () => (a, b) => a + b),
  );

  test("add/dabk adds", () => expectFamily("add/dabk", { width: [4, 8, 12, 64, 128] }, () => (a, b) => a + b));
});

describe("adders in blocks", () => {
  const fromBlockBelow = ({ carry, below, start }) => carry(below, start);
  const GUESSES = {
    esa: () => 0n,
    etaii: fromBlockBelow,
    acaa: fromBlockBelow,
    scsa: fromBlockBelow,
    csa: ({ carry, start, end }) => carry(start - 2 * (end - start), start),
    cspa: ({ carry, start, end }) => carry(start - Math.ceil((end - start) / 2), start),
    cca: ({ carry, propagates, below, start, end }) =>
      propagates(start, end) || propagates(below, start) ? 0n : carry(below, start),
    gcsa: ({ carry, propagates, generates, below, start, end }) =>
      propagates(start, end) ? generates(start - 1) : carry(below, start, generates(below - 1)),
  };
  const k = ({ width }) => [1, 2, 3, 5, width].filter((size) => size <= width && width / size < 30);

  test.each(Object.entries(GUESSES))("add/%s guesses each carry by its rule", (name, guess) =>
    expectFamily(`add/${name}`, { width, k }, (values) => blockModel(values, guess)),
  );

  test("add/gda looks p positions down", () =>
    expectFamily("add/gda", { width: [5, 16], k, p: [0, 1, 3, 5] }, (values) =>
      blockModel(values, ({ carry, start }) => carry(start - values.p, start)),
    ));

  test("add/ccba cuts a carry that would propagate", () => {
    const lists = { width: [5, 18], k: [2, 4], prop: [1, 2], gap: ({ k, prop }) => [0, k - prop], spec: [0, 2] };
    expectFamily("add/ccba", lists, ({ prop, gap, spec, ...values }) =>
      blockModel(values, ({ carry, propagates, start, rippled }) =>
        propagates(start + gap, start + gap + prop) ? carry(start - spec, start) : rippled,
      ),
    );
  });
});

test.each([
  ["aca", 1],
  ["lu", 0],
])("add/%s takes each carry from a window, %i longer for the carry out", (name, longer) =>
  expectFamily(
    `add/${name}`,
    { width: [1, 2, 5, 16, 37], k: ({ width }) => across(1, width) },
    ({ width, k }) =>
      (a, b) => {
        const reach = (position) => (position === width ? k + longer : k);
        return a ^ b ^ sumOf(range(width + 1).map((end) => shift(addition(a, b).carry(end - reach(end), end), end)));
      },
  ),
);

describe("adders with an approximate lower part", () => {
  const lists = { width, k: ({ width }) => across(0, width), adder: ["cla", "rca"] };
  const upper = (a, b, k, carry) => clearBits(a, k) + clearBits(b, k) + shift(carry, k);

  test("add/loa ORs it", () =>
    expectFamily(
      "add/loa",
      lists,
      ({ k }) =>
        (a, b) =>
          upper(a, b, k, bitOf(a & b, k - 1)) + lowBits(a | b, k),
    ));

  test("add/trua drops it", () =>
    expectFamily(
      "add/trua",
      lists,
      ({ k }) =>
        (a, b) =>
          upper(a, b, k, 0n),
    ));

  test("add/dither clamps it", () =>
    expectFamily("add/dither", lists, ({ k }) => (a, b) => {
      const least = upper(a, b, k, bitOf(a, k - 1));
      const most = least + pow2(k) - 1n;
      return a + b < least ? least : a + b > most ? most : a + b;
    }));

  // 2·carry + sum for a, b, c = 000 to 111.
  describe.each([
    ["ama1", "01220223"],
    ["ama2", "11121222"],
    ["ama3", "11221222"],
    ["ama4", "01012223"],
    ["ama5", "00112233"],
    ["axa1", "01212123"],
    ["axa2", "11020233"],
    ["axa3", "01020223"],
  ])("%s", (cell, table) => {
    const value = (a, b, c) => BigInt(table[Number(4n * a + 2n * b + c)]);

    test("has its truth table", () => expectBehaviour(`cell/${cell}`, value));

    test("ripples through the lower part of add/lowcell", () =>
      expectFamily(
        "add/lowcell",
        { width: [4, 19], k: ({ width }) => [0, 3, width], cell: [cell] },
        ({ k }) =>
          (a, b) => {
            let [low, carry] = [0n, 0n];
            for (const position of range(k)) {
              const both = value(bitOf(a, position), bitOf(b, position), carry);
              [low, carry] = [low + shift(both & 1n, position), both >> 1n];
            }
            return upper(a, b, k, carry) + low;
          },
      ));
  });
});

describe("triplers", () => {
  const FIXES = ["none", "comp", "recover"];

  test.each(FIXES)("cell/ara2 with fix=%s", (fix) => expectBehaviour(`cell/ara2:fix=${fix}`, recodingCell(fix)));

  test("add/ara chains those cells under an exact adder", () =>
    expectFamily(
      "add/ara",
      { width: [1, 2, 7, 10, 64], k: ({ width }) => across(0, width - 1, 2), fix: FIXES },
      recodingTriple,
    ));

  test("add/ara has four cells and a 7-bit adder at width 16", () => {
    const { structure, netlist } = design("add/ara:width=16,k=8");
    expect([structure.cells.ara2, countGates(netlist)["full-adder"]]).toEqual([4, 7]);
  });

  test("add/triple applies its adder to y and 2y", () => {
    const upper = (y, k) => clearBits(y >> 1n, k) + clearBits(y, k);
    const MODELS = {
      loa: (y, k) => (y & 1n) + 2n * (upper(y, k) + shift(bitOf(y & (y >> 1n), k - 1), k) + lowBits(y | (y >> 1n), k)),
      trua: (y, k) => (y & 1n) + 2n * upper(y, k),
      ippa: (y, k, width) => 3n * y - lowBits((y ^ (2n * y)) & (2n * (y & (2n * y))), width - k),
    };
    const lists = { width: [1, 2, 9, 40], adder: Object.keys(MODELS), k: ({ width }) => across(0, width - 1) };
    expectFamily(
      "add/triple",
      lists,
      ({ width, adder, k }) =>
        (y) =>
          MODELS[adder](y, k, width),
    );
  });

  test.each([
    ["add/ara:k=8,fix=comp", 0.6844, 41.79],
    ["add/ara:k=8,fix=recover", 0.5781, 18.37],
    ["add/triple:adder=ippa,k=7", 0.7211, 63.53],
    ["add/triple:adder=loa,k=7", 0.7859, 39.81],
  ])("%s meets the sampled figures of Jiang's thesis", (spec, er, med) => {
    const figures = errorFigures(spec, (y) => 3n * y);
    expect(figures.er / er).toBeCloseTo(1, 2);
    expect(figures.med / med).toBeCloseTo(1, 2);
  });
});

describe("sums of many words", () => {
  function lowerOrTree(words, k) {
    if (words.length < 3) return sumOf(words);
    const next = range(Math.floor(words.length / 3)).flatMap((group) => {
      const [a, b, c] = words.slice(3 * group);
      const carries = clearBits((a & b) | (a & c) | (b & c), k) + shift(bitOf(a & b, k - 1), k - 1);
      return [clearBits(a ^ b ^ c, k) + lowBits(a | b | c, k), 2n * carries];
    });
    return lowerOrTree([...next, ...words.slice(1.5 * next.length)], k);
  }
  const lists = { width: [1, 3, 16], inputs: [2, 3, 4, 11, 64], out: ["wrap", "full"] };
  const fit = ({ width, out }, total) => (out === "wrap" ? lowBits(total, width) : total);

  test("sum/tree is exact", () =>
    expectFamily(
      "sum/tree",
      lists,
      (values) =>
        (...words) =>
          fit(values, sumOf(words)),
    ));

  test("sum/awt ORs the low columns of every three rows", () =>
    expectFamily(
      "sum/awt",
      { ...lists, k: ({ width }) => [0, 1, Math.min(width, 4)] },
      (values) =>
        (...words) =>
          fit(values, values.k === 0 ? sumOf(words) : lowerOrTree(words, values.k)),
    ));

  test("sum/awt gives the reference sums of 13i² + 7", () => {
    const words = range(64).map((i) => 13 * i * i + 7);
    const sums = [0, 2, 3, 4, 5].map((k) => evaluate(design(`sum/awt:k=${k}`), words));
    expect(sums).toEqual([61344n, 61251n, 61151n, 60879n, 60447n]);
  });

  test.each([
    [64, 10],
    [128, 11],
  ])("the tree of %i inputs has %i stages, and two rows of adders fewer than inputs", (inputs, stages) => {
    const { structure } = design(`sum/awt:width=16,inputs=${inputs},k=0`);
    const topCells = structure.trees[0].steps.flatMap(({ cells }) => cells).filter(({ column }) => column === 15);
    expect([structure.stages, topCells.length]).toEqual([stages, inputs - 2]);
  });
});
