import { describe, expect, test } from "vitest";
import { evaluateOutputs } from "../../src/circuit/evaluate.js";
import { design } from "../../src/index.js";
import { sum } from "../../src/support/arrays.js";
import { errorFigures, expectBehaviour, expectFamily } from "../support/behaviour.js";
import { allInputs } from "../support/naive.js";

const bit = (word, position) => (word >> position) & 1;
const inNumbers = (model) => (a, b) => BigInt(model(Number(a), Number(b)));

// Table I of Guo et al.: ER and NMED in percent.
test.each([
  ["cam1", "48.68", "0.54"],
  ["cam2", "84.50", "0.92"],
  ["cc", "80.01", "2.43"],
  ["sma2", "65.91", "0.55"],
  ["lm1", "79.76", "1.15"],
  ["lm2", "85.49", "1.24"],
])("mul/%s has an error rate of %s and an NMED of %s", (name, ...published) => {
  const { er, med } = errorFigures(`mul/${name}`, (a, b) => a * b);
  expect([er, med / 255 ** 2].map((share) => (100 * share).toFixed(2))).toEqual(published);
});

describe("CAM", () => {
  // Each cell's pair and third product, by the positions in a and b, for columns 1 to 9.
  const LAYER = ["10 01", "20 11 02", "30 21 12", "40 31 22", "50 41 32", "60 51 42", "61 52 70", "62 53 71", "72 63"];
  const LEFT_OVER = "00 03 04 13 23 33 07 43 17 27 73 37 47 77";
  const places = (names) => names.split(" ").map((name) => [...name].map(Number));
  const [layer, leftOver] = [LAYER.map(places), places(LEFT_OVER)];

  /** The ones in each column after the exact stage, and the carry out of column 2. */
  function firstStage(a, b) {
    const counts = Array(16).fill(0);
    for (const [i, j] of leftOver) counts[i + j] += bit(a, i) & bit(b, j);
    let c0;
    for (const offset of [0, 4]) {
      let lag = 0;
      layer.forEach((cell, place) => {
        const [u, v, other = 0] = cell.map(([i, j]) => bit(a, i) & bit(b, j + offset));
        const [column, total] = [place + 1 + offset, (place < 8 ? u ^ v : u + v) + other + lag];
        counts[column] += total & 1;
        counts[column + 1] += total >> 1;
        if (column === 2) c0 = total >> 1;
        lag = u & v;
      });
    }
    return { counts, c0 };
  }
  const weigh = (counts, most) => sum(counts.map((count, column) => Math.min(count, most(column)) << column));

  test.each(["twice", "once"])("mul/cam1 caps each column at 2, and counts C0 %s", (c0) =>
    expectBehaviour(
      `mul/cam1:c0=${c0}`,
      inNumbers((a, b) => {
        const stage = firstStage(a, b);
        if (c0 === "once") stage.counts[3] -= stage.c0;
        return weigh(stage.counts, () => 2) + 8 * stage.c0;
      }),
    ),
  );

  test("mul/cam2 ORs the columns up to 10", () =>
    expectBehaviour(
      "mul/cam2",
      inNumbers((a, b) => {
        const { counts } = firstStage(a, b);
        return weigh(counts, (column) => (column <= 10 ? 1 : 2)) + (counts[10] >= 2 ? 2048 : 0);
      }),
    ));

  test("cell/guo-m2 counts up to 2", () =>
    expectFamily(
      "cell/guo-m2",
      { m: [3, 4, 5, 6] },
      () =>
        (...pins) =>
          BigInt(Math.min(2, sum(pins.map(Number)))),
    ));

  test("cell/guo-lagged adds a product, the parity of two more and a rebuilt carry", () => {
    const cell = design("cell/guo-lagged");
    for (const i of allInputs(cell.inputs)) {
      const total = i[0] * i[1] + ((i[2] * i[3]) ^ (i[4] * i[5])) + i[1] * i[2] * i[3] * i[4];
      expect(evaluateOutputs(cell, i)).toEqual([total & 1n, total >> 1n]);
    }
  });
});

describe("multipliers of 4 × 4 blocks", () => {
  const ULLAH_ERRORS = new Set([0xf5, 0x76, 0xf6, 0xf7, 0xdd, 0x5f]);
  const p = (a, b, i, j) => bit(a, i) & bit(b, j);
  const t = (a, b) => p(a, b, 3, 0) & p(a, b, 0, 3) & (p(a, b, 2, 1) ^ p(a, b, 1, 2));
  const w = (x, y) => bit(x * y, 2);

  const exact = (a, b) => a * b;
  const ullah = (a, b) => a * b - (ULLAH_ERRORS.has(16 * a + b) ? 8 : 0);
  const l1 = (a, b) => a * b - ((a & b & 7) === 7 ? 4 : 0);
  const l2 = (a, b) => l1(a, b) - 8 * t(a, b);
  const l3 = (a, b) => a * b - 8 * t(a, b) - p(a, b, 2, 0) * (p(a, b, 1, 0) ^ p(a, b, 0, 1) ? 4 : 2);
  const s = (a, b) =>
    ((a * b) & 7) + 8 * (w(a >> 1, b) ^ p(a, b, 0, 3)) + 16 * w(a >> 1, b >> 1) + 32 * (((a >> 2) * (b >> 2)) >> 1);

  const byXor = (x, y, z) => x ^ y ^ z;
  const byOr = (x, y, z) => x | y | z | ((((x & y) | (x & z) | (y & z)) << 1) & 0xf80);

  test.each([
    ["cc:block=exact", exact, exact, byXor],
    ["cc:block=ullah", ullah, ullah, byXor],
    ["sma2", exact, s, (x, y, z) => x + y + z],
    ["lm1", l1, l1, byOr],
    ["lm2", l2, l3, byOr],
  ])("mul/%s", (name, top, other, join) =>
    expectBehaviour(
      `mul/${name}`,
      inNumbers((a, b) =>
        join(256 * top(a >> 4, b >> 4) + other(a & 15, b & 15), 16 * other(a & 15, b >> 4), 16 * other(a >> 4, b & 15)),
      ),
    ),
  );
});
