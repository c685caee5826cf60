import { range } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { GraphBuilder, sizeOf } from "../support/onnx.js";

export const SHAPE = [3, 4, 5];
export const CLASSES = 6;

/** Three layers with random weights, `first`, `second` and `last`, on pixels from 0 to 255. */
export function smallNetwork({ shape = SHAPE, storage, ...options } = {}) {
  const random = new Random(5);
  const graph = new GraphBuilder(shape, options);
  const weights = (shape, scale, storage) =>
    graph.weights(
      shape,
      range(sizeOf(shape)).map(() => random.below(255) - 127),
      scale,
      { storage },
    );
  let x = graph.rounded("x", 1, -128);
  if (shape[2] === 3) x = graph.rounded(graph.node("Transpose", [x], { perm: [0, 3, 1, 2] }), 1, -128);
  x = graph.rounded(graph.node("Sub", [x, graph.scalar(128)]), 1);
  x = graph.rounded(
    graph.node("Conv", [x, weights([4, 3, 3, 3], 1 / 512, storage)], { name: "first", pads: [1, 1, 1, 1] }),
    1,
  );
  x = graph.rounded(graph.node("Conv", [x, weights([5, 4, 2, 2], 1 / 256)], { name: "second" }), 1);
  x = graph.rounded(graph.node("Reshape", [x, graph.integers(options.batch ?? -1, 60)]), 1);
  return { graph, output: graph.node("MatMul", [x, weights([60, CLASSES], 1 / 512)], { name: "last" }) };
}

export function smallFile(options) {
  const { graph, output } = smallNetwork(options);
  return graph.file(output);
}

export function randomSamples(count) {
  const random = new Random(9);
  return range(count).map(() => Uint8Array.from({ length: sizeOf(SHAPE) }, () => random.below(256)));
}
