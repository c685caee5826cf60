// Operators that only make, move or reshape values. Exporters also use them to work out shapes, which are constants here.
import { range, sum } from "../../support/arrays.js";
import { shapeText, sizeOf, type Numbers, type Shape } from "../onnx/graph.js";
import { broadcast, commonShape, OUTSIDE, stridesOf, sumsOf, walk } from "../plan/indices.js";
import type { Node, Operator } from "../plan/node.js";
import {
  alike,
  computed,
  constantValue,
  numbersOf,
  stepOf,
  type Quantizer,
  type Step,
  type Value,
} from "../plan/values.js";
import { codesOf } from "./quantize.js";

export const MOVEMENTS = {
  Constant(node) {
    const tensor = node.tensor("value");
    if (tensor) return constantValue(tensor);
    const [name = "value"] = ["value_int", "value_ints", "value_float", "value_floats"].filter((name) =>
      node.unread.has(name),
    );
    const values = Float64Array.from(name.endsWith("s") ? node.list(name)! : [node.number(name)]);
    return constantValue({
      type: name.includes("int") ? "integer" : "float",
      shape: name.endsWith("s") ? [values.length] : [],
      values,
    });
  },
  Shape(node) {
    const { shape } = node.input(0);
    const values = Float64Array.from(shape.slice(node.number("start", 0), node.number("end", shape.length)));
    return constantValue({ type: "integer", shape: [values.length], values });
  },
  Identity: (node) => node.input(0),
  Dropout(node) {
    node.ignore("ratio", "seed");
    node.check(!node.constant(2)?.[0], "is set for training");
    return node.input(0);
  },

  Reshape(node) {
    node.ignore("allowzero");
    const input = node.input(0);
    const given = node.constant(1) ?? node.refuse("lacks its shape");
    const lengths = given.map((length, axis) => (length === 0 ? input.shape[axis] : length));
    // A model for a fixed number of samples has that number in its shapes.
    if (!input.step.isConstant && lengths[0] === node.context.batch) lengths[0] = 1;
    const rest = input.step.size / sizeOf(lengths.filter((length) => length !== -1));
    const shape = lengths.map((length) => (length === -1 ? rest : length));
    const fits = sizeOf(shape) === input.step.size && shape.every((length) => Number.isInteger(length) && length > 0);
    node.check(fits, `cannot make ${shapeText(given)} of ${shapeText(input.shape)}`);
    return reshaped(input, shape);
  },
  Flatten(node) {
    const { shape } = node.input(0);
    const axis = node.number("axis", 1);
    return reshaped(node.input(0), [sizeOf(shape.slice(0, axis)), sizeOf(shape.slice(axis))]);
  },
  Squeeze(node) {
    const { shape, step } = node.input(0);
    const axes = (node.list("axes") ?? node.constant(1))?.map((axis) => node.axis(axis, shape.length));
    node.check(
      !axes?.some((axis) => shape[axis] !== 1),
      `cannot drop an axis of ${shapeText(shape)} that is longer than 1`,
    );
    const isKept = (length: number, axis: number): boolean =>
      axes ? !axes.includes(axis) : length > 1 || (axis === 0 && !step.isConstant);
    return reshaped(node.input(0), shape.filter(isKept));
  },
  Unsqueeze(node) {
    const shape = [...node.input(0).shape];
    const given = node.list("axes") ?? node.constant(1) ?? node.refuse("lacks its axes");
    const axes = given.map((axis) => node.axis(axis, shape.length + given.length));
    for (const axis of axes.sort((x, y) => x - y)) shape.splice(axis, 0, 1);
    return reshaped(node.input(0), shape);
  },

  Transpose(node) {
    const { shape } = node.input(0);
    const order = node.list("perm") ?? range(shape.length).reverse();
    node.check(
      order.toSorted((x, y) => x - y).join() === range(shape.length).join(),
      "has a perm that does not name each axis once",
    );
    const [lengths, strides] = [shape, stridesOf(shape)].map((list) => order.map((axis) => list[axis]));
    return picked(node.input(0), node.checkShape(lengths), walk(lengths, strides));
  },
  Expand(node) {
    const input = node.input(0);
    const shape =
      commonShape(input.shape, node.constant(1) ?? []) ?? node.refuse(`cannot expand ${shapeText(input.shape)} so`);
    return picked(input, node.checkShape(shape), broadcast(input.shape, shape));
  },
  Gather(node) {
    const { shape } = node.input(0);
    const axis = node.axis(node.number("axis", 0), shape.length);
    const lengths = node.input(1).shape;
    const indices = node.constant(1)!.map((index) => (index < 0 ? index + shape[axis] : index));
    node.check(
      indices.every((index) => index >= 0 && index < shape[axis]),
      `has an index beyond an axis of ${shape[axis]}`,
    );
    return reshaped(selected(node, new Map([[axis, indices]])), shape.toSpliced(axis, 1, ...lengths));
  },
  Slice(node) {
    const { shape } = node.input(0);
    const [starts = [], ends = [], axes = range(starts.length), steps] = ["starts", "ends", "axes", "steps"].map(
      (name, index) => node.list(name) ?? node.constant(index + 1),
    );
    const cuts = axes.map((given, index): [number, number[]] => {
      const [axis, step] = [node.axis(given, shape.length), steps?.[index] ?? 1];
      const [least, most] = step > 0 ? [0, shape[axis]] : [-1, shape[axis] - 1];
      const [start, end] = [starts[index], ends[index]].map((at) =>
        Math.min(Math.max(at < 0 ? at + shape[axis] : at, least), most),
      );
      node.check(step !== 0 && (end - start) / step > 0, "would keep nothing");
      return [axis, range(Math.ceil((end - start) / step)).map((count) => start + count * step)];
    });
    return selected(node, new Map(cuts));
  },
  Split(node) {
    node.ignore("num_outputs");
    const { shape } = node.input(0);
    const axis = node.axis(node.number("axis", 0), shape.length);
    const parts = node.source.outputs.length;
    const even = Math.ceil(shape[axis] / parts);
    const lengths =
      node.list("split") ?? node.constant(1) ?? range(parts).map((part) => Math.min(even, shape[axis] - part * even));
    node.check(
      sum(lengths) === shape[axis] && lengths.every((length) => length > 0),
      `has parts that do not make up an axis of ${shape[axis]}`,
    );
    return lengths.map((length, part) => {
      const start = sum(lengths.slice(0, part));
      return selected(node, new Map([[axis, range(start, start + length)]]));
    });
  },
  Pad(node) {
    const { shape } = node.input(0);
    const mode = node.choice("mode", ["constant", "edge", "reflect"]);
    const pads = node.list("pads") ?? node.constant(1) ?? [];
    const [filler = node.number("value", 0)] = node.constant(2) ?? [];
    const axes = node.constant(3)?.map((axis) => node.axis(axis, shape.length)) ?? range(shape.length);
    node.check(pads.length === 2 * axes.length, `needs two pads for each of ${axes.length} axes`);
    const indices = axes.map((axis, index): [number, number[]] => {
      const [last, [length]] = [
        shape[axis] - 1,
        node.checkShape([pads[index] + shape[axis] + pads[axes.length + index]]),
      ];
      const sourceOf = (at: number): number => {
        if (at >= 0 && at <= last) return at;
        if (mode === "constant") return OUTSIDE;
        return mode === "edge" || last === 0
          ? Math.min(Math.max(at, 0), last)
          : last - Math.abs((Math.abs(at) % (2 * last)) - last);
      };
      return [axis, range(length).map((at) => sourceOf(at - pads[index]))];
    });
    return selected(node, new Map(indices), filler);
  },

  Concat(node): Value {
    const inputs = range(Math.max(node.inputs.length, 1)).map((index) => node.input(index));
    const [first] = inputs;
    const axis = node.axis(node.number("axis"), first.shape.length);
    const fits = inputs.every(({ shape }) => shape.toSpliced(axis, 1, 0).join() === first.shape.with(axis, 0).join());
    node.check(fits, `cannot join ${inputs.map(({ shape }) => shapeText(shape)).join(" and ")} along axis ${axis}`);
    const shape = node.checkShape(first.shape.with(axis, sum(inputs.map((input) => input.shape[axis]))));
    const rounds = sizeOf(shape.slice(0, axis));
    const join = (out: Numbers, ...parts: Numbers[]): void => {
      for (let round = 0, at = 0; round < rounds; round++) {
        for (const part of parts) {
          const length = part.length / rounds;
          out.set(part.subarray(round * length, (round + 1) * length), at);
          at += length;
        }
      }
    };
    const joinCodes = (steps: Step[]): Step => stepOf(shape, Uint8Array, steps, join);
    if (inputs.every(({ levels }) => levels?.every((level, code) => level === first.levels?.[code])))
      return alike(first, shape, joinCodes(inputs.map(({ step }) => step)));
    return {
      ...computed(shape, inputs, join),
      toCodes: (quantizer: Quantizer) => joinCodes(inputs.map((input) => codesOf(input, quantizer))),
    };
  },
} satisfies Record<string, Operator>;

const reshaped = (input: Value, shape: Shape): Value => alike(input, shape, input.step);

/** Takes the given indices along some axes of the node's first input, and everything along the rest. */
function selected(node: Node, indices: ReadonlyMap<number, readonly number[]>, filler?: number): Value {
  const input = node.input(0);
  const shape = node.checkShape(input.shape.map((length, axis) => indices.get(axis)?.length ?? length));
  const terms = stridesOf(input.shape).map((stride, axis) =>
    (indices.get(axis) ?? range(shape[axis])).map((index) => index * stride),
  );
  return picked(input, shape, sumsOf(terms), filler);
}

/** Value i is the input's at `indices[i]`, or `filler` where that is `OUTSIDE`. */
function picked(input: Value, shape: Shape, indices: Int32Array, filler?: number): Value {
  const { type, step, levels } = input;
  const outside = levels && filler !== undefined ? levels.indexOf(filler) : (filler ?? 0);
  if (levels && outside < 0)
    return picked({ type: "float", shape: input.shape, step: numbersOf(input) }, shape, indices, filler);
  const pick = stepOf(shape, type === "float" && !levels ? Float32Array : step.Values, [step], (out, from) => {
    for (let at = 0; at < out.length; at++) out[at] = indices[at] === OUTSIDE ? outside : from[indices[at]];
  });
  return alike(input, shape, pick);
}
