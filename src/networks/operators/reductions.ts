// Operators that take many values to make one: pools, means and softmax.
import { range } from "../../support/arrays.js";
import { sizeOf, type Numbers, type Shape } from "../onnx/graph.js";
import { stridesOf, walk } from "../plan/indices.js";
import type { Node, Operator } from "../plan/node.js";
import { alike, computed, stepOf, type Value } from "../plan/values.js";
import { noPadding, pad, type Padding } from "../plan/padding.js";
import { slidingOf } from "../plan/windows.js";

/** Output i takes the values of the padded input at origin i plus each offset. */
interface Groups {
  readonly shape: Shape;
  readonly origins: Int32Array;
  readonly offsets: Int32Array;
  readonly padding: Padding;
}

export const REDUCTIONS = {
  MaxPool(node) {
    node.ignore("storage_order");
    return maxima(node.input(0), poolOf(node));
  },
  AveragePool(node) {
    const pool = poolOf(node);
    const counts = pool.coverage(node.choice("count_include_pad", [0, 1]) === 1);
    // A mean of four codes often lies halfway between two, and then the rounding of its sum decides. So we add in
    // onnxruntime's order, which before opset 19 is column by column where the windows are close together.
    const [kernel, stride] = [node.list("kernel_shape")!, node.list("strides")?.at(-1) ?? 1];
    const isByColumns = node.context.opset < 19 && kernel.length > 1 && stride <= 2;
    return means(node.input(0), pool, counts, isByColumns ? kernel.at(-1) : 1);
  },
  GlobalMaxPool: (node) => maxima(node.input(0), planesOf(node)),
  GlobalAveragePool: (node) => means(node.input(0), planesOf(node)),
  ReduceMax: (node) => maxima(node.input(0), reductionOf(node)),
  ReduceMean: (node) => means(node.input(0), reductionOf(node)),
  Softmax: (node) => softmax(node, (shifted, total) => Math.exp(shifted) / total),
  LogSoftmax: (node) => softmax(node, (shifted, total) => shifted - Math.log(total)),
} satisfies Record<string, Operator>;

function poolOf(node: Node): Groups & { coverage: (countsPads: boolean) => number[] } {
  const { shape } = node.input(0);
  const sliding = slidingOf(node, shape, node.list("kernel_shape") ?? [], node.choice("ceil_mode", [0, 1]) === 1);
  const { lengths, origins: within, channelSize } = sliding;
  const origins = new Int32Array(shape[1] * within.length).map(
    (_, at) => Math.floor(at / within.length) * channelSize + within[at % within.length],
  );
  return { ...sliding, shape: [1, shape[1], ...lengths], origins };
}

function groupsAlong(shape: Shape, axes: readonly number[], keepsAxes = true): Groups {
  const kept = shape.map((length, axis) => (axes.includes(axis) ? 1 : length));
  const dropped = shape.map((length, axis) => (axes.includes(axis) ? length : 1));
  return {
    shape: keepsAxes ? kept : kept.filter((_, axis) => !axes.includes(axis)),
    origins: walk(kept, stridesOf(shape)),
    offsets: walk(dropped, stridesOf(shape)),
    padding: noPadding(sizeOf(shape)),
  };
}

function planesOf(node: Node): Groups {
  const { shape } = node.input(0);
  return groupsAlong(shape, range(shape.length).slice(2));
}

function reductionOf(node: Node): Groups {
  const { shape } = node.input(0);
  node.choice("noop_with_empty_axes", [0]);
  const given = node.list("axes") ?? node.constant(1) ?? [];
  const axes = given.length > 0 ? given.map((axis) => node.axis(axis, shape.length)) : range(shape.length);
  return groupsAlong(shape, axes, node.choice("keepdims", [1, 0]) === 1);
}

function maxima(input: Value, { shape, origins, offsets, padding }: Groups): Value {
  const findMaxima = (padded: Numbers) => (out: Numbers, from: Numbers) => {
    pad(padded, from, padding);
    for (let at = 0; at < out.length; at++) {
      let most = padded[origins[at] + offsets[0]];
      for (let tap = 1; tap < offsets.length; tap++) most = Math.max(most, padded[origins[at] + offsets[tap]]);
      out[at] = most;
    }
  };
  // Where the levels rise, the largest code has the largest value.
  if (input.levels?.every((level, code, levels) => code === 0 || level >= levels[code - 1]))
    return alike(input, shape, stepOf(shape, Uint8Array, [input.step], findMaxima(new Uint8Array(padding.size))));
  return computed(shape, [input], findMaxima(new Float32Array(padding.size).fill(-Infinity)));
}

/** `counts` are the divisors, which repeat for each channel. A group is summed in so many `columns`, and then across. */
function means(
  input: Value,
  { shape, origins, offsets, padding }: Groups,
  counts = [offsets.length],
  columns = 1,
): Value {
  const padded = new Float32Array(padding.size);
  return computed(shape, [input], (out, from) => {
    pad(padded, from, padding);
    for (let at = 0; at < out.length; at++) {
      let total = 0;
      for (let column = 0; column < columns; column++) {
        let part = 0;
        for (let tap = column; tap < offsets.length; tap += columns)
          part = Math.fround(part + padded[origins[at] + offsets[tap]]);
        total = Math.fround(total + part);
      }
      out[at] = total / counts[at % counts.length];
    }
  });
}

/** `finish` gets a value less the largest of its group, and the group's sum of the exponentials of those. */
function softmax(node: Node, finish: (shifted: number, total: number) => number): Value {
  const input = node.input(0);
  const { shape } = input;
  // Before opset 13, it took all the axes from the given one on together.
  const isOld = node.context.opset < 13;
  const axis = node.axis(node.number("axis", isOld ? 1 : -1), shape.length);
  const { origins, offsets } = groupsAlong(shape, isOld ? range(axis, shape.length) : [axis]);
  return computed(shape, [input], (out, from) => {
    for (const origin of origins) {
      const most = offsets.reduce((most, offset) => Math.max(most, from[origin + offset]), -Infinity);
      const total = offsets.reduce((total, offset) => total + Math.exp(from[origin + offset] - most), 0);
      for (const offset of offsets) out[origin + offset] = finish(from[origin + offset] - most, total);
    }
  });
}
