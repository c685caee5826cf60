// A model is planned for one sample, by running its nodes on descriptions of tensors in place of numbers.
import { sizeOf, type ByteType, type ElementType, type Numbers, type Shape, type Tensor } from "../onnx/graph.js";
import type { Layer } from "./layer.js";

export type NumbersType = { new (length: number): Numbers; readonly BYTES_PER_ELEMENT: number };

/** How the numbers of a tensor are made. */
export interface Step {
  /** For one sample. */
  readonly size: number;
  readonly Values: NumbersType;
  readonly inputs: readonly Step[];
  /** It does not depend on the sample, and `constantOf` gives it. */
  readonly isConstant: boolean;
  /** Fills `out` for one sample. The model's input and the layers have none. */
  readonly compute?: (out: Numbers, ...inputs: Numbers[]) => void;
  /** The layer that makes it, for a whole batch at a time: as codes if there is a `quantizer`, or else as floats. */
  readonly layer?: Layer;
  readonly quantizer?: Quantizer;
}

/** A real number is `scale` · (code − `zeroCode`). */
export interface Quantizer {
  readonly type: ByteType;
  readonly scale: number;
  readonly zeroCode: number;
}

/**
 * A tensor. One that takes at most 256 values is held as codes from 0 to 255, with the value of each in `levels`. The
 * code of an int8 is 128 more than it. Dequantising, an activation function, or arithmetic with one number then changes
 * only the levels, and costs nothing for each sample.
 */
export interface Value {
  readonly type: ElementType;
  readonly shape: Shape;
  readonly step: Step;
  readonly levels?: Float32Array;
  /** Set on what comes straight from dequantising bytes: one quantizer, or one for each index of `axis`. */
  readonly quantized?: { readonly quantizers: readonly Quantizer[]; readonly axis: number; readonly codes?: Step };
  /** A way to its codes that is quicker than through its floats. */
  readonly toCodes?: (quantizer: Quantizer) => Step;
}

/** The value of code 0. */
export const LEAST = { int8: -128, uint8: 0 } as const;

export const levelsOf = (level: (code: number) => number): Float32Array =>
  new Float32Array(256).map((_, code) => level(code));

export function stepOf(shape: Shape, Values: NumbersType, inputs: readonly Step[], compute: Step["compute"]): Step {
  return { size: sizeOf(shape), Values, inputs, isConstant: inputs.every((input) => input.isConstant), compute };
}

const constants = new WeakMap<Step, Numbers>();

export function constantOf(step: Step): Numbers {
  let values = constants.get(step);
  if (!values) {
    step.compute!((values = new step.Values(step.size)), ...step.inputs.map(constantOf));
    constants.set(step, values);
  }
  return values;
}

export function constantValue({ type, shape, values }: Tensor): Value {
  if (type === "float" || type === "integer")
    return { type, shape, step: stepOf(shape, values.constructor as NumbersType, [], (out) => out.set(values)) };
  const least = LEAST[type];
  const codes = stepOf(shape, Uint8Array, [], (out) => {
    for (let at = 0; at < out.length; at++) out[at] = values[at] - least;
  });
  return bytesValue(type, shape, codes);
}

export function bytesValue(type: ByteType, shape: Shape, codes: Step): Value {
  return { type, shape, step: codes, levels: levelsOf((code) => code + LEAST[type]) };
}

/** A tensor's values themselves, whether or not it is held as codes. */
export function numbersOf({ shape, step, levels }: Value): Step {
  return levels ? lookUp(shape, step, levels) : step;
}

export function lookUp(shape: Shape, codes: Step, table: Uint8Array | Float32Array): Step {
  return stepOf(shape, table.constructor as NumbersType, [codes], (out, from) => {
    for (let at = 0; at < out.length; at++) out[at] = table[from[at]];
  });
}

/** A tensor that `compute` makes from the values of others. */
export function computed(shape: Shape, inputs: readonly Value[], compute: Step["compute"]): Value {
  const type = inputs.every((input) => input.type === "integer") ? "integer" : "float";
  return {
    type,
    shape,
    step: stepOf(shape, type === "float" ? Float32Array : Float64Array, inputs.map(numbersOf), compute),
  };
}

/** A tensor whose step only picks from the codes or the numbers of `source`, so that they mean what they did. */
export function alike({ type, levels, quantized }: Value, shape: Shape, step: Step): Value {
  return { type, shape, step, levels, quantized: quantized?.codes ? undefined : quantized };
}

const ROUNDER = 2 ** 52 + 2 ** 51;

/** The code of a number of scales. Halves go to the even side. */
export function nearestCode(scales: number, zeroCode: number): number {
  const code = scales + ROUNDER - ROUNDER + zeroCode;
  return code < 0 ? 0 : code > 255 ? 255 : code;
}

/** ONNX divides in float32. */
export const codeOf = (real: number, { scale, zeroCode }: Quantizer): number =>
  nearestCode(Math.fround(real / scale), zeroCode);
