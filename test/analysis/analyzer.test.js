import { expect, test } from "vitest";
import { analyze, createAnalyzer, design } from "../../src/index.ts";
import { expectReportOf, naiveOutcomes } from "../support/naive.js";
import { mutated } from "../support/random-circuits.js";

const candidates = (spec, count) => Array.from({ length: count }, (_, seed) => mutated(design(spec), 3, seed));

test("one analyzer gives each of many circuits its own figures", () => {
  const analyzer = createAnalyzer();
  for (const circuit of [...candidates("mul/dadda:width=4", 10), ...candidates("add/rca:width=6", 3)])
    expectReportOf(naiveOutcomes(circuit), analyzer.analyze(circuit));
});

test("a batch on several threads gives the reports of analyze, in order", async () => {
  const options = { metrics: ["er", "mred", "wce"], zero: "one", histogram: 8 };
  const circuits = candidates("mul/dadda:width=10", 100);
  const reports = await createAnalyzer(options).analyzeAll(circuits, { threads: 2 });
  expect(reports).toHaveLength(100);
  for (const index of [0, 1, 37, 99]) expect(reports[index]).toEqual(await analyze(circuits[index], options));
});

test("an empty batch gives no reports", async () => {
  expect(await createAnalyzer().analyzeAll([])).toEqual([]);
});

test("a circuit that would block the thread for long is refused", () => {
  expect(() => createAnalyzer().analyze(design("mul/mitchell:width=24"))).toThrow("an analyzer is for small circuits");
});

test("an option that an analyzer does not have is named", () => {
  expect(() => createAnalyzer({ samples: 10 })).toThrow('there is no option "samples"');
});

const ROWS = Array.from({ length: 5000 }, (_, row) => [(row * 37) % 61, (row * row) % 64]);
const INPUTS = {
  "a range": { distribution: [{ min: 3, max: 40 }] },
  "normal operands": { distribution: { "*": { mean: 20, sd: 9 } } },
  "probabilities per bit": { distribution: { b: { bits: 0.3 } } },
  "a mixture": {
    mixture: [
      { weight: 3, distribution: [{ max: 9 }] },
      { weight: 1, distribution: [5, { mean: 30, sd: 4 }] },
    ],
  },
  "a trace": { inputs: ROWS },
};

test.each(Object.keys(INPUTS).flatMap((name) => ["simd", "js"].map((backend) => [name, backend])))(
  "with %s on %s, circuits of two widths get the reports of analyze",
  async (name, backend) => {
    const options = { ...INPUTS[name], backend, histogram: 8, within: [0.01] };
    const circuits = [...candidates("mul/dadda:width=6", 2), design("add/loa:width=7,k=3"), design("mul/udm:width=6")];
    const analyzer = createAnalyzer(options);
    const expected = await Promise.all(circuits.map((circuit) => analyze(circuit, options)));
    expect(circuits.map((circuit) => analyzer.analyze(circuit))).toEqual(expected);
    expect(await analyzer.analyzeAll(circuits)).toEqual(expected);
  },
);

test.each([
  ["weighted tiles", { distribution: { "*": { mean: 2000, sd: 600 } } }, "mul/sdlc:width=12", 2],
  ["a trace", { inputs: Array(20).fill(ROWS) }, "mul/mitchell:width=8", 200],
])("a batch with %s on several threads gives the reports of analyze", async (_, options, spec, count) => {
  const circuits = [...candidates(spec, 1), ...Array(count).fill(design(spec))];
  const reports = await createAnalyzer(options).analyzeAll(circuits, { threads: 2 });
  for (const index of [0, count]) expect(reports[index]).toEqual(await analyze(circuits[index], options));
});

test("a trace that can be read only once, through one row, serves every circuit", async () => {
  function* stream() {
    const row = [];
    for (const values of ROWS) yield Object.assign(row, values);
  }
  async function* slowStream() {
    yield* ROWS;
  }
  const circuits = [design("mul/udm:width=6"), design("mul/mitchell:width=8")];
  const expected = await Promise.all(circuits.map((circuit) => analyze(circuit, { inputs: ROWS })));
  const [atOnce, waiting] = [stream(), slowStream()].map((inputs) => createAnalyzer({ inputs }));
  expect(circuits.map((circuit) => atOnce.analyze(circuit))).toEqual(expected);
  expect(() => waiting.analyze(circuits[0])).toThrow("cannot wait for a stream");
  for (const index of [0, 1]) expect(await waiting.analyzeAll([circuits[index]])).toEqual([expected[index]]);
});

test("a trace that fails, or does not fit a circuit, is refused each time", () => {
  function* broken() {
    yield [1, 2];
    throw new Error("the source went away");
  }
  const [failing, wide] = [broken(), ROWS].map((inputs) => createAnalyzer({ inputs }));
  for (const circuit of candidates("mul/dadda:width=4", 2)) {
    expect(() => failing.analyze(circuit)).toThrow("the source went away");
    expect(() => wide.analyze(circuit)).toThrow("row 2 of the trace: a must be an integer from 0 to 15; got 37");
  }
});
