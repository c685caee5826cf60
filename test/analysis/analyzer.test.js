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
