import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { applyNetwork } from "../../src/networks/index.ts";
import { OPERATORS } from "../../src/networks/operators/index.ts";
import { readDataSet, readModel } from "../../src/node/index.ts";
import { CASES, INPUT } from "./operator-cases.js";
import { scoresOf } from "./scores.js";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const { outputs } = JSON.parse(gunzipSync(readFileSync(fixture("operators.json.gz"))));

test.each(CASES.map(({ name, file }) => [name, file]))("%s gives what onnxruntime does", async (name, file) => {
  const scores = await scoresOf(file, INPUT);
  expect(scores.length).toBe(outputs[name].length);
  // This allows for float32, and is far below one step of any quantised output.
  const far = outputs[name].flatMap((wanted, at) =>
    Math.abs(scores[at] - wanted) <= 1e-5 * (1 + Math.abs(wanted)) ? [] : [[at, scores[at], wanted]],
  );
  expect(far).toEqual([]);
});

test("every operator has a case, and is in the manual", () => {
  const tried = new Set(CASES.flatMap(({ operators }) => operators));
  const manual = readFileSync(new URL("../../docs/networks.md", import.meta.url), "utf8");
  expect(Object.keys(OPERATORS).filter((name) => !tried.has(name) || !manual.includes(`\`${name}\``))).toEqual([]);
});

// fixtures/quantise.py makes them. Their labels are onnxruntime's predictions.
test.each(["mobile-qdq", "mobile-qlinear", "dense-qdq", "dense-qlinear"])(
  "%s, from onnxruntime's quantiser, predicts as it does there",
  async (name) => {
    const data = await readDataSet(fixture("samples.npy"), { labels: fixture(`${name}.npy`) });
    const { accuracy, predictions } = await applyNetwork(await readModel(fixture(`${name}.onnx`)), data, {
      threads: 1,
    });
    expect(accuracy).toBe(1);
    expect(new Set(predictions).size).toBeGreaterThan(3);
  },
);
