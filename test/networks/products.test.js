// A layer on an approximate multiplier, against the rule of docs/networks.md written out in plain loops.
import { expect, test } from "vitest";
import { andProducts, buildCircuit, dadda } from "../../src/blocks/index.ts";
import { design, evaluate } from "../../src/index.ts";
import { applyNetwork, parseModel } from "../../src/networks/index.ts";
import { Multiplier } from "../../src/networks/multiplier.ts";
import { range, sum } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { GraphBuilder, sizeOf } from "../support/onnx.js";
import { scoresOf } from "./scores.js";

/** Its results lie further apart than 16 bits hold. */
const wild = buildCircuit(
  { name: "wild", inputs: ["a", "b"].map((name) => ({ name, width: 8 })), operation: { kind: "mul" } },
  (net, a, b) => [...andProducts(net, a, b).reduce(dadda).add(), net.and(a[1], b[2])],
);
const CIRCUITS = [
  design("mul/r4abm:width=8,p=7"),
  design("mul/bam:width=8,vbl=4,hbl=2"),
  design("mul/r4abm:width=10,p=6"),
  wild,
];
const LEAST = { int8: -128, uint8: 0 };

function randomLayer(seed) {
  const random = new Random(seed);
  const [pick, two] = [
    (...items) => items[random.below(items.length)],
    (least, most) => [0, 1].map(() => least + random.below(most - least + 1)),
  ];
  const [groups, perGroup] = pick([1, 1], [1, 19], [2, 5], [3, 2], [18, 1]);
  const [depth, channels] = [groups > 3 ? 1 : pick(1, 3, 6), groups * perGroup];
  const [xType, wType] = [pick("int8", "uint8"), pick("int8", "int8", "uint8")];
  const bytes = (type, count) => range(count).map(() => LEAST[type] + random.below(256));
  const [sides, kernel] = [two(5, 6), two(1, 3)];
  return {
    ...{ groups, perGroup, depth, channels, xType, wType, sides, kernel, strides: two(1, 2), dilations: two(1, 2) },
    pads: [...two(0, 2), ...two(0, 1)],
    xZero: bytes(xType, 1)[0],
    wZeros: pick(range(channels).fill(0), bytes(wType, channels)),
    weights: bytes(wType, channels * depth * sizeOf(kernel)),
    samples: range(2).map(() => bytes(xType, groups * depth * sizeOf(sides))),
    circuit: CIRCUITS[seed % CIRCUITS.length],
    swap: pick(false, true),
  };
}

/** All scales are 1, so that the output is the sum itself, or that over `step` in int8. */
function fileOf({ groups, depth, channels, sides, kernel, strides, dilations, pads, ...layer }, step) {
  const graph = new GraphBuilder([groups * depth, ...sides], { type: layer.xType });
  const x = graph.node("DequantizeLinear", ["x", graph.scalar(1), graph.scalar(layer.xZero, layer.xType)]);
  const w = graph.weights(
    [channels, depth, ...kernel],
    layer.weights,
    layer.wZeros.map(() => 1),
    { type: layer.wType, zero: layer.wZeros },
  );
  const y = graph.node("Conv", [x, w], { group: groups, strides, dilations, pads });
  return graph.file(graph.node("Flatten", [step ? graph.rounded(y, step, 3) : y]));
}

/** For each output, its channel and the stored operands of its products. */
function outputsOf({ perGroup, depth, channels, sides, kernel, strides, dilations, pads, xZero, weights, samples }) {
  const [rows, columns] = [0, 1].map(
    (axis) =>
      Math.floor(
        (sides[axis] + pads[axis] + pads[axis + 2] - (kernel[axis] - 1) * dilations[axis] - 1) / strides[axis],
      ) + 1,
  );
  const outputs = [];
  for (const sample of samples)
    for (const channel of range(channels))
      for (const position of range(rows * columns)) {
        const pairs = range(depth * sizeOf(kernel)).map((tap) => {
          const plane = Math.floor(channel / perGroup) * depth + Math.floor(tap / sizeOf(kernel));
          const y =
            Math.floor(position / columns) * strides[0] +
            (Math.floor(tap / kernel[1]) % kernel[0]) * dilations[0] -
            pads[0];
          const x = (position % columns) * strides[1] + (tap % kernel[1]) * dilations[1] - pads[1];
          const isInside = y >= 0 && y < sides[0] && x >= 0 && x < sides[1];
          return [
            isInside ? sample[(plane * sides[0] + y) * sides[1] + x] : xZero,
            weights[channel * depth * sizeOf(kernel) + tap],
          ];
        });
        outputs.push({ channel, pairs });
      }
  return outputs;
}

const known = new Map(CIRCUITS.map((circuit) => [circuit, new Map()]));

/** What the circuit gets for two stored values, and what its error adds to their product. */
function use({ circuit, swap, xType, wType }, pair) {
  const [{ signed, wires }] = circuit.inputs;
  const values = pair.map((value, at) =>
    signed && wires.length === 8 && [xType, wType][at] === "uint8" ? value - 128 : value,
  );
  const operands = signed ? values : values.map(Math.abs);
  const ordered = swap ? operands.toReversed() : operands;
  const [results, key] = [known.get(circuit), 1024 * ordered[0] + ordered[1]];
  if (!results.has(key)) results.set(key, Number(evaluate(circuit, ordered)));
  const sign = !signed && values[0] < 0 !== values[1] < 0 ? -1 : 1;
  return { operands, error: sign * results.get(key) - values[0] * values[1] };
}

function roundToEven(value) {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

test.each(range(16))(
  "random convolution %i has the sums, the errors and the operands of the plain loops",
  async (seed) => {
    const layer = randomLayer(seed);
    const { circuit, swap, samples, xZero, wZeros } = layer;
    const outputs = outputsOf(layer).map((output) => ({
      ...output,
      uses: output.pairs.map((pair) => use(layer, pair)),
    }));
    const sums = outputs.map(({ channel, pairs, uses }) =>
      sum(pairs.map(([a, w], at) => (a - xZero) * (w - wZeros[channel]) + uses[at].error)),
    );
    const multiplier = new Multiplier(circuit, swap);
    const step = seed % 2 ? 512 : 4;
    for (const backend of ["simd", "js"]) {
      expect(await scoresOf(fileOf(layer), samples.flat(), { multiplier, backend })).toEqual(
        sums.map((total) => total + 0),
      );
      const rounded = sums.map((total) => step * Math.min(Math.max(roundToEven(total / step), -131), 124) + 0);
      expect(await scoresOf(fileOf(layer, step), samples.flat(), { multiplier, backend })).toEqual(rounded);
    }

    const options = { mul: circuit, swap, record: true, savings: false, backend: seed % 3 ? "simd" : "js" };
    const { layers, histograms } = await applyNetwork(await parseModel(fileOf(layer)), { samples }, options);
    const uses = outputs.flatMap((output) => output.uses);
    const mean = (of) => expect.closeTo(sum(uses.map(({ error }) => of(error))) / uses.length, 6);
    expect(layers[0].multiplications * samples.length).toBe(uses.length);
    expect(layers[0].error).toMatchObject({
      er: mean((error) => Number(error !== 0)),
      med: mean(Math.abs),
      bias: mean(Number),
    });
    expect(layers[0].error.wce).toBe(uses.reduce((most, { error }) => Math.max(most, Math.abs(error)), 0));
    const counted = (side) =>
      uses.reduce(
        (counts, { operands }) => counts.set(operands[side], (counts.get(operands[side]) ?? 0) + 1),
        new Map(),
      );
    expect([new Map(histograms.all.activations), new Map(histograms.all.weights)]).toEqual([counted(0), counted(1)]);
  },
);

test("a layer with more positions than the kernels take at once is the same in JavaScript", async () => {
  const random = new Random(1);
  const bytes = (count) => range(count).map(() => random.below(256) - 128);
  const layer = {
    ...randomLayer(1),
    groups: 1,
    depth: 1,
    channels: 5,
    sides: [53, 53],
    kernel: [3, 3],
    strides: [1, 1],
    xType: "int8",
    wType: "int8",
  };
  const file = fileOf({ ...layer, xZero: -7, wZeros: [0], weights: bytes(45) }, 256);
  const [batch, multiplier] = [bytes(3 * 53 * 53), new Multiplier(CIRCUITS[0])];
  expect((await scoresOf(file, batch, { multiplier })).join()).toBe(
    (await scoresOf(file, batch, { multiplier, backend: "js" })).join(),
  );
});
