// The QLinear form. Each of its operators is the plain one between dequantising and quantising, as the QDQ form spells out.
import { range } from "../../support/arrays.js";
import type { Node, Operator } from "../plan/node.js";
import type { Value } from "../plan/values.js";
import { ELEMENTWISE } from "./elementwise.js";
import { MOVEMENTS } from "./movements.js";
import { PRODUCTS } from "./products.js";
import { dequantize, quantize } from "./quantize.js";
import { REDUCTIONS } from "./reductions.js";

/** A tensor is followed among the inputs by its scale and its zero point. */
const realAt = (node: Node, index: number, axis?: number): Value =>
  dequantize(node, node.input(index), index + 1, axis);

/** For an operator whose inputs are `count` tensors, and then the scale and the zero point of its output. */
function around(plain: Operator, count: number): Operator {
  return (node) => {
    const real = plain(node.on(range(count).map((index) => realAt(node, 3 * index, -1)))) as Value;
    return quantize(node, real, 3 * count, node.input(0).type);
  };
}

function aroundPool(plain: Operator): Operator {
  return (node) => {
    node.choice("channels_last", [0]);
    return around(plain, 1)(node);
  };
}

export const QLINEAR = {
  QLinearConv(node) {
    const real = PRODUCTS.Conv(node.on([realAt(node, 0), realAt(node, 3, 0), node.inputs[8]]));
    return quantize(node, real, 6, node.input(0).type);
  },
  QLinearMatMul: around(PRODUCTS.MatMul, 2),
  QGemm(node) {
    const real = PRODUCTS.Gemm(
      node.on([realAt(node, 0), realAt(node, 3, node.number("transB", 0) ? 0 : 1), node.inputs[6]]),
    );
    return node.inputs[7] ? quantize(node, real, 7, node.input(0).type) : real;
  },
  QLinearAdd: around(ELEMENTWISE.Add, 2),
  QLinearMul: around(ELEMENTWISE.Mul, 2),
  QLinearLeakyRelu: around(ELEMENTWISE.LeakyRelu, 1),
  QLinearSigmoid: around(ELEMENTWISE.Sigmoid, 1),
  QLinearAveragePool: aroundPool((node) => REDUCTIONS.AveragePool(node)),
  QLinearGlobalAveragePool: aroundPool(REDUCTIONS.GlobalAveragePool),
  QLinearSoftmax: (node) => around(REDUCTIONS.Softmax, 1)(node.on(node.inputs, { opset: node.number("opset", 13) })),
  QLinearConcat(node) {
    const parts = range(Math.floor(node.inputs.length / 3)).map((index) => realAt(node, 2 + 3 * index));
    return quantize(node, MOVEMENTS.Concat(node.on(parts)), 0, node.input(2).type);
  },
} satisfies Record<string, Operator>;
