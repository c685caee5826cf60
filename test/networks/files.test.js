import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { encodeImage } from "../../src/apps/index.ts";
import { applyNetwork, parseModel } from "../../src/networks/index.ts";
import { readDataSet, readModel } from "../../src/node/index.ts";
import { range } from "../../src/support/arrays.ts";
import { InexactError } from "../../src/support/errors.ts";
import { Random } from "../../src/support/random.ts";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";
import { GraphBuilder, npyFile } from "../support/onnx.js";
import { CLASSES, randomSamples, SHAPE, smallFile, smallNetwork } from "./small-network.js";

const COUNT = 12;
const file = smallFile();
const model = await parseModel(file);
const samples = randomSamples(COUNT);
const pixels = Uint8Array.from(samples.flatMap((sample) => [...sample]));
const { predictions } = await applyNetwork(model, { samples });

/** Writes files into a new folder, and gives their paths. */
function written(files) {
  const folder = scratchFolder();
  return Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

const idxFile = (bytes, shape) =>
  Uint8Array.of(0, 0, 8, shape.length, ...shape.flatMap((length) => [0, 0, 0, length]), ...bytes);
const runOn = async (content) => applyNetwork(await parseModel(content), { samples });

describe("a model is refused", () => {
  const changed = (change) => {
    const { graph, output } = smallNetwork();
    return graph.file(change(graph, output) ?? output);
  };
  const named = (graph, name) => graph.nodes.find((node) => node.name === name);
  const floatModel = new GraphBuilder([60]);

  test.each([
    [
      "an unknown operator",
      changed((graph, x) => graph.node("LSTM", [x], { name: "memory" })),
      'the operator LSTM (node "memory") cannot be run',
    ],
    [
      "an unknown attribute",
      changed((graph) => void (named(graph, "second").attributes.wrap = 1)),
      'node "second" (Conv) has an attribute that cannot be run: wrap',
    ],
    [
      "no quantising",
      floatModel.file(floatModel.node("MatMul", ["x", floatModel.constant("float", [60, 2], range(120))])),
      /float model.*quantize_static/,
    ],
    [
      "dynamic quantising",
      changed((graph, x) => graph.node("DynamicQuantizeLinear", [x])),
      /quantised dynamically.*quantize_static/,
    ],
    [
      "one float layer",
      changed((graph) => void (named(graph, "last").inputs[1] = graph.constant("float", [60, 2], range(120)))),
      'node "last" (MatMul) works on float weights',
    ],
    ["two activations multiplied", changed((graph, x) => graph.node("MatMul", [x, x])), "by constant weights"],
    [
      "weights that do not fit",
      changed((graph) => void (named(graph, "second").attributes.group = 5)),
      "do not fit its input of 1×4×4×5",
    ],
    [
      "16-bit weights",
      changed((graph) => void (graph.constants.find(({ shape }) => shape.length === 4).type = 5)),
      "holds int16",
    ],
    [
      "a huge stored tensor",
      changed((graph) => void (graph.constants[0].shape = [2 ** 20, 2 ** 20])),
      "past the limit of 268,435,456 stored bytes",
    ],
    [
      "huge pads",
      changed((graph) => void (named(graph, "first").attributes.pads = [0, 0, 1e6, 1e6])),
      "past the limit of 16,777,216 values",
    ],
    [
      "a circle",
      changed((graph, x) => void (named(graph, "first").inputs[2] = x)),
      "which nothing that can be run gives",
    ],
    ["a map for an output", changed(() => "second:0"), "a score for each of its classes, and this one gives 1×5×3×4"],
    ["a file of text", { name: "model.onnx", content: "version https://git-lfs" }, "not an ONNX model"],
  ])("for %s", async (_, content, message) => {
    await expect(runOn(content)).rejects.toThrow(message);
  });

  test("wherever it is cut off", async () => {
    const { length } = file.content;
    for (const end of [
      ...range(1, 12),
      ...range(40).map((step) => 13 + step * Math.floor(length / 41)),
      ...range(length - 12, length),
    ])
      await expect(parseModel({ name: "m", content: file.content.subarray(0, end) })).rejects.toThrow(
        "m: the file is cut off",
      );
  });

  test("with a message, if a changed byte keeps it from running", async () => {
    const random = new Random(1);
    for (let round = 0; round < 150; round++) {
      const content = file.content.with(random.below(file.content.length), random.below(256));
      const outcome = await runOn({ name: "m", content }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(InexactError);
      else expect(outcome.predictions).toHaveLength(COUNT);
    }
  });
});

describe("weights in another file", () => {
  const stored = Int8Array.from(smallNetwork().graph.constants.find(({ shape }) => shape.length === 4).values);
  const bytes = Uint8Array.of(1, 2, 3, ...new Uint8Array(stored.buffer));
  const keptIn = (location) =>
    smallFile({ storage: { external: { location, offset: 3, length: stored.length } } }).content;

  test("are read from the model's folder", async () => {
    const [path] = written({ "m.onnx": keptIn("data/w.bin"), "data/w.bin": bytes });
    expect((await applyNetwork(await readModel(path), { samples })).predictions).toEqual(predictions);
  });

  test("are read from nowhere else, by a path or by a link", async () => {
    const [outside, ...models] = written({
      "w.bin": bytes,
      "in/up.onnx": keptIn("../w.bin"),
      "in/link.onnx": keptIn("link.bin"),
      "in/whole.onnx": "",
    });
    symlinkSync(outside, join(dirname(models[1]), "link.bin"));
    writeFileSync(models[2], keptIn(outside));
    for (const path of models) await expect(readModel(path)).rejects.toThrow("model's own folder");
  });

  test("are refused if they are short or missing", async () => {
    const [short, missing] = written({
      "a.onnx": keptIn("w.bin"),
      "b.onnx": keptIn("none.bin"),
      "w.bin": bytes.subarray(0, 50),
    });
    await expect(readModel(short)).rejects.toThrow('should have 108 values, and "w.bin" has 47');
    await expect(readModel(missing)).rejects.toThrow("none.bin: there is no such file");
  });
});

describe("data", () => {
  const shape = [COUNT, ...SHAPE];
  const good = npyFile(pixels, shape);
  const oneHot = Float32Array.from(predictions.flatMap((label) => range(CLASSES).map((at) => Number(at === label))));
  const runFiles = async (data, labels) => {
    const paths = written({ data, ...(labels && { labels }) });
    return applyNetwork(model, await readDataSet(paths[0], { labels: paths[1] }));
  };

  test.each([
    ["bytes in .npy", good, npyFile(BigInt64Array.from(predictions, BigInt), [COUNT])],
    [
      "flat floats in .npy, with one-hot labels",
      npyFile(Float32Array.from(pixels), [COUNT, 60]),
      npyFile(oneHot, [COUNT, CLASSES]),
    ],
    ["IDX", idxFile(pixels, shape), idxFile(predictions, [COUNT])],
    ["packed IDX", gzipSync(idxFile(pixels, shape)), gzipSync(idxFile(predictions, [COUNT]))],
  ])("is read from %s", async (_, data, labels) => {
    expect(await runFiles(data, labels)).toMatchObject({ predictions, accuracy: 1 });
  });

  test.each([
    ["cut off", good.subarray(0, -1), "the file is cut off: 12×3×4×5 values take 720 bytes, and it has 719"],
    ["cut off and then packed", gzipSync(good.subarray(0, -1)), "the file is cut off: it has 11 of its 12 rows"],
    ["packed and then cut off", gzipSync(good).subarray(0, 300), "the file is cut off"],
    ["of another shape", npyFile(pixels, [COUNT, 6, 10]), "takes samples of 3×4×5"],
    ["in Fortran order", npyFile(pixels, shape, { order: "True" }), "ascontiguousarray"],
    ["of huge samples", npyFile(pixels, [1, 2 ** 20, 2 ** 20]), "past the limit"],
    ["an archive", "PK\x03\x04", "unzip it"],
    ["its own labels", good, "labels are one class for each sample", good],
  ])("is refused if it is %s", async (_, data, message, labels) => {
    await expect(runFiles(data, labels)).rejects.toThrow(message);
  });

  test.each([
    ["first", SHAPE],
    ["last", [4, 5, 3]],
    ["first, of any size", [3, "height", "width"]],
  ])("is read from folders of images, for a model with its channels %s", async (_, modelShape) => {
    const files = { ".DS_Store": "", "cat/notes.txt": "" };
    for (const [index, sample] of samples.entries()) {
      const data = sample.map((_, at) => sample[20 * (at % 3) + Math.floor(at / 3)]);
      files[`${index < 5 ? "cat" : "dog"}/${10 + index}.png`] = await encodeImage({ width: 5, height: 4, data });
    }
    const notes = [];
    const data = await readDataSet(dirname(written(files)[0]), { onNote: (note) => notes.push(note) });
    expect(data.labels).toEqual(range(COUNT).map((index) => Number(index >= 5)));
    expect(notes).toEqual(["the classes, from 0, are cat, dog", expect.stringContaining("notes.txt")]);
    expect((await applyNetwork(await parseModel(smallFile({ shape: modelShape })), data)).predictions).toEqual(
      predictions,
    );
  });

  test("in numbered folders has those numbers for classes, and an image of another size is named", async () => {
    const image = await encodeImage({ width: 4, height: 5, data: new Uint8Array(20) });
    const data = await readDataSet(dirname(dirname(written({ "2/a.png": image, "05/b.png": image })[0])));
    expect(data.labels).toEqual([2, 5]);
    await expect(applyNetwork(model, data)).rejects.toThrow(
      /a\.png" is 4 pixels wide and 5 high, and the model takes 3×4×5/,
    );
  });
});

describe("the command", () => {
  const SPEC = "mul/truncated:width=8,rows=baugh-wooley,drop=8";
  const flags = () =>
    written({
      "m.onnx": file.content,
      "x.npy": npyFile(pixels, [COUNT, ...SHAPE]),
      "y.npy": idxFile(predictions, [COUNT]),
    }).flatMap((path, at) => [["--model", "--data", "--labels"][at], path]);

  test("gives the library's report, and histograms on which analyze finds a layer's error", async () => {
    const folder = join(scratchFolder(), "operands");
    const report = inexactJson(
      "apply",
      "network",
      ...flags(),
      "--mul",
      SPEC,
      "--layer",
      "last=exact",
      "--record",
      folder,
      "--no-savings",
    );
    const expected = await applyNetwork(
      model,
      { samples, labels: predictions },
      { mul: SPEC, layers: { last: "exact" }, savings: false },
    );
    expect({ ...report, model: expected.model, data: expected.data }).toEqual(expected);
    const laws = ["a=histogram:$/2-second-activations.csv", "b=histogram:$/2-second-weights.csv"].flatMap((law) => [
      "--distribution",
      law.replace("$", folder),
    ]);
    // The histograms lose only how the two operands go together.
    expect(inexactJson("analyze", SPEC, ...laws).metrics.med / report.layers[1].error.med).toBeCloseTo(1, 1);
  });

  test("ranks by accuracy in compare", async () => {
    const { circuits } = inexactJson("compare", SPEC, ...flags(), "--app-set", "layer=1=exact", "--threads", "1");
    const { accuracy } = await applyNetwork(
      model,
      { samples, labels: predictions },
      { mul: SPEC, layers: { 1: "exact" }, savings: false },
    );
    expect(circuits.at(-1).values.accuracy).toBe(accuracy);
  });

  test("ends with status 1 if the unseen samples do not confirm an assignment", async () => {
    // The labels are right for the circuit on the half that is seen, and right for exact arithmetic on the other.
    const rough = (await applyNetwork(model, { samples }, { mul: SPEC, savings: false })).predictions;
    const unseen = new Random(1).shuffled(range(COUNT)).slice(COUNT / 2);
    const given = flags();
    writeFileSync(
      given.at(-1),
      idxFile(
        range(COUNT).map((at) => (unseen.includes(at) ? predictions : rough)[at]),
        [COUNT],
      ),
    );
    const { status, stdout } = inexact("apply", "network", ...given, "--candidates", SPEC, "--max-loss", "0");
    expect([status, stdout]).toEqual([1, expect.stringContaining("Not confirmed: on the other 6")]);
  });
});
