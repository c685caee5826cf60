import { sizeOf, type ByteType, type ElementType } from "../onnx/graph.js";
import { DATA_TYPES } from "../onnx/tensors.js";
import type { Node, Operator } from "../plan/node.js";
import {
  bytesValue,
  codeOf,
  LEAST,
  levelsOf,
  lookUp,
  numbersOf,
  stepOf,
  type Quantizer,
  type Step,
  type Value,
} from "../plan/values.js";

export const QUANTIZERS = {
  QuantizeLinear(node) {
    node.ignore("saturate");
    node.choice("block_size", [0]);
    const type = DATA_TYPES[node.choice("output_dtype", [0, 2, 3])]?.type ?? "uint8";
    return quantize(node, node.input(0), 1, type, node.number("axis", 1));
  },
  DequantizeLinear(node) {
    node.choice("block_size", [0]);
    node.choice("output_dtype", [0, 1]);
    return dequantize(node, node.input(0), 1, node.number("axis", 1));
  },
} satisfies Record<string, Operator>;

/** The node's inputs from `first` on are the scale and the zero point, whose type, if it is given, overrides `usualType`. */
export function quantize(node: Node, value: Value, first: number, usualType: ElementType, givenAxis = 1): Value {
  const type = node.inputs[first + 1]?.type ?? usualType;
  if (type !== "int8" && type !== "uint8") node.refuse("must quantise to int8 or uint8");
  const { scales, zeros, axis } = parametersOf(node, value, first, givenAxis);
  const quantizers = quantizersOf(type, scales, zeros);
  if (quantizers.length === 1) return bytesValue(type, value.shape, codesOf(value, quantizers[0]));
  const run = sizeOf(value.shape.slice(axis + 1));
  const codes = stepOf(value.shape, Uint8Array, [numbersOf(value)], (out, reals) => {
    for (let at = 0; at < out.length; at++)
      out[at] = codeOf(reals[at], quantizers[Math.floor(at / run) % scales.length]);
  });
  return bytesValue(type, value.shape, codes);
}

export function codesOf({ shape, step, levels, toCodes }: Value, quantizer: Quantizer): Step {
  if (toCodes) return toCodes(quantizer);
  if (levels) {
    const table = Uint8Array.from(levels, (level) => codeOf(level, quantizer));
    return table.every((code, index) => code === index) ? step : lookUp(shape, step, table);
  }
  const codes = stepOf(shape, Uint8Array, [step], (out, reals) => {
    for (let at = 0; at < out.length; at++) out[at] = codeOf(reals[at], quantizer);
  });
  return { ...codes, quantizer };
}

/** The node's inputs from `first` on are the scale and the zero point. */
export function dequantize(node: Node, value: Value, first: number, givenAxis = 1): Value {
  const { type, shape, step } = value;
  if (type === "float") node.refuse("is given floats where it needs quantised values");
  const { scales, zeros, axis } = parametersOf(node, value, first, givenAxis);
  const quantizers = type === "integer" ? undefined : quantizersOf(type, scales, zeros);
  if (quantizers?.length === 1) {
    const [{ scale, zeroCode }] = quantizers;
    return {
      type: "float",
      shape,
      step,
      levels: levelsOf((code) => (code - zeroCode) * scale),
      quantized: { quantizers, axis },
    };
  }
  const run = sizeOf(shape.slice(axis + 1));
  // A bias has up to 32 bits, which float32 would round.
  const reals = stepOf(shape, quantizers ? Float32Array : Float64Array, [numbersOf(value)], (out, stored) => {
    for (let at = 0; at < out.length; at++) {
      const index = Math.floor(at / run) % scales.length;
      out[at] = (stored[at] - zeros[index]) * scales[index];
    }
  });
  return { type: "float", shape, step: reals, quantized: quantizers && { quantizers, axis, codes: step } };
}

const quantizersOf = (type: ByteType, scales: readonly number[], zeros: readonly number[]): Quantizer[] =>
  scales.map((scale, index) => ({ type, scale, zeroCode: zeros[index] - LEAST[type] }));

function parametersOf(
  node: Node,
  { shape }: Value,
  first: number,
  givenAxis: number,
): { scales: number[]; zeros: number[]; axis: number } {
  node.input(first);
  const [scales, zeros = [0]] = [node.constant(first)!, node.constant(first + 1)];
  node.check(
    scales.every((scale) => scale > 0 && scale < Infinity),
    "has a scale that is not a positive number",
  );
  node.check(
    zeros.length === 1 || zeros.length === scales.length,
    `has ${scales.length} scales and ${zeros.length} zero points`,
  );
  const axis = scales.length === 1 ? 0 : node.axis(givenAxis, shape.length);
  node.check(
    scales.length === 1 || scales.length === shape[axis],
    `has ${scales.length} scales for an axis of ${shape[axis]}`,
  );
  return { scales, zeros: scales.map((_, index) => zeros[index] ?? zeros[0]), axis };
}
