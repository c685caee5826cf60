// The operators whose products go through a multiplier.
import { range, sum } from "../../support/arrays.js";
import { shapeText, sizeOf, type Shape } from "../onnx/graph.js";
import { sumsOf, walk } from "../plan/indices.js";
import type { Layer } from "../plan/layer.js";
import type { Node, Operator } from "../plan/node.js";
import { constantOf, type Step, type Value } from "../plan/values.js";
import { noPadding } from "../plan/padding.js";
import { slidingOf } from "../plan/windows.js";

export const HOW_TO_QUANTISE =
  "In Python, call quantize_static(float_path, int8_path, calibration_reader) of onnxruntime.quantization: docs/networks.md has an example";

export const PRODUCTS = {
  Conv(node) {
    const { shape } = node.input(0);
    const [channels, depth, ...kernel] = node.input(1).shape;
    const groups = node.number("group", 1);
    node.check(
      (node.list("kernel_shape") ?? kernel).join() === kernel.join(),
      "has a kernel_shape that its weights do not have",
    );
    node.check(
      channels % groups === 0 && depth * groups === shape[1],
      `has weights of ${shapeText(node.input(1).shape)} in ${groups} group${groups === 1 ? "" : "s"}, which do not fit its input of ${shapeText(shape)}`,
    );
    const { lengths, origins, offsets, channelSize, padding } = slidingOf(node, shape, kernel);
    const taps = sumsOf([range(depth).map((channel) => channel * channelSize), Array.from(offsets)]);
    const wiring = {
      origins,
      offsets: taps,
      channels,
      groups,
      groupStride: depth * channelSize,
      padding,
      isChannelsLast: false,
    };
    return layerOf(node, [1, channels, ...lengths], wiring, { channelAxis: 0 });
  },
  MatMul: (node) => matrixProduct(node, { channelAxis: 1 }),
  Gemm(node) {
    node.choice("transA", [0]);
    const channelAxis = node.choice("transB", [0, 1]) === 1 ? 0 : 1;
    return matrixProduct(node, { channelAxis, alpha: node.number("alpha", 1), beta: node.number("beta", 1) });
  },
} satisfies Record<string, Operator>;

type Wiring = Pick<Layer, "origins" | "offsets" | "channels" | "groups" | "groupStride" | "padding" | "isChannelsLast">;

interface Form {
  /** The axis of the weights along which the output channels lie. */
  readonly channelAxis: 0 | 1;
  /** The factors of the products and of the bias. */
  readonly alpha?: number;
  readonly beta?: number;
}

function matrixProduct(node: Node, form: Form): Value {
  const [{ shape }, weights] = [node.input(0), node.input(1)];
  checkWeights(node);
  const [channels, taps] = [weights.shape[form.channelAxis], weights.shape[1 - form.channelAxis]];
  node.check(
    weights.shape.length === 2 && shape.at(-1) === taps,
    `has weights of ${shapeText(weights.shape)}, which do not fit its input of ${shapeText(shape)}`,
  );
  const [origins, offsets] = [walk([sizeOf(shape) / taps], [taps]), walk([taps], [1])];
  const wiring = {
    origins,
    offsets,
    channels,
    groups: 1,
    groupStride: 0,
    padding: noPadding(sizeOf(shape)),
    isChannelsLast: true,
  };
  return layerOf(node, [...shape.slice(0, -1), channels], wiring, form);
}

function checkWeights(node: Node): void {
  const isSound = !node.input(0).step.isConstant && node.input(1).step.isConstant;
  node.check(isSound, "must multiply activations, its first input, by constant weights, its second");
}

/** The node's inputs are the activations, the weights and perhaps a bias. */
function layerOf(node: Node, shape: Shape, wiring: Wiring, { channelAxis, alpha = 1, beta = 1 }: Form): Value {
  const [input, weights] = [node.input(0), node.input(1)];
  const { channels } = wiring;
  checkWeights(node);
  node.checkShape(shape);
  node.checkReads(sizeOf(shape) * wiring.offsets.length);
  if (!input.quantized || !weights.quantized)
    node.refuse(
      `works on float ${weights.quantized ? "activations" : "weights"}, and both must be quantised to 8 bits`,
      { advice: [HOW_TO_QUANTISE] },
    );
  node.check(input.quantized.quantizers.length === 1, "needs one scale for all its activations");
  const [activation] = input.quantized.quantizers;
  const { quantizers, axis, codes = weights.step } = weights.quantized;
  node.check(
    quantizers.length === 1 || axis === channelAxis,
    "needs one scale for its weights, or one for each output channel",
  );

  const byChannel = range(channels).map((channel) => quantizers[channel] ?? quantizers[0]);
  const scales = byChannel.map(({ scale }) => alpha * activation.scale * scale);
  const bias = node.constant(2) ?? [0];
  node.check(
    bias.length === 1 || bias.length === channels,
    `has ${bias.length} biases for ${channels} output channels`,
  );
  // The QLinear operators take a bias in the units of the sum.
  const biases = scales.map(
    (scale, channel) => (bias[channel] ?? bias[0]) * (node.inputs[2]?.type === "integer" ? scale : beta),
  );
  node.check(Number.isFinite(sum(scales) + sum(biases)), "has a bias or a factor that is not a number");
  const stored = constantOf(codes) as Uint8Array;
  const layer: Layer = {
    ...wiring,
    name: node.source.name,
    operator: node.source.operator,
    activationType: activation.type,
    activationZeroCode: activation.zeroCode,
    weightType: quantizers[0].type,
    weights: channelAxis === 0 ? stored : transposed(stored, channels),
    weightZeroCodes: byChannel.map(({ zeroCode }) => zeroCode),
    scales,
    biases,
  };
  const step: Step = { size: sizeOf(shape), Values: Float32Array, inputs: [input.step], isConstant: false, layer };
  return { type: "float", shape, step, toCodes: (quantizer) => ({ ...step, Values: Uint8Array, quantizer }) };
}

function transposed(matrix: Uint8Array, columns: number): Uint8Array {
  const rows = matrix.length / columns;
  const out = new Uint8Array(matrix.length);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) out[column * rows + row] = matrix[at++];
  }
  return out;
}
