// Activation functions and arithmetic, in float32 as ONNX has them. None of it goes through the multiplier.
import { shapeText, sizeOf, type Numbers } from "../onnx/graph.js";
import { DATA_TYPES } from "../onnx/tensors.js";
import { broadcast, commonShape } from "../plan/indices.js";
import type { Node, Operator } from "../plan/node.js";
import {
  codeOf,
  computed,
  constantOf,
  constantValue,
  numbersOf,
  stepOf,
  type Quantizer,
  type Step,
  type Value,
} from "../plan/values.js";

type Unary = (x: number) => number;
type Binary = (x: number, y: number) => number;

const clamp = (x: number, least: number, most: number): number => Math.min(Math.max(x, least), most);
const softplus: Unary = (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/** By the series 2x/√π · e^(−x²) · Σ (2x²)^n / (2n + 1)!!, whose terms have one sign. Past 5 it is ±1 in float32. */
function erf(x: number): number {
  if (!(Math.abs(x) < 5)) return Math.sign(x);
  let total = 0;
  for (let term = 1, odd = 3; term > 1e-12 * total; term *= (2 * x * x) / odd, odd += 2) total += term;
  return ((2 * x) / Math.sqrt(Math.PI)) * Math.exp(-x * x) * total;
}

const unary =
  (functionOf: (node: Node) => Unary): Operator =>
  (node) =>
    map(node.input(0), functionOf(node));
const binary =
  (operation: Binary): Operator =>
  (node) =>
    node.inputs
      .slice(1)
      .reduce<Value>((left, _, index) => combine(node, left, node.input(index + 1), operation), node.input(0));

export const ELEMENTWISE = {
  Relu: unary(() => (x) => Math.max(x, 0)),
  Clip: unary((node) => {
    const [least = node.number("min", -Infinity)] = node.constant(1) ?? [];
    const [most = node.number("max", Infinity)] = node.constant(2) ?? [];
    return (x) => clamp(x, least, most);
  }),
  LeakyRelu: unary((node) => {
    const alpha = node.number("alpha", Math.fround(0.01));
    return (x) => (x < 0 ? alpha * x : x);
  }),
  Elu: unary((node) => {
    const alpha = node.number("alpha", 1);
    return (x) => (x < 0 ? alpha * Math.expm1(x) : x);
  }),
  Selu: unary((node) => {
    const [alpha, gamma] = [node.number("alpha", 1.6732632), node.number("gamma", 1.050701)];
    return (x) => gamma * (x < 0 ? alpha * Math.expm1(x) : x);
  }),
  Gelu: unary((node) =>
    node.choice("approximate", ["none", "tanh"]) === "none"
      ? (x) => (x / 2) * (1 + erf(x * Math.SQRT1_2))
      : (x) => (x / 2) * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (x + 0.044715 * x ** 3))),
  ),
  Sigmoid: unary(() => (x) => 1 / (1 + Math.exp(-x))),
  HardSigmoid: unary((node) => {
    const [alpha, beta] = [node.number("alpha", Math.fround(0.2)), node.number("beta", 0.5)];
    return (x) => clamp(alpha * x + beta, 0, 1);
  }),
  HardSwish: unary(() => (x) => x * clamp(x / 6 + 0.5, 0, 1)),
  Softplus: unary(() => softplus),
  Mish: unary(() => (x) => x * Math.tanh(softplus(x))),
  Tanh: unary(() => Math.tanh),
  Erf: unary(() => erf),
  Exp: unary(() => Math.exp),
  Sqrt: unary(() => Math.sqrt),
  Abs: unary(() => Math.abs),
  Neg: unary(() => (x) => -x),

  Add: binary((x, y) => x + y),
  Sum: binary((x, y) => x + y),
  Sub: binary((x, y) => x - y),
  Mul: binary((x, y) => x * y),
  Div: (node) => binary(node.input(0).type === "integer" ? (x, y) => Math.trunc(x / y) : (x, y) => x / y)(node),
  Pow: binary(Math.pow),
  Max: binary(Math.max),
  Min: binary(Math.min),
  PRelu: binary((x, slope) => (x < 0 ? slope * x : x)),

  BatchNormalization(node) {
    node.ignore("momentum");
    node.choice("training_mode", [0]);
    const input = node.input(0);
    const epsilon = node.number("epsilon", 1e-5);
    const [gains, biases, means, variances] = [1, 2, 3, 4].map((index) => {
      node.check(sizeOf(node.input(index).shape) === input.shape[1], "needs four numbers for each channel");
      return node.constant(index)!;
    });
    const shape = input.shape.map((length, axis) => (axis === 1 ? length : 1));
    const byChannel = (values: number[]): Value =>
      constantValue({ type: "float", shape, values: Float32Array.from(values) });
    const factors = gains.map((gain, channel) => gain / Math.sqrt(variances[channel] + epsilon));
    const shifts = biases.map((bias, channel) => bias - means[channel] * factors[channel]);
    return combine(
      node,
      combine(node, input, byChannel(factors), (x, y) => x * y),
      byChannel(shifts),
      (x, y) => x + y,
    );
  },

  Cast(node) {
    node.ignore("saturate");
    const [input, type] = [node.input(0), DATA_TYPES[node.choice("to", [1, 6, 7, 11])]!.type];
    if (type === "float") return { ...input, type };
    return { type, shape: input.shape, step: numbersOf(map(input, Math.trunc)) };
  },
} satisfies Record<string, Operator>;

function map(value: Value, operation: Unary): Value {
  const { shape, step, levels } = value;
  if (levels) return { type: "float", shape, step, levels: levels.map((level) => operation(level)) };
  return computed(shape, [value], (out, from) => {
    for (let at = 0; at < out.length; at++) out[at] = operation(from[at]);
  });
}

function combine(node: Node, left: Value, right: Value, operation: Binary): Value {
  const shape = node.checkShape(
    commonShape(left.shape, right.shape) ??
      node.refuse(`cannot join shapes of ${shapeText(left.shape)} and ${shapeText(right.shape)}`),
  );
  if (left.levels && right.step.isConstant && right.step.size === 1) {
    const [y] = constantOf(numbersOf(right));
    return map({ ...left, shape }, (x) => operation(x, y));
  }
  const [leftAt, rightAt] = [broadcast(left.shape, shape), broadcast(right.shape, shape)];
  const reals = computed(shape, [left, right], (out, xs, ys) => {
    for (let at = 0; at < out.length; at++) out[at] = operation(xs[leftAt[at]], ys[rightAt[at]]);
  });
  const [leftLevels, rightLevels] = [left.levels, right.levels];
  if (!leftLevels || !rightLevels) return reals;

  // From two codes to a code, as in a residual sum, is one look-up.
  const toCodes = (quantizer: Quantizer): Step => {
    const table = new Uint8Array(256 * 256);
    for (let at = 0; at < table.length; at++)
      table[at] = codeOf(Math.fround(operation(leftLevels[at >> 8], rightLevels[at & 255])), quantizer);
    const isAlike = left.step.size === leftAt.length && right.step.size === rightAt.length;
    if (isAlike)
      return stepOf(shape, Uint8Array, [left.step, right.step], (out, xs, ys) => lookUpPairs(out, table, xs, ys));
    return stepOf(shape, Uint8Array, [left.step, right.step], (out, xs, ys) => {
      for (let at = 0; at < out.length; at++) out[at] = table[(xs[leftAt[at]] << 8) | ys[rightAt[at]]];
    });
  };
  return { ...reals, toCodes };
}

function lookUpPairs(out: Numbers, table: Uint8Array, xs: Numbers, ys: Numbers): void {
  for (let at = 0; at < out.length; at++) out[at] = table[(xs[at] << 8) | ys[at]];
}
