import { describe, expect, test } from "vitest";
import { range } from "../../src/support/arrays.js";
import { expectFunction, expectRefusal, parse } from "./helpers.js";

/** It tells its operands apart. */
const model = (a, b) => (a & ~1) * b + 0;
const [UNSIGNED, SIGNED] = [range(16), range(-8, 8)];
const PATTERNS = [...range(8), ...range(-8, 0)];

const lines = (rows, delimiter = ",") => `${rows.map((row) => row.join(delimiter)).join("\n")}\n`;
const matrix = (as, bs = as) => as.map((a) => bs.map((b) => model(a, b)));
const inputs = (as, bs = as) => bs.flatMap((b) => as.map((a) => [a, b]));
const rows = (as, more = (a, b) => [model(a, b)], bs = as) => inputs(as, bs).map(([a, b]) => [a, b, ...more(a, b)]);
const padded = (radix, digits) => (row) =>
  row.map((value, at) => value.toString(radix).padStart(at < 2 ? digits : 2 * digits, "0"));
const read = (content, options, name = "t.csv") => parse(name, content, { needsOperation: true, ...options });

describe("a table of results", () => {
  test.each([
    ["a matrix", lines(matrix(UNSIGNED))],
    [
      "a matrix from numpy.savetxt",
      lines(
        matrix(UNSIGNED).map((row) => row.map((x) => x.toExponential(18))),
        " ",
      ),
    ],
    ["a matrix that is not square", lines(matrix(UNSIGNED, range(4)), "\t")],
    ["a data frame", lines([["", ...UNSIGNED], ...matrix(UNSIGNED).map((row, a) => [a, ...row])])],
    [
      "a data frame of R",
      lines([["", ...UNSIGNED.map((b) => `V${b + 1}`)], ...matrix(UNSIGNED).map((row, a) => [a + 1, ...row])]),
    ],
    ["signed operands from the least up", lines(matrix(SIGNED))],
    ["signed operands by their patterns", lines(matrix(PATTERNS))],
    [
      "signed operands in the margins",
      lines([["a\\b", ...SIGNED], ...SIGNED.toReversed().map((a) => [a, ...matrix([a], SIGNED)[0]])], ";"),
    ],
    [
      "one column",
      lines(
        matrix(UNSIGNED)
          .flat()
          .map((x) => [x]),
      ),
    ],
    ["rows", lines(rows(UNSIGNED), " ")],
    ["signed rows under a header", lines([["x", "y", "p"], ...rows(SIGNED)])],
    ["rows with the result first", lines([["p", "b", "a"], ...rows(UNSIGNED).map((row) => row.toReversed())])],
    ["unsigned by signed rows", lines(rows(UNSIGNED, undefined, SIGNED))],
    ["rows with the exact result", lines(rows(UNSIGNED, (a, b) => [a * b, model(a, b)]))],
    [
      "rows with an index and an error",
      lines([
        ["", "A", "B", "Exact", "Approx", "Error"],
        ...rows(UNSIGNED, (a, b) => [a * b, model(a, b), (a & 1) / 4]).map((row, at) => [at, ...row]),
      ]),
    ],
    ["rows in binary", lines(rows(UNSIGNED).map(padded(2, 4)), " ")],
    ["rows in hexadecimal", lines(rows(UNSIGNED).map(padded(16, 1)), " ")],
    [
      "rows as a simulator prints them",
      lines(
        rows(UNSIGNED).map(([a, b, p]) => [`a=${a}`, `b=${b}`, `p=${p}`]),
        " ",
      ),
    ],
  ])("is read from %s", async (_, content) => {
    const circuit = await read(content, {}, "t.txt");
    expect(circuit.operation.kind).toBe("mul");
    expectFunction(circuit, model);
  });

  test("may have one operand, or a carry", async () => {
    const squares = await read(lines(range(64).map((x) => [x, (x * x) & ~3])));
    expect([squares.operation.kind, squares.outputs[0].wires.length]).toEqual(["square", 12]);
    const sums = [0, 1].flatMap((carry) => rows(range(8), (a, b) => [carry, a + b + carry]));
    expectFunction(await read(lines([["a", "b", "cin", "s"], ...sums])), (a, b, carry) => a + b + carry);
  });

  test("takes the columns that are named", async () => {
    const content = lines(rows(UNSIGNED, (a, b) => [model(b, a), model(a, b)]));
    await expectRefusal(read(content), /could be column 3 or column 4.*--result 3/);
    expectFunction(await read(content, { operands: ["2", "1"], result: ["3"] }), model);
  });

  test.each([
    [lines(rows(UNSIGNED).toSpliced(37, 1)), /every input, and there is none for a=5, b=2/],
    [lines(rows(range(1, 16))), /none for a=0, b=0/],
    [lines([...rows(UNSIGNED), [3, 3, 9]]), /t.csv:257: a=3, b=3 gives 9 here, and 6 in an earlier row/],
    [lines(matrix(range(1, 16))), /power of two.* 15 x 15/],
    [lines(range(1, 17).map((a) => range(1, 17).map((b) => a * b))), /from 1 on/],
    [lines(matrix(UNSIGNED)).replace("210\n", "\n"), /t.csv:15: column 16 has no value/],
    [lines(rows(UNSIGNED)).replace("2,1,2\n", "2,1,2.5\n"), /t.csv:19: column 3 must be an integer/],
  ])("is refused where it is not whole (%#)", (content, message) => expectRefusal(read(content), message));
});

test.each([
  ["m.c", "int table[2] = {0, 1};\nint m(int a, int b) { return a * b; }", "printf"],
  ["m.h", "static int lod[2] = {0, 1};\nstatic int m(int a, int b) { return a * b; }", "printf"],
  ["m.m", "function p = m(a, b)\n p = a * b;\nend", "dlmwrite"],
  ["m.py", "def m(a, b):\n    return a * b", "print"],
])("the author of %s is told how to save a table", (name, content, recipe) =>
  expectRefusal(parse(name, content), new RegExp(`not run. Save .* table.*${recipe}`)),
);
