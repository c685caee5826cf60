import { describe, expect, test } from "vitest";
import { design, evaluate } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { exactProduct, expectProducts } from "../support/products.js";
import { MA, SIGN_FOCUSED } from "./models/bits.js";
import * as blockwise from "./models/blockwise.js";
import * as staged from "./models/staged.js";

const MODELS = { ...blockwise, ...staged };

/** Every combination of the listed values, as a spec string, the design's name and the values. */
function grid(name, lists) {
  const combinations = Object.entries(lists).reduce(
    (partial, [key, values]) => partial.flatMap((settings) => values.map((value) => ({ ...settings, [key]: value }))),
    [{}],
  );
  const written = (settings) => Object.entries(settings).map((setting) => setting.join("="));
  return combinations.map((settings) => [`mul/${name}:${written(settings).join(",")}`, name, settings]);
}

const signed = [0, 1];

test.each([
  ...grid("bam", { width: [4, 7, 33], vbl: [0, 3, 7], hbl: [0, 1, 4] }),
  ...grid("trum", { width: [4, 21], k: [0, 1, 3], tree: ["array", "wallace"] }),
  ...grid("udm", { width: [2, 4, 18], signed }),
  ...grid("rehman", { width: [2, 4, 14], variant: [2, 3, 4, 5], signed }),
  ...grid("icm", { width: [4, 12, 40] }),
  ...grid("sdlc", { width: [5, 8, 13], depth: [2, 3, 4, 5], signed }),
  ...grid("acm", { width: [4, 8, 16], scheme: [1, 2, 3, 4], order: ["sums", "carries"] }),
  ...grid("acm", { width: [32], scheme: [1, 4] }),
  ...grid("venkatachalam", { width: [4, 7, 8, 12, 16, 23], variant: [1, 2] }),
  ...grid("esposito", { width: [8, 12, 16, 20], steps: [1, 2], trunc: [0, 1], signed }),
  ...grid("ma", { width: [9], tree: ["conventional", "tight"], cell: Object.keys(MA) }),
  ...grid("ma", { width: [32], tree: ["conventional", "bottomup", "tight"], cell: ["h1", "m1"], later: ["l1"] }),
  ...grid("krishna", { cell3: Object.keys(SIGN_FOCUSED), cell4: ["sat", "exact"] }),
  ...grid("suresh", { width: [4], design: range(5) }),
  ...grid("suresh", { width: [8], design: range(5), blocks: [1, 3] }),
])("%s equals its behavioural model", (spec, name, settings) => {
  expectProducts(design(spec), (a, b) => MODELS[name](settings, a, b), settings.width >= 20 ? 64 : 256);
});

describe("structure", () => {
  const structureOf = (spec) => design(`mul/${spec}`).structure;

  test.each([
    ["sdlc:depth=2", 2, { "full-adder": 15, "half-adder": 9 }],
    ["sdlc:depth=3", 1, { "full-adder": 6, "half-adder": 5 }],
    ["acm:width=8,scheme=4", 2, { "half-adder": 3, "full-adder": 3, momeni2: 6, exact42: 12 }],
    ["acm:width=8,scheme=2", 2, { "half-adder": 6, "full-adder": 1, momeni2: 17 }],
    ["venkatachalam:width=8", 2, { or2: 4, or3: 4, or4: 1, venkatachalam2: 4, venkatachalam3: 14, venkatachalam4: 3 }],
    ["ma:tree=conventional", 5, { "ma-h1": 422, "full-adder": 65, "half-adder": 12 }],
    ["ma:tree=bottomup", 5, { "ma-h1": 400, "ma-exact53": 20, "full-adder": 64, "half-adder": 28 }],
  ])("%s has %i stages and its known cells", (spec, stages, cells) => {
    expect(structureOf(spec)).toMatchObject({ stages, cells });
  });

  test("error compensation costs SDLC a stage, except at depth 2", () => {
    expect([2, 3, 4].map((depth) => structureOf(`sdlc:depth=${depth},ecm=1`).stages)).toEqual([2, 2, 1]);
  });

  test("Ma's tight tree trades stages for cells, and leaves no pin unused", () => {
    const [tight, conventional] = ["tight", "conventional"].map((tree) => structureOf(`ma:tree=${tree}`));
    const count = ({ cells }) => Object.values(cells).reduce((total, cells) => total + cells);
    expect(tight.unusedInputs).toBe(0);
    expect(count(tight)).toBeLessThan(count(conventional));
    expect(tight.stages).toBeGreaterThan(conventional.stages);
  });

  test.each(range(4, 65))("at width %i the approximate stages meet their targets with no idle pin", (width) => {
    const esposito = structureOf(`esposito:width=${width},steps=2,adder=rca`);
    const [{ steps, heights }] = esposito.trees;
    expect(Math.max(...(steps[2]?.heights ?? heights))).toBeLessThanOrEqual(Math.max(2, Math.ceil(width / 4)));
    expect(esposito.unusedInputs).toBe(0);
    const { cells, unusedInputs } = structureOf(`venkatachalam:width=${width}`);
    expect([cells["full-adder"], cells["half-adder"], unusedInputs]).toEqual([undefined, undefined, 0]);
  });
});

// Table I of Qiqieh et al., over all 65536 pairs.
test.each([
  [2, 36.75, 167.18],
  [3, 43.19, 162.52],
  [4, 69.45, 1111.45],
])("SDLC of depth %i with compensation has the published error rate and mean error", (depth, rate, mean) => {
  const circuit = design(`mul/sdlc:depth=${depth},ecm=1`);
  const errors = range(65536).map(
    (pair) => (pair & 255) * (pair >> 8) - Number(evaluate(circuit, [pair & 255, pair >> 8])),
  );
  expect(errors.filter((error) => error > 0).length / 655.36).toBeCloseTo(rate, 2);
  expect(errors.reduce((total, error) => total + Math.abs(error)) / 65536).toBeCloseTo(mean, 2);
});

describe("a truth table as a cell parameter", () => {
  test("Momeni's table gives Momeni's multiplier", () => {
    const circuit = design("mul/compressor:width=16,cell=1111_1223_1223_1333,columns=15");
    expectProducts(circuit, (a, b) => staged.acm({ width: 16, scheme: 4 }, a, b));
  });

  test("the first pin is the lowest bit of the row, so Ma's printed l1 is l2 with its pins reversed", () => {
    const circuit = design(`mul/ma:width=10,cell=${MA.l1}`);
    expectProducts(circuit, (a, b) => staged.ma({ width: 10, tree: "conventional", cell: "l2" }, a, b));
  });

  test.each(["0112", "0112_1223", "0112_1223_1223_2334", "0112122312232334_1223233423343445"])(
    "the exact counter %s gives an exact multiplier",
    (table) => {
      for (const settings of ["width=4", "width=11,signed=1", "width=19,order=carries"])
        expectProducts(design(`mul/compressor:${settings},cell=${table},columns=8`), exactProduct);
    },
  );

  test("stage confines the cell to one stage", () => {
    const [{ steps }] = design("mul/compressor:width=16,cell=lin42,columns=32,stage=2").structure.trees;
    expect(steps.map(({ cells }) => cells.some(({ name }) => name === "lin42"))).toEqual([false, true, false]);
  });
});

test.each([
  ["mul/sdlc:width=16,ecm=1", "ecm=1 needs width=8"],
  ["mul/sdlc:signed=1,ecm=1", "signed=0; got width=8, depth=2, signed=1"],
  ["mul/udm:width=7", "in steps of 2; got 7"],
  ["mul/suresh:width=4,blocks=3", "blocks must be 1 when width=4"],
  ["mul/dadda:adder=koge-stone", 'Did you mean "kogge-stone"?'],
  ["mul/compressor:cell=momeni", 'Did you mean "momeni'],
  ["mul/compressor:cell=011", "mul/compressor: cell: a truth table must have 2, 4, 8"],
  ["mul/compressor:cell=01z2", 'a hexadecimal digit for each row; got "z"'],
  ["mul/compressor:cell=01", "must shorten its column"],
  ["mul/compressor:cell=0fff", "no more outputs than pins"],
  ["mul/ma:later=0112_1223", "later must be a table of 16 values from 0 to 3"],
])("%s is refused", (spec, words) => {
  expect(() => design(spec)).toThrow(words);
});
