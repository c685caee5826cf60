import { describe, expect, test } from "vitest";
import { excessOneBlocks } from "../../src/blocks/hybrid-adders.js";
import { countGates } from "../../src/circuit/census.js";
import { countByName } from "../../src/circuit/structure.js";
import { design } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { exactProduct, expectProducts } from "../support/products.js";

const TREES = ["array:", "wallace:", "wallace:settle=0,", "rcw:", "dadda:", "compressor:cell=exact42,"];
const ADDERS = ["rca", "cla", "brent-kung", "kogge-stone", "dabk", "hybrid", "waters"];

const EXACT_DESIGNS = [
  ...TREES.flatMap((tree) => [`${tree}signed=0`, `${tree}signed=1`]),
  ...ADDERS.map((adder) => `rcw:adder=${adder}`),
  "wallace:fa=xnor-mux,adder=hybrid,signed=1",
  "dadda:fa=xnor-mux,adder=dabk",
  "ramkumar:final=hybrid",
  "ramkumar:final=cla",
  "baugh-wooley:",
];

describe.each(EXACT_DESIGNS)("mul/%s", (spec) => {
  const narrowest = /^(ramkumar|compressor)/.test(spec) ? 2 : 1;

  test("is exact on all inputs up to 8 bits", () => {
    for (const width of range(narrowest, 9)) expectProducts(design(`mul/${spec},width=${width}`), exactProduct, 65536);
  });

  test("is exact on seeded inputs up to 64 bits", () => {
    for (const width of [9, 13, 16, 24, 33, 64]) expectProducts(design(`mul/${spec},width=${width}`), exactProduct);
  });
});

function countsOf(spec) {
  const { cells, stages, finalAdderBits, trees } = design(`mul/${spec},adder=rca`).structure;
  return { full: cells["full-adder"], half: cells["half-adder"], stages, finalAdderBits, tree: trees[0] };
}

const DADDA_HEIGHTS = [2, 3, 4, 6, 9, 13, 19, 28, 42, 63];

test.each(range(8, 65))("the adder counts at width %i follow the formulas of Waters and Swartzlander", (n) => {
  const [wallace, rcw, dadda] = ["wallace", "rcw", "dadda"].map((tree) => countsOf(`${tree}:width=${n}`));
  const stages = DADDA_HEIGHTS.filter((height) => height < n).length;
  expect(dadda).toMatchObject({ full: n * n - 4 * n + 3, half: n - 1, stages, finalAdderBits: 2 * n - 2 });
  expect(rcw).toMatchObject({ full: dadda.full + stages, half: n - stages - 1, stages, finalAdderBits: 2 * n - 2 });
  expect(rcw.tree.fastAdderBits).toBe(2 * n - stages - 3);
  expect(wallace).toMatchObject({ stages, finalAdderBits: 2 * n - stages - 1 });
  expect(range(1, 6)).toContain(rcw.full - wallace.full);
  expect(5 * rcw.half).toBeLessThanOrEqual(wallace.half);
});

test.each([
  [8, 38, 15],
  [9, 50, 21],
  [16, 200, 52],
  [24, 488, 100],
  [32, 906, 156],
  [64, 3850, 430],
])("Wallace's tree of width %i has the published %i full and %i half adders", (width, full, half) => {
  expect(countsOf(`wallace:width=${width}`)).toMatchObject({ full, half });
});

test("the reduced tree of width 9 has its half adders where the paper draws them", () => {
  const halfAdders = ({ cells }) => cells.filter(({ name }) => name === "half-adder").map(({ column }) => column);
  expect(countsOf("rcw:width=9").tree.steps.map(halfAdders)).toEqual([[9], [8], [], [6, 7]]);
});

test.each([4, 8, 16])("an array of width %i has n(n − 2) full and n half adders", (n) => {
  const gates = countGates(design(`mul/array:width=${n}`).netlist);
  expect(gates).toEqual({ and: n * n, "full-adder": n * (n - 2), "half-adder": n });
});

test("Waters's final adder ripples through the low columns, and so needs fewer gates than look-ahead alone", () => {
  const [waters, cla] = ["waters", "cla"].map(
    (adder) => design(`mul/rcw:width=16,adder=${adder}`).netlist.gates.length,
  );
  expect(waters).toBeLessThan(cla);
});

test.each([
  [8, 3, [5], [17, 6, 14, 5]],
  [16, 4, [4, 8], [99, 14, 90, 7]],
  [64, 6, [4, 8, 16, 30], [1943, 62, 1890, 17]],
])("the partitioned Dadda tree of width %i overlaps by %i bits", (width, overlap, blocks, adders) => {
  const { trees } = design(`mul/ramkumar:width=${width}`).structure;
  const counts = trees.map(({ steps }) => countByName(steps.flatMap(({ cells }) => cells)));
  expect(trees[0].heights).toHaveLength(width + overlap);
  expect(excessOneBlocks(width - overlap)).toEqual(blocks);
  expect(counts.flatMap((part) => [part["full-adder"], part["half-adder"]])).toEqual(adders);
});
