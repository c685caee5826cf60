import { expect, test } from "vitest";
import { signedMultiplier } from "../../src/blocks/index.js";
import { catalog, design, evaluate, explore, runCycles } from "../../src/index.js";
import { resultsOf, sampledInputs } from "../support/behaviour.js";

const multipliers = catalog().filter(({ id }) => id.startsWith("mul/"));
const hasChoice = ({ parameters }) => parameters.some(({ name }) => name === "signed");
const small = (id) => `${id}:width=${id === "mul/wey" ? 12 : 8}`;

const NEGATIONS = { magnitude: (word) => -word, ones: (word) => -word - 1n };

test.each(multipliers.filter(hasChoice).map(({ id }) => id))("%s takes signs off and puts them back", (id) => {
  const unsigned = design(small(id));
  for (const [form, negate] of Object.entries(NEGATIONS)) {
    const signed = design(`${small(id)},signed=${form}`);
    const rows = sampledInputs(signed);
    const sizes = rows.map((row) => row.map((word) => (word < 0n ? negate(word) : word)));
    const expected = resultsOf(unsigned, sizes).map((size, row) =>
      rows[row][0] < 0n === rows[row][1] < 0n ? size : negate(size),
    );
    expect(resultsOf(signed, rows), form).toEqual(expected);
  }
});

test("every multiplier has a signed form", () => {
  for (const entry of multipliers) {
    const { inputs, outputs } = design(hasChoice(entry) ? `${small(entry.id)},signed=1` : entry.id);
    expect([inputs[0].signed, inputs[1].signed, outputs[0].signed], entry.id).toEqual([true, true, true]);
  }
});

test("a name has `signed` only where it had it, or where it is set", () => {
  expect(design("mul/drum:width=8,k=4,signed=0").name).toBe("mul/drum:width=8,k=4,adder=rca");
  expect(design("mul/drum:signed=ones,width=8,k=4").name).toBe("mul/drum:width=8,k=4,adder=rca,signed=ones");
  expect(design("mul/udm:width=8").name).toBe("mul/udm:width=8,signed=0,adder=rca");
});

test("signed=1 is a design's own form where it has one", () => {
  const product = (signed) => evaluate(design(`mul/udm:width=4,signed=${signed}`), [-3, 3]);
  expect(product("magnitude")).toBe(-7n);
  expect(product(1)).not.toBe(-7n);
  expect(design("mul/truncated:width=4,rows=booth4,signed=1").netlist).toEqual(
    design("mul/truncated:width=4,rows=booth4").netlist,
  );
});

test("in a pipeline, each product gets its own sign", () => {
  const [plain, piped] = [0, 1].map((pipeline) => design(`mul/awtm:width=8,pipeline=${pipeline},signed=1`));
  const rows = sampledInputs(plain).slice(0, 24);
  const { latency } = piped.hardware;
  expect(latency).toBeGreaterThan(0);
  const results = [...runCycles(piped, rows)].map(([result]) => result);
  expect(results.slice(latency)).toEqual(resultsOf(plain, rows).slice(0, -latency));
});

test("what is not an unsigned multiplier is refused", () => {
  for (const spec of ["add/loa", "mul/booth8"])
    expect(() => signedMultiplier(design(spec))).toThrow("is not a multiplier of two unsigned words");
  expect(() => design("mul/truncated:rows=booth4,signed=ones")).toThrow("is for unsigned rows");
});

test("a signed search takes in the wrapped designs", async () => {
  const { circuits } = await explore("mul/*:width=2,signed=1,cell=yang1,drop=1", {
    show: "er",
    pareto: ["er"],
    threads: 1,
  });
  expect(circuits.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["DRUM", "Mitchell", "RoBA", "Baugh-Wooley"]),
  );
});
