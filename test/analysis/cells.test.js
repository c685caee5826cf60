import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cellCircuit, tableCell } from "../../src/blocks/index.js";
import { analyzeCell, catalog, design, evaluate, scoreTables } from "../../src/index.js";
import { range, sum } from "../../src/support/arrays.js";
import { inexact, inexactJson } from "../support/cli.js";

/** The score by its definition, one row at a time. */
function naiveScore(probabilities, errorOf) {
  const rows = range(2 ** probabilities.length).map((row) => {
    const pins = probabilities.map((_, pin) => (row >> pin) & 1);
    const chance = pins.reduce((product, bit, pin) => product * (bit ? probabilities[pin] : 1 - probabilities[pin]), 1);
    return { chance, error: errorOf(pins, row) };
  });
  const mean = (measure) => expect.closeTo(sum(rows.map(({ chance, error }) => chance * measure(error))), 8);
  return {
    er: mean((error) => Number(error !== 0)),
    med: mean(Math.abs),
    bias: mean((error) => error),
    mse: mean((error) => error ** 2),
    wce: Math.max(...rows.map(({ chance, error }) => (chance > 0 ? Math.abs(error) : 0))),
    wrongRows: rows.filter(({ error }) => error !== 0).length,
  };
}

const candidates = fc.integer({ min: 1, max: 7 }).chain((pins) => {
  const exactly = (length) => ({ minLength: length, maxLength: length });
  return fc.record({
    pins: fc.array(fc.constantFrom(0, 0.1, 0.25, 0.6, 0.75, 1), exactly(pins)),
    tables: fc.array(fc.array(fc.oneof(fc.nat(3), fc.nat(255)), exactly(2 ** pins)), { minLength: 1, maxLength: 4 }),
  });
});

describe.each(["simd", "js"])("on the %s back end", (backend) => {
  // Esposito et al., section III, and Krishna et al., Table 2.
  test.each([
    ["esposito:inputs=4", undefined, 13 / 256, -14 / 256],
    ["esposito:inputs=6", undefined, 316 / 4096, -336 / 4096],
    ["esposito:inputs=5", { p4: 3 / 4 }, 73 / 1024, -76 / 1024],
    ["momeni2", 1 / 2, 4 / 16, -2 / 16],
    ["sf3:kind=guo", [3 / 4, 1 / 4, 1 / 4], 9 / 64, -12 / 64],
    ["sf3:kind=du22", { a: 3 / 4 }, 13 / 64, 5 / 64],
  ])("cell/%s with pins %j has its known error", (spec, pins, er, bias) => {
    expect(analyzeCell(design(`cell/${spec}`), { pins, backend })).toMatchObject({ backend, er, bias });
  });

  test("the 20-input compressor errs as five independent 4-input ones", () => {
    const report = analyzeCell(design("cell/esposito:inputs=20"), { backend, rows: 3, pins: { p17: 1 / 2 } });
    // With one pin at 1/2, three or four ones have the probability 22/256, and a mean loss of 24/256.
    expect(report.er).toBeCloseTo(1 - (1 - 13 / 256) ** 4 * (1 - 22 / 256), 12);
    expect(report.bias).toBeCloseTo(-(4 * 14 + 24) / 256, 12);
    expect(report).toMatchObject({ wce: 10, wrongRows: 16 ** 5 - 11 ** 5, totalRows: 2 ** 20 });
    expect(report.rows.map(({ pins }) => pins.join("").slice(16))).toEqual(["1110", "1101", "0111"]);
  });

  test("every cell of the catalogue has the table that evaluating it row by row gives", () => {
    const circuits = catalog()
      .filter(({ id }) => id.startsWith("cell/"))
      .map(({ id }) => design(id));
    const cells = circuits.filter(({ operation }) => operation?.outputWeights);
    expect(cells.length).toBeGreaterThan(20);
    for (const cell of cells) {
      const { weights, constant = 0 } = cell.operation;
      const pins = weights.map((_, pin) => (pin + 1) / 10);
      const errorOf = (bits) =>
        Number(evaluate(cell, bits)) - constant - sum(bits.map((bit, pin) => bit * weights[pin]));
      expect(analyzeCell(cell, { pins, backend }), cell.name).toMatchObject(naiveScore(pins, errorOf));
    }
  });

  test("candidate tables score by the definition, with or without their gates", () => {
    const property = fc.property(candidates, ({ pins, tables }) => {
      const expected = tables.map((table) => naiveScore(pins, (bits, row) => table[row] - sum(bits)));
      expect(scoreTables(tables, { pins, backend })).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    // A table's gates come from a search, which is slow on random ones.
    const withGates = fc.property(candidates, ({ pins, tables: [table] }) => {
      const { rows } = analyzeCell(cellCircuit(tableCell(table)), { pins, backend, rows: 128 });
      expect(rows.map(({ actual }) => actual)).toEqual(table);
    });
    fc.assert(withGates, { seed: 1, numRuns: 8 });
  });

  test("tables keep their order over more than one call of the kernel", () => {
    const ones = (row) => row.toString(2).replaceAll("0", "").length;
    const exact = Uint8Array.from(range(2 ** 14), ones);
    const scores = scoreTables(
      range(70).map((index) => exact.with(0, index)),
      { pins: 0, backend },
    );
    expect(scores.map(({ bias }) => bias)).toEqual(range(70));
  });
});

test.each([
  [() => scoreTables(["0112", "01"]), "the first has 4 rows, and table 1 has 2"],
  [() => scoreTables("0112"), "a list of truth tables"],
  [() => scoreTables([[0, 1, 1, 2.5]]), "row 3 of a truth table must be an integer"],
  [() => scoreTables(["0112"], { pin: 1 }), 'Did you mean "pins"?'],
  [() => scoreTables(["0112"], { pins: [1] }), "a probability for each of x1, x2; got 1"],
  [() => analyzeCell("cell/momeni2"), "the cell must be a circuit"],
])("bad input %# is refused", (call, words) => {
  expect(call).toThrow(words);
});

describe("the analyze command", () => {
  test("prints a cell's truth table, and its error on partial products", () => {
    const { stdout } = inexact("analyze", "cell/momeni2");
    expect(stdout).toMatch(/probability 0.25:\s+er +39.0625%/);
    expect(stdout).toContain("Wrong rows: 4 of 16.");
    expect(stdout).toMatch(/0 +0 +0 +0 +\| +1 +0 +\| +1 +0 +31.64% +\+1\n/);
  });

  test("keeps the usual report beside the cell's", () => {
    const { metrics, cell } = inexactJson("analyze", "cell/momeni2", "--pins", "x4=3/4");
    expect([metrics.er, cell.er]).toEqual([4 / 16, 60 / 256]);
  });

  test.each([
    [["cell/momeni2", "--pins", "5/4"], "the probability of pin x1 must be from 0 to 1; got 1.25"],
    [["cell/momeni2", "--pins", "x5=1"], "a pin must be one of x1, x2, x3, x4"],
    [["cell/momeni2", "--pins", "x1=1,0.5"], "Name each pin once"],
    [["mul/udm:width=4", "--pins", "1/2"], "is not a cell"],
  ])("refuses %j", (args, words) => {
    expect(inexact("analyze", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });
});
